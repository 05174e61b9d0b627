# Data by age, and their assessment. One fit is made, of the interim's years.
format: 1
replicates: 1
start: 2021-01
years: 1
interim: {f: status_quo}
operating_models:
  base:
    type: age_structured
    start: 2001-01
    ages: {from: 1, to: 6}
    plus_group: true
    recruitment: {type: mean}
    reference: {basis: spr, ratio: 0.4}
    parameters: {weight_at_age: [1, 2, 3, 4, 5, 6], m_per_year: 0.3, maturity_at_age: [0, 0.5, 1, 1, 1, 1], mean_recruits: 1000, recruitment_sd: 0.5,
      start_f_per_year: 0.4, survival_sd_at_age: [0, 0.2, 0.2, 0.2, 0.2, 0.2]}
    fleets: {trawl: {selectivity: [0.3, 0.8, 1, 1, 1, 1], implementation_sd: 0.2}}
    observation:
      series:
        catch_at_age: {measures: catch_numbers, sd_at_age: 0.2, correlation_at_age: 0.5}
        sampled: {measures: catch_numbers, sd_at_age: 0.3}
        spring: {measures: numbers, month: 3, months_later: 0.5, sd_at_age: 0.3, power_at_age: 1.1, plus_age: 5, correlation_at_age: 0.6}
        echo: {measures: biomass, sd: 0.2}
procedures:
  stated:
    rule: {type: hockey_stick, trigger: 3, limit: 0.1}
    fallback: close
    estimator:
      type: age_structured
      ages: {from: 1, to: 4}
      mean_f_ages: {from: 2, to: 3}
      plus_group: true
      fishing: {groups: [1, 2, 3, 3], sd_groups: [1, 1, 1, 1], correlation: none}
      survival: {sd_groups: [1, 2, 2, 2]}
      recruitment: {type: mean}
      catch: {series: catch_at_age, sd_groups: [1, 1, 1, 1], correlation: neighbours, correlation_groups: [1, 1, 1]}
      surveys:
        spring: {ages: {from: 1, to: 4}, plus_group: true, catchability_groups: [1, 2, 3, 3], power_groups: [1, 1, 1, 1], sd_groups: [1, 1, 1, 1],
          correlation: neighbours, correlation_groups: [1, 1, 1]}
        echo: {measures: biomass}
      parameters: {"f_sd[1]": 0.15, "numbers_sd[2]": 0.2}
      reference: {f_per_year: 0.3, ssb: 4000}
