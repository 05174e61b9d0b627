format: 1
name: Format 1 run
start: 2013-01
years: 3
replicates: 6
objectives: {maximise: mean_catch, limits: {risk_mean: {max: 0.2}}}
operating_models:
  base:
    fit: fit
    draws: {columns: {q: "q[cpue_dk]"}}
    observation: {catch_rate_sd: 0.1}
procedures:
  catch_rate:
    rule: {type: catch_rate, max_effort: {times_msy: 1}, trigger: {times_msy: 0.8}, limit: {times_msy: 0.5}}
  hockey_stick:
    estimator: {type: shortcut, sd: 0.2}
    rule: {type: hockey_stick}
