# A stock that collapses and recovers, so that every part of a rule comes into play.
format: 1
replicates: 2
start: 2020-01
years: 8
operating_models:
  base:
    type: production
    parameters: {k: 1000, r: 0.9, q: 0.001, process_sd: 0.1, start_b_bmsy: 1}
    events: [{from: 2021-01, to: 2021-12, multiply: {carrying_capacity: 0.25}}]
    observation: {catch_rate_sd: 0.1, series: {survey: {measures: biomass, month: all, sd: 0.05}}}
procedures:
  catch_rate: {rule: {type: catch_rate, max_effort: 35, min_effort: 0, trigger: 0.45, limit: 0.3, smoothing: 0.7, recovery: 0.15, lag: 2}}
  f: {rule: {type: constant_f, f_per_year: 0.2}}
  hockey_stick:
    estimator: {type: shortcut, sd: 0.2, bias: 1.1, autocorrelation: 0.5, forecast: true}
    rule: {type: hockey_stick, f_ratio: 0.9, min_f_ratio: 0.3, trigger: 1, limit: 0.5}
    every: 6
    lag: 3
  percentile:
    estimator: {type: shortcut, sd: 0.2}
    rule: {type: percentile, percentile: 30, f_ratio: 0.9, min_f_ratio: 0.3, trigger: 1, limit: 0.5}
  target:
    rule: {type: index_target, control: catch_per_year, series: survey, months: 3, target: 500, at_target: 200, gain: 1.5, trigger: 400, limit: 250}
    every: 2
  slope:
    rule: {type: index_slope, control: catch_per_year, series: survey, months: 6, gain: 2, trigger: -0.05, limit: -0.3, reopen_at: 50}
    every: 2
    initial: 200
  limited:
    estimator: {type: perfect}
    rule: {type: hockey_stick}
    initial: 100
    limits: {max_increase: 0.2, max_decrease: 0.05, lifted_under_limit: true, closed_months: [8]}
    every: 3
  bounded:
    estimator: {type: perfect}
    rule: {type: hockey_stick}
    limits: {floor: 40, cap: 200, max_effort: 30}
  listed: {rule: {type: constant_effort}, grid: {rule.effort: {from: 10, to: 20, steps: 2}}}
  ices:
    estimator: {type: shortcut, sd: 0.1}
    rule: {type: ices, f_target_per_year: 0.45, trigger: 400, limit: 300, under_limit: zero, intermediate_year: advice}
    initial: 200
    limits: {max_decrease: 0.1, lifted_under_trigger: true, banking: 0.1, borrowing: 0.1}
