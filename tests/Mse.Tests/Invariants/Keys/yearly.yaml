# The stocks that gain recruits once a year, and their predators.
format: 1
replicates: 2
start: 2020-01
years: 4
operating_models:
  resampled:
    type: catch_survey
    parameters:
      {m_per_year: 0.5, weight: 2, catch_weight: 3, q: 0.001, start_post_recruits: 100, start_recruits: 90, recruits: [80, 120], ssb: [400], f: [0.3]}
    recruitment: {type: resample, from: 2001, to: 2002}
    reference: {basis: years, from: 2001, to: 2001}
    predation: {index: {first_year: 2001, values: [1, 2, 1.5, 1.2]}, base_years: {from: 2002, to: 2003}, resample: {from: 2002, to: 2003}}
    observation: {series: {survey: {measures: numbers, recruit_selectivity: 0.5}}}
  from_tables:
    type: catch_survey
    parameters: &stock {m_per_year: 0.5, start_post_recruits: 100}
    recruitment: {type: resample, data: yearly.csv, from: 2013, to: 2016}
    reference: &spr {basis: spr, ratio: 0.6}
    predation: {index: {file: predators.csv, column: cod}, years: [2001, 2003]}
    observation: &survey {series: {survey: {measures: numbers}}}
  mean:
    type: catch_survey
    parameters: {<<: *stock, mean_recruits: 100, recruitment_sd: 0.3, recruitment_autocorrelation: 0.5, last_recruitment_deviation: 0.2}
    recruitment: {type: mean}
    reference: *spr
    predation: {biomass: predators.csv, diet: diet.csv, predators: [cod, hake], form: yearly_diet, diet_unit: proportion, fill: {hake: prey}}
    observation: *survey
  beverton_holt:
    type: catch_survey
    parameters: &curve {<<: *stock, r0: 100, steepness: 0.6, recruitment_sd: 0, start_recruits: 50}
    recruitment: {type: beverton_holt, age: 2}
    reference: *spr
    observation: *survey
  ricker: {type: catch_survey, parameters: *curve, recruitment: {type: ricker, age: 2}, reference: *spr, observation: *survey}
  hockey_stick:
    type: catch_survey
    parameters: {<<: *stock, r0: 100, breakpoint_ssb: 145, recruitment_sd: 0, start_recruits: 10}
    recruitment: {type: hockey_stick, age: 2}
    reference: *spr
    observation: *survey
  lengths:
    type: length_structured
    bins: {from: 10, to: 40, width: 10}
    seasons: [4, 8]
    spawning_month: 3
    conventions: standard
    recruitment: {type: beverton_holt}
    reference: *spr
    predation: {index: {first_year: 2001, values: [1, 2]}}
    parameters:
      <<: &lengths
        {start_numbers: [90, 60, 30], weight_at_length: [1, 3, 9], spawners_at_length: [0, 0.5, 1], recruits_at_length: [1, 0.2, 0], r0: 100, steepness: 0.8,
          recruitment_sd: 0, earlier_ssb: [300], season_1_selectivity: [0.2, 0.6, 1]}
      last_ssb: 250
      m_weight_at_length: [1.2, 1, 0.9]
      season_2_selectivity: [0.2, 0.6, 1]
      season_m: [0.2, 0.3]
      season_m_exponent: [-0.1, -0.1]
      season_recruit_share: [0.7, 0.3]
      season_linf: [38, 38]
      season_growth_k: [0.6, 0.6]
      season_linf_sd: [4, 4]
      season_growth_k_sd: [0.2, 0.2]
      season_growth_correlation: [0.3, 0.3]
      season_growth_fraction: [0.4, 0.6]
    observation: {series: {survey: {measures: post_recruits, split_length: 22, selectivity: [0.5, 1, 1]}}}
  matrices:
    type: length_structured
    bins: [10, 20, 30, 40]
    growth_matrices: [[[0.4, 0.6, 0], [0, 0.5, 0.5], [0, 0, 1]]]
    recruitment: {type: beverton_holt}
    reference: *spr
    parameters: {<<: *lengths, season_m: [0.5]}
    observation: *survey
procedures:
  by_survey: {rule: {type: index_target, control: catch_per_year, series: survey, target: 200, at_target: 30}}
