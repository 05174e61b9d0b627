# A stock from Stock Synthesis, assessed from a past that is simulated too.
format: 1
replicates: 1
start: 2009-01
years: 1
operating_models:
  base:
    stock_synthesis: low
    observation:
      series:
        catch_at_age: {measures: catch_numbers, sd_at_age: 0.1, past_years: 8}
        at_age: {measures: numbers, sd_at_age: 0.1, past_years: 8}
procedures:
  assessed:
    rule: {type: hockey_stick}
    estimator: {type: age_structured, mean_f_ages: {from: 3, to: 4}, surveys: {at_age: {catchability_groups: [1, 1, 1, 1, 1]}}, ages: {from: 1, to: 5}}
    fallback: close
