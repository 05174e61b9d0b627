# From Table 1 of Hvingel (2012), through the fit, to an evaluation of rules. Catch and biomass are thousands of tonnes.
format: 1
name: Skagerrak northern shrimp
description: The stock is the posterior of skagerrak-assessment.yaml. The rules are examples, not the ones in force.
seed: 1
replicates: 200
start: 2013-01
years: 20
stock_zones: {limit: 0.3, trigger: 0.5}   # Blim and Btrigger
operating_models:
  printed_priors:
    label: Published priors
    description: The priors as printed, with their long tail of large K and low status.
    fit: skagerrak-assessment.yaml
    units: &units {biomass: thousand tonnes}
  k_under_300:
    label: K under 300
    description: That tail cut off. The risks of low biomass are still higher than the paper's.
    role: robustness
    fit: {file: skagerrak-assessment.yaml, sensitivity: k_under_300}
    units: *units
procedures:
  constant_8:
    label: Constant 8,000 t
    rule: {type: constant_catch, catch_per_year: 8}
  perfect:
    label: Perfect knowledge
    estimator: {type: perfect}
    rule: &hockey_stick {type: hockey_stick, f_ratio: 0.8, trigger: 0.8, limit: 0.3}
  assessed:
    label: Assessed
    estimator: &own_model
      type: production
      parameters:
        msy: {dist: uniform, min: 1, max: 100}
        k: {dist: uniform, min: 1, max: 665}
        initial_b_bmsy: {dist: normal, mean: 1.5, sd: 0.2, min: 0}
        process_precision: {dist: gamma, shape: 0.1, rate: 0.1}
      indices:
        cpue_dk: &catch_rate
          q: {dist: log_uniform, min: 4.539993e-5, max: 2.718282}
          precision: {dist: gamma, shape: 0.1, rate: 0.1}
        cpue_nor: *catch_rate
        survey1_kt: &survey
          q: {dist: lognormal, meanlog: -1.75, precision: 11}
          precision: {dist: gamma, shape: 4, rate: 0.1125}
        survey2_kt: *survey
    rule: *hockey_stick
    fallback: {last_advice_times: 0.8}
  assessed_cautious:
    label: Assessed, cautious
    estimator: *own_model
    rule: {type: percentile, percentile: 35, f_ratio: 0.8, trigger: 0.8, limit: 0.3}
    fallback: {last_advice_times: 0.8}
