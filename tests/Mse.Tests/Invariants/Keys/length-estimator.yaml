# The run starts where the assessment's data end, so the one fit is of those alone.
format: 1
replicates: 1
start: 2020-01
years: 1
operating_models:
  base:
    type: catch_survey
    parameters: {m_per_year: 0.4, weight: 8, start_post_recruits: 150, mean_recruits: 100, recruitment_sd: 0}
    recruitment: {type: mean}
    reference: {basis: spr, ratio: 0.6}
    observation: {history: length-catch.csv, ignore_columns: [cv], series: {summer: {measures: numbers, q: 1}}}
procedures:
  assessed:
    rule: {type: hockey_stick, trigger: 0.2, limit: 0.1}
    fallback: close
    estimator: {type: length_structured, assessment: length-assessment.yaml, reference: {basis: spr, ratio: 0.4}}
