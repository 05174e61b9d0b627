# Catch-survey analysis on SIMULATED surveys. data/gulf-of-maine-estimates.csv holds the stock that they were made from.
format: 1
name: Gulf of Maine northern shrimp (simulated surveys)
description: >
  An example, not an assessment of the real stock: its surveys are simulated from the published estimates of SAW 58.
  Numbers are in millions and mean weights in grams, so biomass is in tonnes.
type: catch_survey
method: maximum_likelihood    # or nuts
data: data/gulf-of-maine-history.csv
catch: {column: catch_numbers, cv: 0.05}
mean_weight: {stock: stock_weight, catch: catch_weight}
parameters: {m_per_year: 0.5067}
predation:
  index: {file: data/gulf-of-maine-estimates.csv, column: m}
surveys:
  summer: {recruits: summer_recruits, post_recruits: summer_post_recruits, recruit_catchability: 1, cv: 0.2}
  autumn: {total: autumn, cv: 0.35}
reference: {basis: years, from: 1984, to: 1993}
sensitivities:
  constant_m: {without: [predation]}
  recruits_less_catchable: {surveys: {summer: {recruit_catchability: 0.9}}}
  loose_catch: {catch: {cv: 0.2, weight: 0.5}}
