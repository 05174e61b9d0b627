# Rules written in R and Python, beside a built-in one. Run it with --allow-exec.
# It needs Rscript with the jsonlite package, and python3. Remove the procedure that you do not want.
format: 1
name: Rules of your own (invented stock)
description: The stock is invented, and every value is assumed. The R rule repeats the built-in hockey stick, so their catches agree.
seed: 1
replicates: 100
start: 2027-01
years: 15
operating_models:
  base:
    type: production
    units: {biomass: t}
    parameters: {k: {dist: lognormal, median: 10000, cv: 0.1}, r: 0.5, process_sd: 0.15, start_b_bmsy: 0.7}
procedures:
  built_in:
    label: Built-in rule
    estimator: {type: shortcut, sd: 0.2, autocorrelation: 0.5}
    rule: {type: hockey_stick, trigger: 0.8, limit: 0.3}
  in_r:
    label: Rule in R
    estimator: {type: shortcut, sd: 0.2, autocorrelation: 0.5}
    rule:
      type: program
      command: [Rscript, own-rule/hockey-stick.R]
      control: catch_per_year
      settings: {trigger: 0.8, limit: 0.3}
  in_python:
    label: Rule in Python
    estimator: {type: shortcut, sd: 0.2, autocorrelation: 0.5}
    rule:
      type: program
      command: [python3, own-rule/strikes.py]
      control: catch_per_year
      settings: {trigger: 0.8, catch_per_year: 900}
