# SIMULATED DATA: rules tested on the posterior of west-greenland-assessment.yaml. Catch and biomass are thousands of tonnes.
format: 1
name: West Greenland-like northern shrimp, simulated data
description: The stock is fitted to simulated data, so these results say nothing about the real fishery.
seed: 1
replicates: 500
start: 2018-01
years: 20
operating_models:
  base:
    label: Base case
    description: Cod stay at their biomass of 2017.
    fit: west-greenland-assessment.yaml
    units: {biomass: thousand tonnes}
  cod_return:
    label: Cod return
    description: Cod are four times as plentiful from 2023.
    extends: base
    role: robustness
    events:
      - {from: 2023-01, multiply: {predators: 4}}
procedures:
  constant_90:
    label: Constant 90,000 t
    rule: {type: constant_catch, catch_per_year: 90}
  survey_target:
    label: Survey target
    rule: {type: index_target, control: catch_per_year, series: survey, months: 24, target: 300, at_target: 95, trigger: 200, limit: 120}
    limits: {max_increase: 0.15, cap: 130}
  perfect:
    label: Perfect knowledge
    estimator: {type: perfect}
    rule: {type: hockey_stick, f_ratio: 0.6, trigger: 0.8, limit: 0.3}
