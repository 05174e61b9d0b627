# Catch-survey analysis in the loop, on the stock that SAW 58 estimated for Gulf of Maine northern shrimp (its Appendices C4 and C5).
# The model's year starts at the summer survey, so its "January" is that survey, and its year 2013 holds the 2014 fishing season.
format: 1
name: Gulf of Maine northern shrimp (reconstruction)
description: >
  This is a reconstruction, not an official evaluation. The stock follows the published estimates of SAW 58, which prints no survey
  series and no covariances. So the past surveys are simulated, the starting numbers are drawn independently from their standard
  errors, and the rules are examples. Each year runs from one summer survey to the next. The stock had collapsed by 2013,
  so every future starts under the limit. Do not set a quota from it.
seed: 1
replicates: 200
start: 2013-02    # the month after the last survey, so that each year's advice has seen its recruits
years: 20

operating_models:
  base:
    label: Base case
    description: Recruitment and predation are each drawn from the years 1984 to 2013.
    type: catch_survey
    units: {biomass: t, catch: t}
    parameters:
      m_per_year: 0.5067                                               # the mean that the published estimates imply
      weight: 8.268                                                    # g; published biomass over numbers, 1984-1993
      catch_weight: 11                                                 # g; the mean of Table C5.5
      start_recruits: {dist: lognormal, median: 14.2, sdlog: 0.46}     # millions; published
      start_post_recruits: {dist: lognormal, median: 139.24, cv: 0.41} # millions; published
      ssb: [14470, 19820, 19560, 16660, 14840, 18370, 19860, 16100, 13650, 11980]   # t, 1984-1993; published
      f: [0.230, 0.210, 0.267, 0.147, 0.179, 0.242, 0.214, 0.204, 0.153, 0.185]     # published
    recruitment: {type: resample, data: data/gulf-of-maine-estimates.csv}
    predation:
      index: {file: data/gulf-of-maine-estimates.csv, column: m}       # the published M is proportional to the index
    reference: {basis: years, from: 1984, to: 1993}                    # assumed: ten steady years
    observation:
      history: [data/gulf-of-maine-history.csv, data/gulf-of-maine-2013.csv]
      ignore_columns: [stock_weight, catch_weight]                     # the assessment file reads these
      series:                                                          # catchabilities published; errors assumed
        summer_recruits: {measures: recruits, q: 0.53, sd: 0.2}
        summer_post_recruits: {measures: post_recruits, q: 0.53, sd: 0.2}
        autumn: {measures: numbers, q: 0.15, sd: 0.34}
        predation: {measures: predation, q: 1, sd: 0.15}
        catch_numbers: {measures: catch_numbers, sd: 0.05}
  high_predation:
    label: High predation
    extends: base
    role: robustness
    description: Predation stays as it was in 2006 to 2013, and from 2018 predators are a quarter more numerous still.
    predation: {resample: {from: 2006, to: 2013}}
    events:
      - {from: 2018-01, multiply: {predators: 1.25}}
  poor_recruitment:
    label: Poor recruitment
    extends: base
    role: robustness
    description: Recruitment stays as it was in 2007 to 2013, after the two great year classes.
    recruitment: {from: 2007, to: 2013}

procedures:
  assessed:
    label: Assessed
    estimator: &assessment
      type: catch_survey
      parameters: {m_per_year: 0.5067}
      predation: {series: predation}
      catch: {series: catch_numbers, cv: 0.05}
      surveys:
        summer: {recruits: summer_recruits, post_recruits: summer_post_recruits, recruit_catchability: 1, cv: 0.2}
        autumn: {total: autumn, cv: 0.35}
      reference: {basis: years, from: 1984, to: 1993}
    rule: {type: hockey_stick, trigger: 0.8, limit: 0.5}
    fallback: close
  cautious:
    label: Assessed, cautious
    estimator: *assessment
    rule: {type: percentile, percentile: 25, trigger: 0.8, limit: 0.5}
    fallback: close
  perfect_knowledge:
    label: Perfect knowledge
    estimator: {type: perfect}
    rule: {type: hockey_stick, trigger: 0.8, limit: 0.5}
  no_fishing:
    label: No fishing
    estimator: {type: perfect}
    rule: {type: hockey_stick, f_ratio: 0}
