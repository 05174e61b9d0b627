# The ICES advice rule with its assessment refitted every year, beside a shortcut and the rule for stocks with only an index.
format: 1
name: ICES rules on an age-structured stock (simulated data)
description: The stock is invented and its data are simulated. This shows the method, and describes no real fishery.
seed: 1
replicates: 100
start: 2027-01
years: 15
interim: {f: status_quo}
periods: {long: {from: 2034, to: 2041}}
stock_zones: {limit: {ssb: 35000}, trigger: {ssb: 50000}}
objectives:
  maximise: "mean_catch[long]"
  limits:
    "risk_worst_year[long]": {max: 0.05}

operating_models:
  base:
    description: The fitted stock, with a hockey stick fitted to each draw.
    fit: age-structured-assessment.yaml
    recruitment: {type: hockey_stick, from: 1998}
    units: {biomass: tonnes}

procedures:
  ices:
    label: ICES rule
    estimator: &assessment {type: age_structured, assessment: age-structured-assessment.yaml}
    rule: &rule {type: ices, f_target_per_year: 0.42, trigger: 50000, limit: 35000}
    fallback: last_advice
  ices_stable:
    label: ICES rule, stabilised
    estimator: *assessment
    rule: *rule
    limits: {max_increase: 0.25, max_decrease: 0.2, banking: 0.1, borrowing: 0.1}
    fallback: last_advice
  ices_shortcut:
    label: ICES rule, shortcut assessment
    estimator: {type: shortcut, sd: 0.15, autocorrelation: 0.5}
    rule: *rule
  index_only:
    label: Index only
    rule: {type: chr, series: acoustic, harvest_rate: {years: [2021, 2022, 2023, 2024, 2025]}}
