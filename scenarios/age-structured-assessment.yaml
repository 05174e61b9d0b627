# A state-space assessment by age, as ICES makes with SAM. data/age-structured.R made the data, and data/age-structured-truth.csv has the truth.
format: 1
name: Age-structured example (simulated data)
description: The stock is invented and its data are simulated. Numbers are in thousands, and biomass in tonnes.
type: age_structured
method: maximum_likelihood
data: data/age-structured.csv
indices: data/age-structured-indices.csv
mean_f_ages: {from: 3, to: 5}
catch: {sd_groups: [1, 2, 2, 2, 2, 2, 2]}   # the youngest are sampled worst
surveys:
  spring: {time: 0.17, catchability_groups: [1, 2, 3, 3, 3]}
  autumn: {time: 0.75}
  acoustic: {measures: biomass, time: 0.33}
forecast: {recruits_from: 2005}
