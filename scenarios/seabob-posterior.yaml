# The catch-rate rule tested on the posterior of the seabob assessment, as Medley (2019) tested it. The assessment's data are SIMULATED.
# The first run fits seabob-assessment.yaml, which takes about two minutes on two cores. Later runs find the fit in the cache, and take seconds.
format: 1
name: The catch-rate rule on the seabob posterior (simulated data)
description: >
  Each replicate continues one draw of an assessment of simulated data, from its last numbers at size and its last recruitment deviation.
  Nothing here is a finding about the real fishery.
seed: 1
replicates: 500
start: 2018-01
years: 10

operating_models:
  posterior:
    fit: seabob-assessment.yaml
    units: {biomass: kg of tails, effort: days at sea, catch_rate: kg a day}
    fleet: {effort_sd: 0.35}              # as in guyana-seabob.yaml

procedures:
  published:                              # Table 5 of the results paper
    label: Published rule
    rule:
      type: catch_rate
      max_effort: {times_msy: 1}
      trigger: {times_msy: 0.8}
      limit: {times_msy: 0.5}
  status_quo:
    label: Status quo
    rule: {type: constant_effort, effort: 1872}
