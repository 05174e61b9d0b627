# SIMULATED DATA. The real series are not public. The model follows Riget, Burmeister and Hvingel (2018), NAFO SCR Doc. 18/060.
# Catch and cod are assumed shapes. The other columns come from `mse simulate` on this file, with the truth at its end, rounded to four figures.
format: 1
name: West Greenland-like northern shrimp, simulated data
description: >
  The data are simulated and say nothing about the real stock. Catch and biomass are in thousands of tonnes.
  The priors on MSY, K, the first year and the indices' errors are those of Riget, Burmeister and Hvingel (2018). The others, and the form of predation, are assumed.
type: production
method: nuts
seed: 1
data: data/west-greenland.csv
catch: catch_kt
parameters:
  msy: {dist: uniform, min: 1, max: 500}
  k: {dist: lognormal, meanlog: 6.67, precision: 1, max: 1000}   # censored above, as BUGS's I(, 1000)
  shape: 2
  initial_b_bmsy: {dist: lognormal, meanlog: 0, precision: 15}
  process_sd: {dist: lognormal, median: 0.1, sdlog: 0.4}
  max_consumption: {dist: lognormal, median: 1, sdlog: 0.7}      # shrimp a year for each unit of cod
  half_saturation: {dist: lognormal, median: 1.5, sdlog: 0.5}    # the B/Bmsy at which cod eat half of that
predation:
  predators: cod_kt
  consumption: {column: eaten_kt, sd: 0.25}
indices:                                                         # each q multiplies biomass; the paper's multiplies B/Bmsy
  survey:
    column: survey_kt
    q: {dist: log_uniform, min: 0.01, max: 3}
    cv: {dist: uniform, min: 0.1, max: 0.4}
  cpue:
    fishery_dependent: true
    q: {dist: log_uniform, min: 1.0e-5, max: 0.1}
    cv: {dist: uniform, min: 0.05, max: 1}
    periods:                                                     # the fleet changed in 2003-2006, which are left out
      - {from: 1976, to: 2002}
      - {from: 2007}
diagnostics: {peels: 10}
sensitivities:
  one_catchability:
    description: The catch rate has one catchability for all years.
    without: indices.cpue.periods
  tied_cv:
    description: One catchability, and a catch-rate CV of 1 to 10 times the survey's, as in the 2017 assessment.
    without: [indices.cpue.periods, indices.cpue.cv]
    indices:
      cpue: {cv_of: survey, cv_ratio: {dist: uniform, min: 1, max: 10}}
  thirty_years:
    description: Only the last 30 years are used.
    window: 30
simulate:
  truth:
    msy: 135
    k: 800
    initial_b_bmsy: 1
    process_sd: 0.08
    max_consumption: 1.2
    half_saturation: 1.5
    q[survey]: 0.6
    cv[survey]: 0.17
    q[cpue_1976]: 0.002
    q[cpue_2007]: 0.0036
    cv[cpue_1976]: 0.08
    cv[cpue_2007]: 0.08
