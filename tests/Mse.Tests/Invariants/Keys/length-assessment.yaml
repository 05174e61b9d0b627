format: 1
type: length_structured
method: posterior_mode
bins: {from: 10, to: 40, width: 10}
data: {catch: length-catch.csv, surveys: length-surveys.csv}
biology: {weight_a: 0.0006, weight_b: 3, maturity_l50: 22, maturity_slope: 0.8}
recruitment: {curve: beverton_holt}
fleets: {trawl: {unit: weight}}
surveys: {summer: {unit: numbers, month: 1, selectivity: trawl}}
parameters:
  m_per_season: 0.4
  linf: 38
  growth_k: 0.5
  linf_sd: 4
  log_recruit_alpha: 5
  log_recruit_beta: 6
  initial_total: 200
  initial_mean: 3.2
  initial_sd: 0.3
  selectivity_l50: 22
  selectivity_slope: 0.5
