# A small seabob fishery to simulate: 15 bins, and four years of data after two of burn-in. The coverage study and the tests use it.
format: 1
name: Small seabob
type: size_structured
method: nuts
bins: {count: 15, width: 0.4}
parameters: {weight_a: 0.0005246, weight_b: 2.7, maturity_l50: 15.5, maturity_slope: 0.6}
selectivity: {type: spline, knots: [0, 1.6, 3, 6]}
grading:
  grades:
    large: {max_count: 110}
    medium: {min_count: 110, max_count: 200}
    small: {min_count: 200, max_count: 300}
    tiny: {min_count: 300}
    small and tiny: {min_count: 200}
    ungraded: {}
data:
  white_belly_share: 0.01
  total_catch: {closed_months: [9]}
  samples:
    peeling_factor: 0.78
    whole_grams: [{from: 2003-01, to: 2003-06}]
sampler: {chains: 4, warmup: 300, draws: 500}
diagnostics: {peels: 0, profiles: []}
simulate:
  truth:
    r0: 1.1e+9
    q_r0: 145000
    linf_female: 32.32
    linf_male_difference: -4.51
    growth_sd: 2
    initial_f_per_month: 0.15
    recruitment_sd: 0.6
    recruitment_autocorrelation: 0.3
    selectivity_logits: [-5, 1.2, 3.5, 4]
    effort_scale: 300
    grade_scale: 500
    sample_concentration: 60
    male_identification: 0.9
  design:
    first_year: 2000
    burn_in_years: 2
    months: 48
    effort: [1200, 1200, 1800, 2400, 2400, 2000]
    effort_sd: 0.2
    trips: 20
    sample_size: 1000
    count_sd_share: 0.02
    mixed:
      - {grade: ungraded, share: 0.2, to: 2002-06}
      - {grade: small and tiny, share: 0.1}
