# The keys that only label what a report shows.
format: 1
name: A study of labels
description: Words about the study.
replicates: 2
start: 2020-01
years: 2
operating_models:
  base:
    type: production
    label: The only stock
    description: Words about the stock.
    units: {biomass: bushels, catch: baskets, effort: tides, catch_rate: handfuls}
    draws: draws.csv
    past: {ssb_ratio: early, f_ratio: early, catch: early}
    parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0.1, start_b_bmsy: 1}
procedures:
  by_catch_rate: {label: The only procedure, rule: {type: catch_rate, max_effort: 20, trigger: 0.4, limit: 0.2}}
