format: 1
replicates: 1
start: 2020-01
years: 1
interim: {catch: {2012: 60, 2013: 120, 2014: 160, 2015: 150, 2016: 60, 2017: 40, 2018: 90, 2019: 80}}
operating_models:
  base:
    type: catch_survey
    parameters: {m_per_year: 0.4, weight: 2, start_post_recruits: 150, mean_recruits: 100, recruitment_sd: 0.3}
    recruitment: {type: mean}
    reference: {basis: spr, ratio: 0.6}
    predation: {index: {first_year: 2001, values: [1, 1.5, 1.2]}}
    observation:
      series:
        young: {measures: recruits, sd: 0.1}
        old: {measures: post_recruits, sd: 0.1}
        all: {measures: numbers, month: 10, sd: 0.1}
        landed: {measures: catch_numbers, sd: 0.05}
        weights: {measures: stock_weight, sd: 0.1}
        pressure: {measures: predation}
        other: {measures: numbers, q: 0.005, sd: 0.1}
procedures:
  by_years:
    rule: &rule {type: hockey_stick, trigger: 2, limit: 0.1}
    fallback: close
    estimator:
      type: catch_survey
      parameters:
        m_per_year: 0.4
        recruits: {dist: lognormal, median: 100, cv: 0.5}
        initial_post_recruits: {dist: lognormal, median: 150, cv: 0.5}
        f_per_year: {dist: lognormal, median: 0.3, cv: 0.5}
      catch: {series: landed, cv: 0.1, weight: 1.5}
      mean_weight: {catch: 2, stock: weights}
      predation: {series: pressure}
      surveys:
        pair: {recruits: young, post_recruits: old, q: 1, recruit_catchability: 0.9, recruits_cv: 0.2, post_recruits_cv: 0.1, weight: 1.5}
        autumn: {total: all, recruit_selectivity: 0.9, cv: 0.2, stands_for: its_month}
      reference: {basis: years, from: 2013, to: 2016}
  by_spr:
    rule: *rule
    fallback: close
    estimator:
      type: catch_survey
      parameters: {m_per_year: 0.4}
      catch: {series: landed, cv: 0.1}
      surveys: {pair: {recruits: young, post_recruits: old, q: 1, recruit_catchability: 1, cv: 0.1}}
      reference: {basis: spr, ratio: 0.6}
