# Age-structured stocks, stated and from Stock Synthesis.
format: 1
replicates: 2
start: 2009-01
years: 4
operating_models:
  grown:
    type: age_structured
    ages: {from: 1, to: 6}
    sexes: 2
    female_share: 0.4
    morphs: {slow: 0.5, fast: 0.5}
    areas: {"1": 0.7, "2": 0.3}
    movement: [{from: "1", to: "2", share: 0.2, season: 1}]
    seasons: [6, 6]
    spawning_month: 3
    recruitment_month: 5
    recruitment: {type: beverton_holt}
    reference: {basis: stated, f_per_year: 0.2, ssb: 300}
    events: [{from: 2010-01, multiply: {weight: 0.8}}]
    parameters: {linf: 80, linf_fast: 90, growth_k_per_year: 0.3, t0: -0.5, length_cv: 0.2, weight_a: 0.00001, weight_b: 3, m_per_year: 0.3, maturity_a50: 2.5, maturity_slope: 2,
      r0: 1000, steepness: 0.7, recruitment_sd: 0, start_depletion: 0.4, survival_sd: 0.1}
    fleets:
      trawl:
        area: "1"
        share: 0.6
        q: 0.001
        overshoot: 0.1
        implementation_sd: 0.1
        creep_per_year: 0.05
        monthly_pattern: [1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1]
        selectivity: {type: double_logistic, by: length, midpoint: 30, slope: 0.2, falling_midpoint: 60, falling_slope: 0.1}
        retention: {type: logistic, midpoint: 2, slope: 2}
        discard_mortality: 0.5
      line: {area: "2", share: 0.4, q: 0.002, selectivity: {type: logistic, midpoint: 3, slope: 2}}
    observation: {series: {survey: {measures: post_recruits, split_age: 3, area: "1"}}}
  listed:
    type: age_structured
    ages: {from: 1, to: 3}
    areas: &areas {"1": 0.5, "2": 0.5}
    recruitment: {type: ricker}
    parameters: {length_at_age: [30, 45, 60], weight_at_age: [1, 2, 3], catch_weight_at_age: [1.5, 2.5, 3.5], m_at_age: [0.5, 0.3, 0.3], maturity_at_age: [0.1, 0.5, 1],
      start_numbers: [500, 300, 400], r0: 500, steepness: 0.7, recruitment_sd: 0, q: 0.001}
    fleets: &fleets
      trawl: {area: "1", share: 0.5, selectivity: [0.5, 1, 1]}
      line: {area: "2", share: 0.5, selectivity: [0.1, 0.5, 1]}
    observation: &seen {series: {survey: {measures: numbers, fleet: trawl}}}
  tabled:
    type: age_structured
    at_age: ages.csv
    biology: {resample_years: 2}
    areas: *areas
    recruitment: {type: hockey_stick}
    parameters: {linf: 80, growth_k_per_year: 0.4, m_per_year: 0.3, maturity_l50: 40, maturity_slope: 0.2, r0: 500, breakpoint_ssb: 1500, recruitment_sd: 0, start_f_per_year: 0.2, q: 0.001}
    fleets: *fleets
    observation: *seen
  assessed:
    type: age_structured
    stock_synthesis: {folders: [low, high], as: operating_models, weights: [1, 2]}
    recent_years: 4
procedures:
  shared:
    rule: {type: index_target, control: catch_per_year, series: survey, target: 400, at_target: 60, gain: 0.2}
    allocation: {trawl: 0.5}
    quota: landings
    limits: {minimum_size: 42}
  closed: {rule: {type: catch_rate, series: survey, max_effort: 10, trigger: 2000, limit: 0}, limits: {closed_areas: ["2"]}}
