format: 1
name: A rule in C# (invented stock)
start: 2027-01
years: 15
replicates: 100
operating_models:
  base:
    type: production
    parameters: {k: 10000, r: 0.5, process_sd: 0.15, start_b_bmsy: 0.7}
procedures:
  own:
    estimator: {type: shortcut, sd: 0.2}
    rule: {type: two_step, trigger: 0.8, catch_per_year: 900}
