# The stock of peers/age_step.c. All values are invented.
format: 1
start: 2020-01
years: 30
operating_models:
  base:
    type: age_structured
    ages: {from: 1, to: 30}
    sexes: 2
    areas: {north: 0.7, south: 0.3}
    movement: [{from: north, to: south, share: 0.1}, {from: south, to: north, share: 0.05}]
    recruitment: {type: beverton_holt}
    parameters: {linf: 100, linf_male: 85, growth_k_per_year: 0.15, weight_a: 0.00001, weight_b: 3, m_per_year: 0.15,
      maturity_a50: 5, maturity_slope: 1, r0: 1000, steepness: 0.75, recruitment_sd: 0.4, start_depletion: 1}
    fleets:
      first: {area: north, share: 0.4, selectivity: {type: logistic, midpoint: 3, slope: 1}}
      second: {area: north, share: 0.2, selectivity: {type: logistic, midpoint: 5, slope: 1}}
      third: {area: south, share: 0.4, selectivity: {type: logistic, midpoint: 6, slope: 1}}
procedures:
  shared: {rule: {type: constant_catch, catch_per_year: 400}}
  allocated: {rule: {type: constant_catch, catch_per_year: 400}, allocation: {first: 0.3, second: 0.2, third: 0.5}}
