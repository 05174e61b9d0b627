# Only a search reads `tune`.
format: 1
replicates: 1
start: 2020-01
years: 10
operating_models:
  base: {type: production, parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0, start_b_bmsy: 1}}
procedures:
  tuned: {rule: {type: constant_effort, effort: 20}, tune: {rule.effort: {from: 10, to: 80}}}
objectives: {maximise: mean_catch, limits: {risk_mean: {max: 0.5}}}
