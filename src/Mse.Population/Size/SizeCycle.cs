using System.Runtime.CompilerServices;

namespace Mse.Population;

/// <summary>
/// The year that repeats in the size model when recruits or fishing have seasons. Months count from 0 for January.
/// </summary>
internal sealed class SizeCycle
{
    private const int Months = 12;
    private const int Cells = Months * Months;

    private readonly SizeBiology biology;
    private readonly SizeRecruitment recruitment;
    private readonly double[] f;
    private readonly int bins;

    // [sex and bin][month * 12 + cohort]: the numbers at the start of a month, if one recruit joins at the end of the cohort's
    // month every year.
    private readonly double[][] perRecruit;

    // [month * 12 + cohort]
    private readonly double[] ssbPerRecruit = new double[Cells];
    private readonly double[] recruits;

    /// <param name="biology">Its rates.</param>
    /// <param name="recruitment">Its curve, season and delay.</param>
    /// <param name="f">The F of each month.</param>
    public SizeCycle(SizeBiology biology, SizeRecruitment recruitment, double[] f)
    {
        this.biology = biology;
        this.recruitment = recruitment;
        this.f = f;
        bins = biology.Bins.Count;
        perRecruit = [.. SolveSex(biology.FemaleGrowth), .. SolveSex(biology.MaleGrowth)];
        for (int bin = 0; bin < bins; bin++)
            SizeBiology.AddScaled(ssbPerRecruit, Kilograms(bin) * biology.Maturity[bin], perRecruit[bin]);
        recruits = SolveRecruits();
    }

    /// <summary>The stock that settles at a mean F a month, which follows a pattern.</summary>
    public static Equilibrium Settle(SizeBiology biology, SizeRecruitment recruitment, double f, double[] pattern)
    {
        if (!FishingSeason.IsEven(pattern) || !FishingSeason.IsEven(recruitment.Season))
            return new SizeCycle(biology, recruitment, Array.ConvertAll(pattern, weight => f * weight)).Summary();
        Equilibrium steady = biology.PerRecruit(f);
        return steady.Times(recruitment.Curve.EquilibriumRecruits(steady.Ssb));
    }

    /// <summary>
    /// The pattern of fishing that reference points follow. One that gives every quarter the same effort only moves it between
    /// neighbouring months, as the seabob fleets do under their quarterly cap. With even recruits it is no season, and the
    /// paper's steady state stands.
    /// </summary>
    public static double[] ReferencePattern(double[] fishing, double[] recruitSeason) =>
        FishingSeason.IsEven(recruitSeason) && fishing.Chunk(3).All(quarter => Math.Abs(quarter.Sum() - 3) < 1e-9)
            ? FishingSeason.Even.Pattern
            : fishing;

    /// <summary>Females, then males.</summary>
    public double[] NumbersIn(int month) => Array.ConvertAll(perRecruit, cells => InMonth(cells, month, recruits));

