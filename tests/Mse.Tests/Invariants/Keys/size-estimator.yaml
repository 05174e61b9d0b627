# Few bins, and parameters that are fixed, keep the one fit quick.
format: 1
replicates: 1
start: 2020-01
years: 1
interim: {catch: {2018: 100, 2019: 2500}}
operating_models:
  base:
    type: size_structured
    start: 2018-11
    bins: &bins {count: 5, width: 1.2}
    selectivity: {type: logistic, midpoint: 1.5, slope: 2}
    parameters:
      <<: &biology
        {m_per_month: 0.2, growth_k_per_month: 0.2, linf_female: 32.3, growth_sd: 2, weight_a: 0.0005, weight_b: 2.7, maturity_l50: 15.5, maturity_slope: 0.6,
          steepness: 0.8, recruitment_sd: 0.3, sample_maturity_weight: 4.3, sample_maturity_slope: 1.6, mature_female_share: 0.9, male_identification: 0.9}
      linf_male: 27.8
      r0: 1000000
      q: 0.001
      start_f_per_month: 0.2
    observation:
      catch_rate_sd: 0.1
      series: {samples: {measures: catch_samples, month: all, sample_size: 200}}
procedures:
  logistic:
    rule: &rule {type: hockey_stick}
    fallback: close
    estimator:
      type: size_structured
      bins: *bins
      samples: samples
      selectivity: {type: logistic, midpoint: 1.5, slope: 2}
      catchability: {breaks: [2019-06]}
      recruitment: {delay: 1, from: 2019-02}
      weights: {catch_effort: 1.5, samples: 0.5}
      parameters:
        <<: &fixed
          {<<: *biology, linf_male_difference: -4.5, r0: 1000000, initial_f_per_month: 0.2, recruitment_autocorrelation: 0.2, f_change_sd: 0.5,
            effort_scale: 4, sample_concentration: 50}
        q_r0: [1000, 1100]
  spline:
    rule: *rule
    fallback: close
    estimator: {type: size_structured, bins: *bins, samples: samples, selectivity: {type: spline, knots: [0, 6], logits: [-3, 9]}, parameters: *fixed}
  exponential:
    rule: *rule
    fallback: close
    estimator:
      {type: size_structured, bins: *bins, samples: samples, selectivity: {type: exponential_logistic, midpoint: 1.5, slope: 2, dome: 0.01}, parameters: *fixed}
