# Tunes the Guyana catch-rate rule across natural mortality, recruitment failure, hyperstability and effort creep:
#   mse tune guyana-tuning.yaml --out tuned --margin 2
# `mse run` compares the published rule with others along its trigger, and draws the error curves.
# The stock is the RECONSTRUCTION of guyana-seabob.yaml, which says where each value comes from.
format: 1
name: Tuning the Guyana seabob rule (reconstruction)
description: >
  The stock is a reconstruction calibrated to published tables, not the official assessment. The stress tests, their weights
  and the objectives are assumed for illustration. Do not set a quota from it.
seed: 1
replicates: 100
start: 2019-01
years: 10

objectives:
  maximise: mean_catch
  limits:
    risk_mean: {max: 0.05}                      # in every reference model
    type_1: {max: 0.05, across: weighted}
    type_2: {max: 0.15, across: weighted}

operating_models:
  base:
    label: Base case
    description: The base reconstruction, with no stress.
    weight: 4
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

  stress:
    label: Stress test
    extends: base
    factorial:
      m:
        "0.2": {weight: 0.75}
        "0.3":
          weight: 0.25
          parameters:
            m_per_month: 0.3
            r0: {dist: lognormal, median: 2.3738e9, sdlog: 0.03}
            q: {dist: lognormal, median: 7.8422e-5, sdlog: 0.03}
            start_f_per_month: 0.14681
      threat:
        recruitment failure: {events: [{from: 2022-01, to: 2022-12, multiply: {recruitment: 0.4}}]}
        hyperstability: {fleet: {hyperstability: 0.7}}
        effort creep: {fleet: {creep_per_year: 0.03}}

  low_m:
    label: Low natural mortality
    extends: base
    role: robustness
    description: Natural mortality of 0.1 a month, under which the stock starts overfished.
    parameters:
      m_per_month: 0.1
      r0: {dist: lognormal, median: 7.6080e8, sdlog: 0.03}
      q: {dist: lognormal, median: 1.8526e-4, sdlog: 0.03}
      start_f_per_month: 0.34681

procedures:
  published:
    label: Published rule
    rule: &published {type: catch_rate, max_effort: 2245.94, min_effort: 0, trigger: 227.538, limit: 142.211, smoothing: 0.75, recovery: 0.15, lag: 2}
    tune:
      rule.trigger: {from: 160, to: 400}
      rule.max_effort: {from: 1400, to: 3200}
  variant:
    label: Variant
    rule: *published
    grid:
      rule.trigger: {from: 160, to: 340, steps: 10}
