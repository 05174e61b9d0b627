# A length-structured assessment of an invented stock. The data are simulated from the values under `simulate`.
format: 1
name: Length-structured example (simulated data)
description: All data here are simulated, for an invented shrimp stock that changes sex. Nothing in it describes a real fishery.
type: length_structured
method: maximum_likelihood

seasons: [6, 6]
bins: {from: 8, to: 36, width: 2}   # carapace length, mm
data:
  catch: data/length-structured-catch.csv
  catch_lengths: data/length-structured-catch-lengths.csv
  surveys: data/length-structured-surveys.csv
  survey_lengths: data/length-structured-survey-lengths.csv
  females: data/length-structured-females.csv

biology: {weight_a: 0.0006, weight_b: 3, maturity_l50: 22, maturity_slope: 0.8, spawning_month: 3}
recruitment: {curve: mean, bins: 2}
initial: {form: lognormal}
fleets:
  trawl: {unit: weight}
surveys:
  summer: {unit: numbers, month: 8}
split_length: 18

parameters:
  m_per_season: 0.25
  growth_k_sd: 0.1
  deviation_sd: 0.6

projections:
  closed: {years: 5, f: 0}
  catch_1500: {years: 5, catch: 1500, unit: weight}

simulate:
  truth:
    linf[all]: 33
    growth_k[all]: 0.4
    linf_sd[all]: 4
    log_recruit_alpha: 6.9
    recruit_size_weight[2]: 0.5
    initial_total: 1500
    initial_mean: 3.1
    initial_sd: 0.2
    selectivity_l50[trawl]: 23
    selectivity_slope[trawl]: 0.6
    selectivity_l50[summer]: 15
    selectivity_slope[summer]: 0.5
    sex_range: 2
    sex_l50: 23.5
    log_f_trawl: [-2.3, -3.1, -2.0, -2.8, -1.7, -2.6, -1.6, -2.4, -1.4, -2.3, -1.2, -2.0, -1.0, -1.8, -0.8, -1.6, -0.6, -1.5, -0.5, -1.3,
      -0.4, -1.2, -0.3, -1.1, -0.3, -1.1, -0.4, -1.2, -0.5, -1.3, -0.5, -1.4, -0.6, -1.4, -0.6, -1.4, -0.6, -1.5, -0.6, -1.5]
