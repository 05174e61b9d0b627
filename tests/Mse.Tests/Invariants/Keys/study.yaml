# The keys of the study as a whole. Every limit is met, unless its metric is undefined.
format: 1
seed: 3
replicates: 2
start: 2020-01
years: 6
interim: {catch: {2018: 100, 2019: 110}}
periods: {late: {from: 2023, to: 2024}}
stock_zones: {limit: {ssb: 380}, trigger: {unfished: 0.45}}
base_model: base
events: [{from: 2021-01, to: 2021-06, multiply: {growth: 0.5}}]
leave_out: [spare]
operating_models:
  base:
    type: production
    parameters: {k: 1000, r: 0.48, q: 0.001, process_sd: 0.15, start_b_bmsy: 0.8, predator_biomass: 5, max_consumption: 1, half_saturation: 0.5}
    weight: 2
  large:
    extends: base
    role: reference
    parameters: {start_b_bmsy: 0.7}
    factorial: {k: {high: {parameters: {k: 1300}}}}
  stressed: {extends: base, role: robustness, parameters: {r: 0.2}}
  spare: {extends: base}
procedures:
  assessed:
    estimator: {type: shortcut, sd: 0.3}
    rule: {type: hockey_stick}
  constant: {rule: {type: constant_catch, catch_per_year: {times_msy: 0.5}}}
objectives:
  maximise: mean_catch
  limits:
    risk_mean: &share {max: 1}
    risk_ever: *share
    risk_worst_year: *share
    under_trigger: *share
    kobe_green: *share
    overfishing: *share
    z_above_reference: *share
    rebuilt: *share
    closed_share: *share
    type_1: *share
    type_1_severe: *share
    type_2: *share
    miss_rate: *share
    severe_miss_rate: *share
    false_alarm_rate: *share
    missed_declines: *share
    failure_rate: *share
    capped_share: *share
    aav: *share
    catch_change: *share
    estimate_bias: *share
    estimate_error: *share
    mean_z_ratio: &amount {max: 1000}
    mean_ssb_ratio: *amount
    final_ssb_ratio: {min: 0.5, across: reference}
    time_to_rebuild: *amount
    mean_catch: *amount
    mean_landings: *amount
    short_term_catch: *amount
    long_term_catch: *amount
    mean_catch_ratio: *amount
    mean_effort: *amount
    mean_catch_rate: *amount
    longest_closure: *amount
    cut_delay: *amount
    mean_catch[late]: *amount
