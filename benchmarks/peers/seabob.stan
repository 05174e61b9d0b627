// The size-structured assessment as scenarios/seabob-assessment.yaml sets it up, written to be quick in Stan:
// vectorised over bins, with log-gammas only for the classes in which animals were counted.
functions {
  // [to, from]
  matrix growth_matrix(vector mid_length, vector upper_length, real linf, real k, real sd) {
    int bins = rows(mid_length);
    matrix[bins, bins] growth = rep_matrix(0, bins, bins);
    for (from in 1:bins) {
      real mean_length = mid_length[from] + (linf - mid_length[from]) * (1 - exp(-k));
      real below = 0;
      for (to in from:bins) {
        real up_to = to == bins ? 1.0 : Phi((upper_length[to] - mean_length) / sd);
        growth[to, from] = up_to - below;
        below = up_to;
      }
    }
    return growth;
  }

  vector per_recruit(matrix growth, vector survival) {
    int bins = rows(survival);
    vector[bins] recruit = rep_vector(0, bins);
    recruit[1] = 0.5;
    return mdivide_left_tri_low(diag_matrix(rep_vector(1, bins)) - diag_post_multiply(growth, survival), recruit);
  }

  real log_mass(real low, real high) {
    return low + high > 0 ? log((erfc(low / sqrt2()) - erfc(high / sqrt2())) / 2) : log((erfc(-high / sqrt2()) - erfc(-low / sqrt2())) / 2);
  }
}
data {
  int with_priors;
  int bins; int months; int burn_in; int on_curve; int knots; int periods; int cells; int gram_classes;
  real m; real k; real steepness; real f_change_sd;
  vector[bins] grams; vector[bins] mid_length; vector[bins] upper_length; vector[bins] maturity;
  matrix[bins, knots] spline;
  vector[months] total_catch;
  matrix[cells, bins] cell_kilograms; matrix[cells, bins] cell_numbers; matrix[gram_classes, bins] gram_shares;

  int efforts; int effort_month[efforts]; int effort_period[efforts]; vector[efforts] effort; vector[efforts] effort_catch;
  int graded; int graded_month[graded]; int graded_blocks[graded];
  int blocks; int block_first[blocks]; int block_last[blocks]; int block_parts[blocks]; vector[blocks] block_catch;
  int parts; int part_first[parts]; int part_last[parts]; vector[parts] part_least; vector[parts] part_most;
  int counts; int count_month[counts]; int count_first[counts]; int count_last[counts]; vector[counts] count; vector[counts] count_sd;
  int samples; int sample_month[samples]; int sample_to_the_gram[samples]; int sample_classes[samples]; vector[samples] sample_size;
  int classes; int class_place[classes]; vector[classes] class_count;
}
transformed data {
  vector[bins] kilograms = grams / 1000;
  vector[bins] spawning = kilograms .* maturity;
  real log_coefficients = sum(lgamma(sample_size + 1)) - sum(lgamma(class_count + 1));
}
parameters {
  real<lower=0> linf_female;
  real linf_male_difference;
  real<lower=0> growth_sd;
  real<lower=0> r0;
  real<lower=0> initial_f_per_month;
  real<lower=0> recruitment_sd;
  real<lower=-1, upper=1> recruitment_autocorrelation;
  real<lower=0> effort_scale;
  real<lower=0> grade_scale;
  real<lower=0> sample_concentration;
  real<lower=0> sample_maturity_weight;
  real<lower=0> sample_maturity_slope;
  real<lower=0, upper=1> male_identification;
  vector[knots] selectivity_logits;
  vector<lower=0>[periods] q_r0;
  vector[months - on_curve] deviations;
}
model {
  vector[bins] selectivity = inv_logit(spline * selectivity_logits);
  vector[bins] selected_kilograms = selectivity .* kilograms;
  matrix[bins, bins] female_growth = growth_matrix(mid_length, upper_length, linf_female, k, growth_sd);
  matrix[bins, bins] male_growth = growth_matrix(mid_length, upper_length, linf_female + linf_male_difference, k, growth_sd);
  real unfished_ssb = r0 * dot_product(per_recruit(female_growth, rep_vector(exp(-m), bins)), spawning);
  vector[bins] females = r0 * per_recruit(female_growth, exp(-m - initial_f_per_month * selectivity));
  vector[bins] males = r0 * per_recruit(male_growth, exp(-m - initial_f_per_month * selectivity));
  vector[bins] sample_maturity = inv_logit(sample_maturity_slope * (grams - sample_maturity_weight));
  vector[bins] identified = male_identification + (1 - male_identification) * sample_maturity;
  vector[bins] females_caught[months];
  vector[bins] males_caught[months];
  vector[cells] sorted_kilograms[months];
  vector[cells] sorted_numbers[months];
  vector[months] catch_per_f;
  int last = 0;

  for (t in 1:months) {
    real ssb = dot_product(females, spawning);
    real recruits = 4 * steepness * r0 * ssb / (unfished_ssb * (1 - steepness) + ssb * (5 * steepness - 1));
    vector[bins] survival = rep_vector(exp(-m), bins);
    if (t > on_curve) recruits *= exp(deviations[t - on_curve] - square(recruitment_sd) / 2);
    if (total_catch[t] > 0) {
      vector[bins] exploitable = (females + males) .* selected_kilograms;
      vector[bins] caught_share;
      real marginal_catch;
      real f = last == 0 ? m : total_catch[t] / catch_per_f[last];
      for (iteration in 1:50) {
        vector[bins] fishing = f * selectivity;
        vector[bins] z = m + fishing;
        vector[bins] mean_alive;
        real gap;
        survival = exp(-z);
        mean_alive = (1 - survival) ./ z;
        catch_per_f[t] = dot_product(exploitable, mean_alive);
        marginal_catch = dot_product(exploitable, mean_alive + fishing ./ z .* (survival - mean_alive));
        gap = f * catch_per_f[t] / total_catch[t] - 1;
        if (fabs(gap) < 1e-13 || iteration == 50) {
          caught_share = fishing .* mean_alive;
          break;
        }
        f /= 1 + gap * catch_per_f[t] / marginal_catch;
      }
      if (last > 0) target += normal_lpdf(log(catch_per_f[last] / catch_per_f[t]) | 0, f_change_sd);
      last = t;
      if (t > burn_in) {
        vector[bins] both;
        target += log(catch_per_f[t] / marginal_catch);
        females_caught[t] = females .* caught_share;
        males_caught[t] = males .* caught_share;
        both = females_caught[t] + males_caught[t];
        sorted_kilograms[t] = cell_kilograms * both;
        sorted_numbers[t] = cell_numbers * both;
      }
    }
    females = female_growth * (females .* survival);
    males = male_growth * (males .* survival);
    females[1] += recruits / 2;
    males[1] += recruits / 2;
  }

  target += normal_lpdf(deviations[1] | 0, recruitment_sd);
  target += normal_lpdf(tail(deviations, months - on_curve - 1) | recruitment_autocorrelation * head(deviations, months - on_curve - 1),
                        recruitment_sd * sqrt(1 - square(recruitment_autocorrelation)));
  {
    vector[efforts] expected = q_r0[effort_period] / r0 .* effort .* catch_per_f[effort_month];
    target += normal_lpdf(effort_catch | expected, sqrt(effort_scale * expected));
  }
  {
    vector[blocks] expected;
    int b = 0;
    int p = 0;
    for (g in 1:graded) {
      int t = graded_month[g];
      real landed = sum(segment(block_catch, b + 1, graded_blocks[g]));
      real modelled = sum(sorted_kilograms[t]);
      target += log(2 * pi() * grade_scale * landed) / 2;
      for (i in 1:graded_blocks[g]) {
        real of_block;
        b += 1;
        of_block = sum(sorted_kilograms[t][block_first[b]:block_last[b]]);
        expected[b] = landed * of_block / modelled;
        for (j in 1:block_parts[b]) {
          real share;
          real spread;
          p += 1;
          share = sum(sorted_kilograms[t][part_first[p]:part_last[p]]) / of_block;
          spread = sqrt(grade_scale * block_catch[b] * share * (1 - share));
          target += (1 - 1.0 / block_parts[b]) * log_mass((part_least[p] - block_catch[b] * share) / spread, (part_most[p] - block_catch[b] * share) / spread);
        }
      }
    }
    target += normal_lpdf(block_catch | expected, sqrt(grade_scale * expected));
  }
  {
    vector[counts] expected;
    for (i in 1:counts)
      expected[i] = 0.45359237 * sum(sorted_numbers[count_month[i]][count_first[i]:count_last[i]]) / sum(sorted_kilograms[count_month[i]][count_first[i]:count_last[i]]);
    target += normal_lpdf(count | expected, count_sd);
  }
  {
    vector[classes] alpha;
    int c = 1;
    for (s in 1:samples) {
      int t = sample_month[s];
      int places[sample_classes[s]] = segment(class_place, c, sample_classes[s]);
      vector[bins] mature = females_caught[t] .* sample_maturity;
      vector[bins] male = males_caught[t] .* identified;
      vector[bins] immature = females_caught[t] - mature + (males_caught[t] - male);
      real per_animal = sample_concentration / (sum(females_caught[t]) + sum(males_caught[t]));
      if (sample_to_the_gram[s])
        alpha[c:(c + sample_classes[s] - 1)] = per_animal * append_row(gram_shares * mature, append_row(gram_shares * male, gram_shares * immature))[places];
      else
        alpha[c:(c + sample_classes[s] - 1)] = per_animal * append_row(mature, append_row(male, immature))[places];
      c += sample_classes[s];
    }
    alpha += 1e-10;
    target += log_coefficients + samples * lgamma(sample_concentration) - sum(lgamma(sample_size + sample_concentration));
    target += sum(lgamma(alpha + class_count)) - sum(lgamma(alpha));
  }

  if (with_priors) {
    linf_female ~ normal(31.41, 5);
    linf_male_difference ~ normal(-1.99, 2);
    growth_sd ~ normal(2, 1);
    r0 ~ lognormal(19.0, 3.0);  // Stan 2.21 loses this prior if its sd is an integer
    initial_f_per_month ~ lognormal(-1.61, 1);
    recruitment_sd ~ normal(0.5, 0.5);
    recruitment_autocorrelation ~ normal(0, 0.5);
    effort_scale ~ cauchy(0, 10);
    grade_scale ~ cauchy(0, 10);
    sample_concentration ~ gamma(0.2 * bins, 0.1);
    sample_maturity_weight ~ normal(4.32, 0.5);
    sample_maturity_slope ~ normal(1.58, 1);
    male_identification ~ beta(9.5, 0.5);
    selectivity_logits ~ normal(0, 5);
    q_r0 ~ lognormal(12.5, 1);
  }
}
