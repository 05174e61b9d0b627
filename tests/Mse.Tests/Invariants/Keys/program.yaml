format: 1
replicates: 1
start: 2020-01
years: 1
operating_models:
  base: {type: production, parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}}
procedures:
  own: {rule: {type: program, command: [python3, rule.py, 1], control: catch_per_year, settings: {value: 20}, timeout_seconds: 60}}
