# From a length-structured fit to a test of rules. The fit gives the stock, its uncertainty, its surveys and its history.
format: 1
name: Length-structured example (simulated data)
description: The stock is invented and its data are simulated. This shows the method, and describes no real fishery.
seed: 1
replicates: 24
start: 2025-01
years: 12

operating_models:
  base:
    label: Base case
    description: The fitted stock, with recruits drawn from the fitted years. It is judged against F40%.
    fit: length-structured-assessment.yaml
  poor_recruitment:
    label: Poor recruitment
    extends: base
    role: robustness
    description: Recruitment halves from 2027.
    events:
      - {from: 2027-01, multiply: {recruitment: 0.5}}

procedures:
  assessed:
    label: Assessed
    estimator: {type: length_structured, assessment: length-structured-assessment.yaml}
    rule: &rule {type: hockey_stick, f_ratio: 0.8, trigger: 0.8, limit: 0.3}
    every: 24
    fallback: last_advice
  perfect_knowledge:
    label: Perfect knowledge
    estimator: {type: perfect}
    rule: *rule
  constant_catch:
    label: Constant catch
    rule: {type: constant_catch, catch_per_year: 1500}