    public double SsbIn(int month) => InMonth(ssbPerRecruit, month, recruits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double InMonth(double[] cells, int month, double[] byCohort)
    {
        double total = 0;
        for (int cohort = 0; cohort < Months; cohort++)
            total += cells[month * Months + cohort] * byCohort[cohort];
        return total;
    }

    private double Kilograms(int bin) => biology.Bins.MidWeight[bin] * SizeBiology.KilogramsPerGram;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Equilibrium Summary()
    {
        double biomass = 0;
        double exploitable = 0;
        double[] landed = new double[Months];
        for (int month = 0; month < Months; month++)
        {
            double[] numbers = NumbersIn(month);
            for (int bin = 0; bin < bins; bin++)
            {
                double weight = (numbers[bin] + numbers[bins + bin]) * Kilograms(bin);
                biomass += weight;
                exploitable += weight * biology.Selectivity[bin];
                landed[month] += weight * Baranov.CaughtShare(f[month] * biology.Selectivity[bin], biology.MPerMonth);
            }
        }

        double[] ssb = [.. Enumerable.Range(0, Months).Select(SsbIn)];
        double spawnersPerRecruit = Enumerable
            .Range(0, Months)
            .Average(month => InMonth(ssbPerRecruit, month, recruitment.Season));
        return new Equilibrium(ssb.Average(), biomass / Months, exploitable / Months, landed.Average(), spawnersPerRecruit)
        {
            SsbShape = Equilibrium.ShapeOf(ssb),
            CatchPerF = [.. landed.Zip(f, (weight, fishing) => fishing > 0 ? weight / fishing : 0)],
        };
    }

    // Nothing shrinks, so a bin depends on those below it and, round the year, on itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] SolveSex(double[] growth)
    {
        // Each holds a bin's arrivals at the end of a month, until its numbers replace them.
        double[][] cells = [.. Enumerable.Range(0, bins).Select(_ => new double[Cells])];
        for (int cohort = 0; cohort < Months; cohort++)
            cells[0][cohort * Months + cohort] = 0.5;
        double[] survivors = new double[Cells];
        for (int bin = 0; bin < bins; bin++)
        {
            double[] survival = Array.ConvertAll(f, fishing => Math.Exp(-biology.MPerMonth - fishing * biology.Selectivity[bin]));
            for (int cohort = 0; cohort < Months; cohort++)
                SolveBin(cells[bin], cohort, survival, growth[bin * bins + bin]);
            for (int cell = 0; cell < Cells; cell++)
                survivors[cell] = cells[bin][cell] * survival[cell / Months];
            for (int to = bin + 1; to < bins; to++)
                SizeBiology.AddScaled(cells[to], growth[bin * bins + to], survivors);
        }

        return cells;
    }

    // N[m + 1] = arrivals[m] + survival[m] x staying x N[m], and N[12] = N[0].
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveBin(double[] cells, int cohort, double[] survival, double staying)
    {
        double yearArrivals = 0;
        double yearStaying = 1;
        for (int month = 0; month < Months; month++)
        {
            yearArrivals = cells[month * Months + cohort] + survival[month] * staying * yearArrivals;
            yearStaying *= survival[month] * staying;
        }

        double alive = yearArrivals / (1 - yearStaying);
        for (int month = 0; month < Months; month++)
        {
            double arrivals = cells[month * Months + cohort];
            cells[month * Months + cohort] = alive;
            alive = arrivals + survival[month] * staying * alive;
        }
    }

    // Newton's method on R = season x curve(SSB(R)).
    // The curve is concave, so from its asymptote the steps fall to the greatest root, or to 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SolveRecruits()
    {
        (double alpha, double beta) = recruitment.Curve;
        double[] found = Array.ConvertAll(recruitment.Season, weight => alpha * weight);
        Span<double> slopes = stackalloc double[Cells];
        double[] change = new double[Months];
        for (int step = 0; step < 200 && beta > 0; step++)
        {
            for (int month = 0; month < Months; month++)
            {
                int spawning = ((month - recruitment.Delay) % Months + Months) % Months;
                double ssb = InMonth(ssbPerRecruit, spawning, found);
                double slope = recruitment.Season[month] * alpha * beta / ((beta + ssb) * (beta + ssb));
                change[month] = found[month] - recruitment.Season[month] * recruitment.Curve.Recruits(ssb);
                for (int cohort = 0; cohort < Months; cohort++)
                    slopes[month * Months + cohort] = -slope * ssbPerRecruit[spawning * Months + cohort];
                slopes[month * Months + month] += 1;
            }

            Solve(slopes, change);
            for (int month = 0; month < Months; month++)
                found[month] = Math.Max(0, found[month] - change[month]);
            if (!(found.Max() > 1e-9 * alpha))
                return new double[Months];
            if (change.Max(Math.Abs) <= 1e-12 * found.Max())
                break;
        }

        return found;
    }

    // Gauss-Jordan elimination in place. Above the root the matrix is an M-matrix, which needs no pivoting.
    // It runs hundreds of times for each draw.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Solve(Span<double> matrix, double[] values)
    {
        for (int pivot = 0; pivot < Months; pivot++)
        {
            for (int row = 0; row < Months; row++)
            {
                if (row == pivot)
                    continue;
                double factor = -matrix[row * Months + pivot] / matrix[pivot * Months + pivot];
                SizeBiology.AddScaled(matrix.Slice(row * Months, Months), factor, matrix[(pivot * Months)..]);
                values[row] += factor * values[pivot];
            }
        }

        for (int row = 0; row < Months; row++)
            values[row] /= matrix[row * Months + row];
    }
}
