# An interim gives the data, so that one decision is enough.
format: 1
replicates: 1
start: 2020-01
years: 1
interim: {catch: {2010: 60, 2011: 120, 2012: 180, 2013: 200, 2014: 160, 2015: 100, 2016: 50, 2017: 40, 2018: 60, 2019: 80}}
operating_models:
  base:
    type: production
    parameters: {k: 1000, r: 0.48, process_sd: 0.03, start_b_bmsy: 1.8, predator_biomass: 10, max_consumption: 1, half_saturation: 0.5}
    observation:
      series:
        spring: {measures: biomass, sd: 0.1}
        autumn: {measures: biomass, month: 9, sd: 0.1}
        predators: {measures: predator_biomass}
        rivals: {measures: predator_biomass, q: 2}
        eaten: {measures: consumption, sd: 0.1}
        eaten_twice: {measures: consumption, q: 2}
        winter: {measures: biomass, month: 12, sd: 0.1}
procedures:
  plain:
    rule: &rule {type: hockey_stick}
    fallback: close
    estimator:
      type: production
      method: posterior_mode
      window: 9
      parameters: {k: {dist: lognormal, median: 900, cv: 0.3}, r: 0.5, shape: 2.2, initial_b_k: 0.9, process_sd: 0.05}
      indices:
        spring: {q: 1, sd: 0.1, fixed_sd: 0.05, se: reported, from: 2012, to: 2018, leave_out: {from: 2014, to: 2015}}
        winter: {sd: 0.3}
        autumn: {cv_of: spring, cv_ratio: 1.5, leave_out: [{from: 2014, to: 2015}]}
  other_forms:
    rule: *rule
    fallback: close
    estimator:
      type: production
      parameters: {msy: 120, b_msy_k: 0.45, initial_b_bmsy: 1.8, process_variance: 0.002}
      indices:
        spring: {variance: 0.01}
        autumn: {periods: [{from: 2011, to: 2014, q: 1, fixed_sd: 0.05, precision: 100}, {from: 2016, cv: 0.1}]}
  resilient:
    rule: *rule
    fallback: close
    estimator: {type: production, parameters: {resilience: medium, initial_b_k: 0.9}, indices: {spring: {sd: 0.1}}}
  preyed_on:
    rule: *rule
    fallback: close
    estimator:
      type: production
      parameters: {r: 0.5, initial_b_k: 0.9, process_precision: 400, max_consumption: 1, half_saturation: 0.5}
      indices: {spring: {sd: 0.1}}
      predation: {predators: predators, consumption: {series: eaten, sd: 0.1}}
  # A sharp prior far from the data makes two optima, so that the path of the search decides the result.
  two_optima:
    rule: *rule
    fallback: close
    estimator:
      type: production
      parameters: {k: {dist: cauchy, location: 3000, scale: 10, min: 100, start: 2500, phase: 2}, r: 0.5, initial_b_k: 0.9}
      indices: {spring: {q: {dist: lognormal, median: 1, cv: 1, start: 1}, sd: 0.15}}
  failing:
    rule: *rule
    estimator: &too_few {type: production, indices: {spring: {from: 2019}}}
    fallback: {last_advice_times: 0.8}
  failing_to_a_value: {rule: *rule, estimator: *too_few, fallback: {value: 30}}
