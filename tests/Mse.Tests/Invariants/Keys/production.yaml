# The keys that every operating model has, and those of the production model and of distributions.
format: 1
replicates: 2
start: 2020-01
years: 4
operating_models:
  fished:
    type: production
    parameters: {k: 1000, r: 0.48, shape: 2.5, q: 0.001, process_sd: 0.1, start_b_bmsy: 0.9, predator_biomass: 20, max_consumption: 1, half_saturation: 0.5}
    start: 2019-01
    interim: {catch: {2019: 100}}
    reference: {basis: msy, moving: true}
    events: [{from: 2021-01, to: 2022-06, multiply: {growth: 0.9, carrying_capacity: 0.9, predators: 2, catchability: 1.1}}]
    fleet:
      monthly_pattern: [1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2, 3]
      effort_sd: 0.1
      creep_per_year: 0.02
      hyperstability: 0.8
      overshoot: 0.1
      implementation_sd: 0.1
      max_f_per_month: 0.03
    observation:
      catch_rate_scale: 1
      catch_rate_sd: 0.1
      catch_rate_bias: 1.1
      reported_share: 0.9
      missing_share: 0.3
      delay: 1
      series:
        survey:
          {measures: biomass, month: 7, q: 1, sd: 0.1, bias: 1.1, delay: 5, until: 2022, every_years: 1, autocorrelation: 0.5, power: 0.99, fishery_dependent: true}
  by_msy:
    type: production
    parameters: {k: 1000, msy: 120, q: 0.001, process_variance: 0.01, start_b_bmsy: 1}
    reference: {basis: years, from: 2017, to: 2018}
    start: 2019-01
    interim: {f: status_quo}
    draws: past.csv
    observation: &survey {series: {survey: {measures: biomass}}}
  listed:
    type: production
    parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1, ssb: [400], f: [0.2]}
    reference: {basis: years, from: 2001, to: 2001}
    observation: *survey
  drawn:
    type: production
    parameters:
      k: {dist: normal, mean: 1000, sd: 50}
      r: {dist: lognormal, meanlog: -0.7, sdlog: 0.1}
      shape: {dist: cauchy, location: 2, scale: 0.1, min: 1.5, max: 3}
      q: {dist: uniform, min: 0.0009, max: 0.0011}
      process_precision: {dist: normal, mean: 100, precision: 0.1}
      start_b_bmsy: {dist: beta, shape1: 9, shape2: 2}
      predator_biomass: {dist: gamma, shape: 20, rate: 2}
      max_consumption: {dist: inverse_gamma, shape: 20, scale: 20}
      half_saturation: {dist: lognormal, median: 0.5, cv: 0.2}
    fleet: {overshoot: {dist: lognormal, median: 0.1, precision: 50}}
    observation: *survey
procedures:
  by_survey: {rule: {type: index_target, control: catch_per_year, series: survey, target: 500, at_target: 100}}
  by_catch_rate: {rule: {type: index_target, control: effort_per_month, target: 0.5, at_target: 20}}
  by_effort: {rule: {type: constant_effort, effort: 20}}
