# Data and priors: Tables 1 and 2 of Hvingel (2012), NAFO SCR Doc. 12/66. Catch and biomass are thousands of tonnes.
format: 1
name: Skagerrak northern shrimp, 1970-2012
description: >
  Catch and biomass are in thousands of tonnes. The data and priors are those printed by Hvingel (2012).
  They leave a long tail of large K and low status, which the paper does not report. The sensitivity run cuts it off,
  and its risks of low biomass are still higher than the paper's.
type: production
method: nuts
seed: 1
data: data/skagerrak.csv
catch: catch_kt
parameters:
  msy: {dist: uniform, min: 1, max: 100}
  k: {dist: uniform, min: 1, max: 665}
  shape: 2
  initial_b_bmsy: {dist: normal, mean: 1.5, sd: 0.2, min: 0}
  process_precision: {dist: gamma, shape: 0.1, rate: 0.1}
indices:
  cpue_dk:
    fishery_dependent: true
    q: {dist: log_uniform, min: 4.539993e-5, max: 2.718282}
    precision: {dist: gamma, shape: 0.1, rate: 0.1}
  cpue_nor:
    fishery_dependent: true
    q: {dist: log_uniform, min: 4.539993e-5, max: 2.718282}
    precision: {dist: gamma, shape: 0.1, rate: 0.1}
  survey1_kt:
    to: 2002   # discontinued, so a scenario does not go on with it
    q: {dist: lognormal, meanlog: -1.75, precision: 11}
    precision: {dist: gamma, shape: 4, rate: 0.1125}
  survey2_kt:   # the paper's Table 3 implies that its fit left out 2007, as `leave_out: [2007]` would
    q: {dist: lognormal, meanlog: -1.75, precision: 11}
    precision: {dist: gamma, shape: 4, rate: 0.1125}
risk_levels: [0.3, 0.5, 1]   # Blim, Btrigger and Bmsy
projection: {catches: [0, 2, 4, 6, 8, 10, 12], years: 3}
sensitivities:
  k_under_300:
    description: The prior on K ends at 300 in place of 665.
    parameters:
      k: {dist: uniform, min: 1, max: 300}
