# An assessment file that goes on in the loop.
format: 1
replicates: 1
start: 2027-01
years: 1
interim: {f: status_quo}
operating_models:
  base: {fit: age-structured-assessment.yaml}
procedures:
  assessed:
    rule: {type: ices, f_target_per_year: 0.3, trigger: 20000, limit: 10000}
    estimator: {type: age_structured, assessment: age-structured-assessment.yaml}
    fallback: close
