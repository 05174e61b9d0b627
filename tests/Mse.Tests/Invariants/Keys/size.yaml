format: 1
replicates: 1
start: 2020-01
years: 1
operating_models:
  spline:
    type: size_structured
    bins: &bins {count: 6, width: 1}
    selectivity: {type: spline, knots: [0, 2, 6], logits: [-3, 1, 3]}
    recruitment: {monthly_pattern: [1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1], delay: 1}
    events: [{from: 2020-03, multiply: {recruitment: 0.5, natural_mortality: 1.2}}]
    reference: {basis: spr, ratio: 0.4}
    parameters:
      <<: &stock
        {m_per_month: 0.2, growth_k_per_month: 0.2, linf_female: 32.3, linf_male: 27.8, growth_sd: 2, weight_a: 0.0005, weight_b: 2.7, maturity_l50: 15.5,
          maturity_slope: 0.6, steepness: 0.8, r0: 1000000, q: 0.001, recruitment_sd: 0.3, start_f_per_month: 0.2}
      recruitment_autocorrelation: 0.5
      last_recruitment_deviation: 0.3
      earlier_ssb: [900]
    observation: &survey {series: {survey: {measures: recruits, split_weight: 1.6, month: all}}}
  logistic:
    type: size_structured
    bins: *bins
    selectivity: {type: logistic, midpoint: 1.5, slope: 2}
    reference: {basis: years, from: 2001, to: 2001}
    parameters: {<<: *stock, start_females: [9, 8, 7, 6, 5, 4], start_males: [9, 8, 7, 6, 5, 4], ssb: [900], f: [2]}
    observation: *survey
  domed:
    type: size_structured
    bins: *bins
    selectivity: {type: double_logistic, midpoint: 1.5, slope: 2, falling_midpoint: 5, falling_slope: 1}
    recruitment: {delay: 1}
    parameters: *stock
    observation: *survey
  spline_in_parameters:
    type: size_structured
    bins: *bins
    selectivity: {type: spline, knots: [0, 6]}
    parameters: {<<: *stock, selectivity_logits: [-3, 6]}
    observation: *survey
  dome_in_parameters:
    type: size_structured
    bins: *bins
    selectivity: {type: double_logistic}
    parameters: {<<: *stock, selectivity_midpoint: 1.5, selectivity_slope: 2, selectivity_falling_midpoint: 5, selectivity_falling_slope: 1}
    observation: *survey
  exponential:
    type: size_structured
    bins: *bins
    selectivity: {type: exponential_logistic, midpoint: 1.5, slope: 2, dome: 0.2}
    parameters: *stock
    observation: *survey
  exponential_in_parameters:
    type: size_structured
    bins: *bins
    selectivity: {type: exponential_logistic}
    parameters: {<<: *stock, selectivity_midpoint: 1.5, selectivity_slope: 2, selectivity_dome: 0.2}
    observation: *survey
procedures:
  by_survey: {rule: {type: index_target, control: effort_per_month, series: survey, target: 1000000, at_target: 100}, every: 3}
