// The stock of benchmarks/age.yaml in plain C, under a constant quota taken in even twelfths.
// With the argument "allocated" each fleet has its own share of the catch; otherwise their F keeps its proportions.
// It prints nanoseconds a stock-month, and the mean SSB of the last January.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { AGES = 30, CELLS = 2 * AGES, AREAS = 2, FLEETS = 3, YEARS = 30, FUTURES = 2000 };

static const int fleet_area[FLEETS] = {0, 0, 1};
static const double f_share[FLEETS] = {0.4, 0.2, 0.4}, catch_share[FLEETS] = {0.3, 0.2, 0.5}, midpoint[FLEETS] = {3, 5, 6};
static const double recruit_share[AREAS] = {0.7, 0.3}, moving[AREAS] = {0.1, 0.05};
static const double m = 0.15 / 12, r0 = 1000, steepness = 0.75, sd = 0.4, quota = 400;
static double weight[CELLS], catch_weight[CELLS], fecundity[CELLS], selected[FLEETS][CELLS];
static double n[AREAS][CELLS], survival[AREAS][CELLS], exposed[AREAS][CELLS];

static double weigh(double values[AREAS][CELLS], const double *by) {
    double total = 0;
    for (int area = 0; area < AREAS; area++)
        for (int cell = 0; cell < CELLS; cell++) total += values[area][cell] * by[cell];
    return total;
}

// Fills in each fleet's catch for a unit of F.
static void fish(const double *f, double *per_f) {
    for (int area = 0; area < AREAS; area++) {
        double z[CELLS];
        for (int cell = 0; cell < CELLS; cell++) z[cell] = m;
        for (int fleet = 0; fleet < FLEETS; fleet++)
            if (fleet_area[fleet] == area)
                for (int cell = 0; cell < CELLS; cell++) z[cell] += f[fleet] * selected[fleet][cell];
        for (int cell = 0; cell < CELLS; cell++) {
            survival[area][cell] = exp(-z[cell]);
            exposed[area][cell] = n[area][cell] * catch_weight[cell] * (1 - survival[area][cell]) / z[cell];
        }
    }
    for (int fleet = 0; fleet < FLEETS; fleet++) {
        per_f[fleet] = 0;
        for (int cell = 0; cell < CELLS; cell++) per_f[fleet] += selected[fleet][cell] * exposed[fleet_area[fleet]][cell];
    }
}

static void take_quota(double *f, int allocated) {
    double per_f[FLEETS];
    for (int round = 0; round < 200; round++) {
        fish(f, per_f);
        double total = 0, worst = 0;
        for (int fleet = 0; fleet < FLEETS; fleet++) total += f[fleet] * per_f[fleet];
        for (int fleet = 0; fleet < FLEETS; fleet++) {
            double ratio = quota / 12 / (allocated ? f[fleet] * per_f[fleet] / catch_share[fleet] : total);
            worst = fmax(worst, fabs(ratio - 1));
            f[fleet] = fmin(f[fleet] * ratio, 3);
        }
        if (worst < 1e-12) return;
    }
}

static void new_year(double recruits) {
    for (int area = 0; area < AREAS; area++)
        for (int sex = 0; sex < 2; sex++) {
            double *ages = &n[area][sex * AGES], oldest = ages[AGES - 1];
            memmove(ages + 1, ages, (AGES - 1) * sizeof *ages);
            ages[AGES - 1] += oldest;
            ages[0] = 0;
        }
    for (int cell = 0; cell < CELLS; cell++) {
        double net = moving[0] * n[0][cell] - moving[1] * n[1][cell];
        n[0][cell] -= net;
        n[1][cell] += net;
    }
    for (int area = 0; area < AREAS; area++) n[area][0] = n[area][AGES] = recruits * recruit_share[area] / 2;
}

static void survive(void) {
    for (int area = 0; area < AREAS; area++)
        for (int cell = 0; cell < CELLS; cell++) n[area][cell] *= survival[area][cell];
}

int main(int count, char **arguments) {
    int allocated = count > 1 && strcmp(arguments[1], "allocated") == 0;
    for (int cell = 0; cell < CELLS; cell++) {
        double age = 1 + cell % AGES, linf = cell < AGES ? 100 : 85;
        weight[cell] = 1e-5 * pow(linf * (1 - exp(-0.15 * age)), 3);
        catch_weight[cell] = 1e-5 * pow(linf * (1 - exp(-0.15 * (age + 0.5))), 3);
        fecundity[cell] = cell < AGES ? weight[cell] / (1 + exp(5 - age)) : 0;
        for (int fleet = 0; fleet < FLEETS; fleet++) selected[fleet][cell] = 1 / (1 + exp(midpoint[fleet] - age));
    }

    double none[FLEETS] = {0}, per_f[FLEETS], unfished[AREAS][CELLS];
    fish(none, per_f);
    for (int year = 0; year < 400; year++) {
        for (int month = 0; month < 12; month++) survive();
        new_year(r0);
    }
    memcpy(unfished, n, sizeof n);
    double ssb0 = weigh(n, fecundity), last_ssb = 0, biomass = 0;

    clock_t started = clock();
    for (int future = 0; future < FUTURES; future++) {
        memcpy(n, unfished, sizeof n);
        double f[FLEETS], ssb = 0;
        for (int fleet = 0; fleet < FLEETS; fleet++) f[fleet] = 0.01 * f_share[fleet];
        for (int year = 0; year < YEARS; year++) {
            ssb = weigh(n, fecundity);
            for (int month = 0; month < 12; month++) {
                biomass += weigh(n, weight);
                take_quota(f, allocated);
                survive();
            }
            double z = sqrt(-2 * log(1 - drand48())) * cos(2 * M_PI * drand48());
            new_year(4 * steepness * r0 * ssb / (ssb0 * (1 - steepness) + ssb * (5 * steepness - 1)) * exp(sd * z - sd * sd / 2));
        }
        last_ssb += ssb / FUTURES;
    }
    printf("%.1f %.6g %.6g\n", 1e9 * (clock() - started) / CLOCKS_PER_SEC / (12.0 * YEARS * FUTURES), last_ssb, biomass);
    return 0;
}
