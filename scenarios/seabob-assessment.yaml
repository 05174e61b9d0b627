# The integrated seabob assessment (Medley 2019) at the paper's scale, on SIMULATED data.
# data/seabob-simulation.yaml made them, and data/seabob/truth.csv holds the true values.
# The fit takes about 3.5 minutes of CPU with its diagnostics, so about two minutes on two cores. The posterior mode alone takes about ten seconds.
format: 1
name: Guyana seabob assessment (simulated data)
description: >
  The data are simulated from a reconstruction of the Guyana stock, because the real ones are not public.
  Nothing here is a finding about the real fishery.
type: size_structured
method: nuts
seed: 1
bins: {count: 30, width: 0.2}          # grams of peeled tail weight

# Every parameter that is not named has the paper's prior or fixed value: see docs/models/seabob-assessment.md.
parameters:
  weight_a: 0.0005246                  # assumed
  weight_b: 2.7                        # assumed
  maturity_l50: 15.5                   # mm; published
  maturity_slope: 0.6                  # assumed
selectivity: {type: spline, knots: [0, 0.8, 1.6, 3, 6]}
catchability: {breaks: [2012-01]}

grading:
  grades:                              # counts per pound
    under 90: {max_count: 90}
    90 to 110: {min_count: 90, max_count: 110}
    110 to 150: {min_count: 110, max_count: 150}
    150 to 200: {min_count: 150, max_count: 200}
    200 to 300: {min_count: 200, max_count: 300}
    300 to 400: {min_count: 300, max_count: 400}
    over 400: {min_count: 400}
    110 to 200: {min_count: 110, max_count: 200}
    200 to 400: {min_count: 200, max_count: 400}
    ungraded: {}

data:
  white_belly_share: 0.01
  total_catch: {file: data/seabob/total_catch.csv, closed_months: [9]}
  catch_effort: {file: data/seabob/catch_effort.csv, standardise: logistic}
  graded_catch: {file: data/seabob/graded_catch.csv}
  average_counts: {file: data/seabob/average_counts.csv}
  samples:
    file: data/seabob/samples.csv
    peeling_factor: 0.78
    whole_grams: [{from: 2015-01, to: 2015-12}]
