# The recipe for the SIMULATED data in seabob/. The real seabob data are not public.
#
#   mse simulate scenarios/data/seabob-simulation.yaml --out simulated
#
# The stock is the reconstruction in ../guyana-seabob.yaml. The history of effort, the sampling and its errors are assumed.
format: 1
name: Guyana seabob
type: size_structured
method: nuts
seed: 1
bins: {count: 30, width: 0.2}
parameters:
  weight_a: 0.0005246
  weight_b: 2.7
  maturity_l50: 15.5
  maturity_slope: 0.6
selectivity: {type: spline, knots: [0, 0.8, 1.6, 3, 6]}
catchability: {breaks: [2012-01]}
recruitment: {from: 2002-01}        # the burn-in follows the stock-recruit curve, as in the paper. The fits are not told so
grading:
  grades:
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
  total_catch: {closed_months: [9]}
  samples:
    peeling_factor: 0.78
    whole_grams: [{from: 2015-01, to: 2015-12}]
simulate:
  truth:
    r0: 1.0973e+9
    q_r0: [166400, 144668]          # q is 1.3184e-4, and was 15% higher before the break
    linf_female: 32.32
    linf_male_difference: -4.51
    growth_sd: 2
    initial_f_per_month: 0.1
    recruitment_sd: 0.6
    recruitment_autocorrelation: 0.3
    selectivity_logits: [-5, -1.6, 1.6, 4, 4]
    effort_scale: 300
    grade_scale: 500
    sample_concentration: 80
    sample_maturity_weight: 4.32
    sample_maturity_slope: 1.58
    male_identification: 0.9
  design:
    first_year: 1997
    burn_in_years: 5
    months: 192
    # Days in an open month, by year. The last value is the status quo of 1,872 a month, fished in eleven.
    effort: [700, 850, 1000, 1150, 1300, 1600, 2000, 2400, 2600, 2400, 2100, 1900, 1800, 1900, 2000, 2300, 2400, 2200, 2042]
    effort_sd: 0.2
    trips: 25
    sample_size: 3000
    count_sd_share: 0.02
    mixed:
      - {grade: ungraded, share: 0.2, to: 2003-12}
      - {grade: 110 to 200, share: 0.1, to: 2009-12}
      - {grade: 200 to 400, share: 0.1}
