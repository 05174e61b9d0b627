# One seabob stock managed two ways: by the monthly catch-rate rule, and by a yearly catch limit from a production model
# that is refitted inside the loop. The stock is the RECONSTRUCTION of guyana-seabob.yaml, and its history is SIMULATED.
format: 1
name: Guyana seabob, catch-rate rule against a yearly assessment (reconstruction)
description: >
  The stock is a reconstruction calibrated to published tables, and its 25 years of catch and effort are simulated.
  The assessment's priors are assumed. A yearly production model is the wrong model for an animal that lives about a year,
  and this shows what that costs. Do not set a quota from it.
seed: 1
replicates: 200
start: 2019-01
years: 10

operating_models:
  base:
    type: size_structured
    units: {biomass: kg of tails, effort: days at sea, catch_rate: kg a day}
    bins: {count: 30, width: 0.2}
    parameters:
      m_per_month: 0.2
      growth_k_per_month: 0.2
      linf_female: {dist: normal, mean: 32.32, sd: 0.2}
      linf_male: {dist: normal, mean: 27.81, sd: 0.2}
      growth_sd: 2
      weight_a: 0.0005246
      weight_b: 2.7
      maturity_l50: 15.5
      maturity_slope: 0.6
      steepness: 0.8
      r0: {dist: lognormal, median: 1.0973e9, sdlog: 0.03}
      q: {dist: lognormal, median: 1.3184e-4, sdlog: 0.03}
      recruitment_sd: 0.6
      recruitment_autocorrelation: 0.3
      start_f_per_month: 0.24681
    selectivity:
      type: spline
      knots: [0, 0.8, 1.6, 3, 6]
      logits: [-5, -1.6, 1.6, 4, 4]
    fleet:
      effort_sd: 0.35
    observation:
      history: data/seabob-history.csv
      catch_rate_sd: 0.1

procedures:
  catch_rate:
    label: Catch-rate rule
    rule: {type: catch_rate, max_effort: 2245.94, min_effort: 0, trigger: 227.538, limit: 142.211, smoothing: 0.75, recovery: 0.15, lag: 2}
  production_model:
    label: Yearly assessment
    estimator:
      type: production
      parameters:
        r: {dist: lognormal, median: 1, sdlog: 0.2, max: 1.8}
        k: {dist: lognormal, median: 3e7, sdlog: 1}   # kg
        shape: 1
        initial_b_k: {dist: lognormal, median: 0.9, sdlog: 0.1}
        process_sd: 0.15
      indices:
        catch_rate: {q: estimate, sd: 0.1}
    # A yearly limit cannot follow this stock's monthly swings, so the rule keeps well back from the estimated Fmsy.
    rule: {type: hockey_stick, f_ratio: 0.6, trigger: 0.8, limit: 0.3}
    every: 12
    lag: 1
    limits: {max_increase: 0.2}
    fallback: {last_advice_times: 0.8}
