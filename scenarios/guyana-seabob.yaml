# The 2019 catch-rate rule for Guyana seabob (Medley 2019), tested on a RECONSTRUCTION of its stock.
# Each value is marked published, assumed or calibrated. docs/validation.md compares the results with the paper's.
format: 1
name: Guyana seabob (reconstruction)
description: >
  This is a reconstruction, not the official evaluation. The data and posterior of the 2019 assessment are not public, so
  stock size, catchability and variability were calibrated to its published tables, and selectivity and the spread on each
  parameter are assumed. Do not set a quota from it.
seed: 1
replicates: 500
start: 2019-01
years: 10

operating_models:
  base:
    label: Base case
    description: Natural mortality of 0.2 a month, as in the assessment's base case.
    type: size_structured
    units: {biomass: kg of tails, effort: days at sea, catch_rate: kg a day}
    bins: {count: 30, width: 0.2}                            # grams of tail weight
    parameters:
      m_per_month: 0.2                                       # published
      growth_k_per_month: 0.2                                # published
      linf_female: {dist: normal, mean: 32.32, sd: 0.2}      # mm; mean published, spread assumed
      linf_male: {dist: normal, mean: 27.81, sd: 0.2}        # mm; mean published, spread assumed
      growth_sd: 2                                           # mm; centre of the published prior
      weight_a: 0.0005246                                    # assumed
      weight_b: 2.7                                          # assumed
      maturity_l50: 15.5                                     # mm; published
      maturity_slope: 0.6                                    # assumed
      steepness: 0.8                                         # published
      r0: {dist: lognormal, median: 1.0973e9, sdlog: 0.03}   # calibrated to Table 4; spread assumed
      q: {dist: lognormal, median: 1.3184e-4, sdlog: 0.03}   # calibrated to Table 4; spread assumed
      recruitment_sd: 0.6                                    # calibrated to Table 6
      recruitment_autocorrelation: 0.3                       # assumed
      start_f_per_month: 0.24681                            # q x status-quo effort
    selectivity:                                             # assumed
      type: spline
      knots: [0, 0.8, 1.6, 3, 6]
      logits: [-5, -1.6, 1.6, 4, 4]
    fleet:
      effort_sd: 0.35                                        # calibrated to Table 6

  # The sensitivities stand in for a refit to the same data: r0 and q are recalibrated so that
  # status-quo effort gives the base model's catch rate and its M + F.
  low_m:
    label: Low natural mortality
    extends: base
    role: robustness
    description: Natural mortality of 0.1 a month. The same data then imply a heavily overfished stock.
    parameters:
      m_per_month: 0.1
      r0: {dist: lognormal, median: 7.6080e8, sdlog: 0.03}
      q: {dist: lognormal, median: 1.8526e-4, sdlog: 0.03}
      start_f_per_month: 0.34681
  high_m:
    label: High natural mortality
    extends: base
    role: robustness
    description: Natural mortality of 0.3 a month. The same data then imply a more lightly fished stock.
    parameters:
      m_per_month: 0.3
      r0: {dist: lognormal, median: 2.3738e9, sdlog: 0.03}
      q: {dist: lognormal, median: 7.8422e-5, sdlog: 0.03}
      start_f_per_month: 0.14681

procedures:
  published:                # Tables 4 and 5 of the results paper
    label: Published rule
    rule:
      type: catch_rate
      max_effort: 2245.94   # days at sea a month; a quarter may not pass three times this
      min_effort: 0
      trigger: 227.538      # kg a day; 0.8 of the catch rate at MSY
      limit: 142.211        # 0.5 of the catch rate at MSY
      smoothing: 0.75
      recovery: 0.15        # the index's assumed rise in a closed month
      lag: 2                # months
  status_quo:
    label: Status quo
    rule: {type: constant_effort, effort: 1872.034}
