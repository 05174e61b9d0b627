# What comes from an age-structured stock's past.
format: 1
replicates: 1
start: 2009-01
years: 4
operating_models:
  hockey_stick: &fitted
    type: age_structured
    ages: {from: 2, to: 4}
    draws: recruits.csv
    recruitment: {type: hockey_stick, from: 2003, to: 2007}
    parameters: {weight_at_age: [1, 2, 3], m_per_year: 0.3, maturity_at_age: [0, 1, 1], start_numbers: [100, 60, 60], earlier_ssb: [100, 120]}
    reference: {basis: spr, ratio: 0.6}
    fleets: {trawl: {selectivity: [1, 1, 1]}}
    observation: {history: harvested.csv, series: {survey: {measures: biomass, q: 1}}}
  ricker: {<<: *fitted, recruitment: {type: ricker, from: 2003, to: 2007}}
  beverton_holt: {<<: *fitted, recruitment: {type: beverton_holt, from: 2003, to: 2007}}
procedures:
  chr:
    rule: {type: chr, series: survey, months: 24, harvest_rate: {years: [2007]}, multiplier: 0.5, trigger: 600, limit: 450}
