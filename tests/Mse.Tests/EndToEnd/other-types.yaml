# Invented values. With the shipped scenarios that need no fit, this reaches every type of stock, rule and estimator.
format: 1
start: 2020-01
years: 3
stock_zones: {limit: 0.4, trigger: 0.9}
objectives: {limits: {risk_mean: {max: 0.1, across: all}}, maximise: mean_catch}

operating_models:
  pooled:
    type: production
    parameters:
      k: {dist: log_uniform, min: 900, max: 1100}
      msy: {dist: inverse_gamma, shape: 100, scale: 12000}
      shape: {dist: cauchy, location: 2, scale: 0.1, min: 1, max: 3}
      q: 0.001
      process_precision: 100
      start_b_bmsy: {dist: beta, shape1: 9, shape2: 2}
      predator_biomass: 10
      max_consumption: 1
      half_saturation: 0.5
    units: {}
    past: {}
    reference: {moving: true}
    events: [{from: 2021-01, to: 2021-06, multiply: {growth: 0.9, carrying_capacity: 0.9, predators: 2, catchability: 1.1}}]
    fleet:
      monthly_pattern: [1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1]
      effort_sd: 0.1
      creep_per_year: 0.01
      hyperstability: 0.8
      overshoot: 0.1
      implementation_sd: 0.1
      max_f_per_month: 0.5
    observation:
      catch_rate_scale: 10
      catch_rate_sd: 0.1
      catch_rate_bias: 1.1
      reported_share: 0.9
      missing_share: 0.1
      delay: 1
      series:
        summer: {measures: biomass, month: [1, 7], q: 0.5, sd: 0.1, bias: 1.1, delay: 1, until: 2030}
  lengths:
    type: length_structured
    bins: {from: 10, to: 30, width: 10}
    seasons: [12]
    spawning_month: 3
    recruitment: {type: ricker, age: 1}
    parameters:
      q: 0.01
      start_numbers: [9, 9]
      weight_at_length: [2, 9]
      spawners_at_length: [0, 1]
      recruits_at_length: [1, 0]
      season_m: [0.5]
      season_m_exponent: [0]
      season_1_selectivity: [0.5, 1]
      season_linf: [32]
      season_growth_k: [0.4]
      season_linf_sd: [2]
      season_growth_k_sd: [0.1]
      r0: 10
      steepness: 0.9
      recruitment_sd: {dist: gamma, shape: 4, rate: 8}
      earlier_ssb: [50]
    reference: {basis: spr, ratio: 0.4}
    predation: {index: {first_year: 2000, values: [1, 2]}, base_years: {from: 2000}, resample: {to: 2001}}
    observation:
      series:
        summer: {measures: post_recruits, split_length: 20, selectivity: [1, 1], power: 1, sample_size: 50}

procedures:
  by_target:
    rule: {type: index_target, control: catch_per_year, series: summer, months: 12, target: 100, at_target: 20, gain: 1, trigger: 80, limit: 50}
    every: 6
    lag: 2
    initial: 20
    limits: {max_increase: 0.2, max_decrease: 0.2, floor: 1, cap: 90, lifted_under_limit: true, closed_months: [8]}
  by_slope: {rule: {type: index_slope, control: effort_per_month, months: 24, gain: 1, trigger: 0, limit: -0.2}, initial: 10}
  by_catch: {rule: {type: constant_catch, catch_per_year: 20}}
  by_f: {rule: {type: constant_f, f_per_year: 0.1}, estimator: {type: perfect}}
  by_percentile:
    rule: {type: percentile, percentile: 30, f_ratio: 1, min_f_ratio: 0.1}
    estimator: {type: shortcut, sd: 0.2, bias: 1.1, autocorrelation: 0.5}
  by_ices: {rule: {type: ices, f_target_per_year: 0.1, trigger: 300, limit: 200, under_limit: regain}, limits: {banking: 0.1}, estimator: {type: perfect}}
  by_harvest_rate: {rule: {type: chr, series: summer, harvest_rate: 0.1, trigger: 80}, initial: 20}
  by_lengths:
    rule: {type: hockey_stick}
    estimator: {type: length_structured, assessment: ../../../scenarios/length-structured-assessment.yaml, reference: {basis: spr, ratio: 0.4}}
    fallback: {value: 1}
  by_weights:
    rule: {type: hockey_stick}
    estimator:
      type: size_structured
      bins: {count: 30, width: 0.2}
      selectivity: {type: logistic}
      recruitment: {delay: 1}
      catchability: {breaks: [2021-01]}
      weights: {samples: 0}
      parameters: {weight_a: 0.0005, weight_b: 2.7, maturity_l50: 15, maturity_slope: 0.6}
    fallback: close
