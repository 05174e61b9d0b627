# yaml-language-server: $schema=../schemas/scenario.schema.json
format: 1
name: An invented bottom fish with two fleets
description: >
  Every value here is invented, to show how a stock is described by its life history. Do not set a quota from it.
  Trawlers fish the nursery all year and discard small fish. Longliners fish the adults offshore, from May to October.
start: 2027-01
years: 25
replicates: 300
periods: {long: {from: 2037, to: 2051}}
objectives:
  maximise: "mean_landings[long]"
  limits:
    "risk_worst_year[long]": {max: 0.05}
    aav: {max: 0.15}

operating_models:
  base:
    label: Base case
    type: age_structured
    ages: {from: 1, to: 20}
    sexes: 2
    seasons: [3, 3, 3, 3]
    spawning_month: 4
    areas: {inshore: 0.9, offshore: 0.1}          # shares of the recruits
    movement:
      - {from: inshore, to: offshore, share: 0.25}
      - {from: offshore, to: inshore, share: 0.05}
    recruitment: {type: beverton_holt}
    parameters:                                    # cm, kg and thousands of fish, so biomass is in tonnes
      linf: 95
      linf_male: 80
      growth_k_per_year: 0.18
      t0: -0.3
      weight_a: 0.00001
      weight_b: 3
      m_per_year: {dist: lognormal, median: 0.2, sdlog: 0.1}
      maturity_l50: 50
      maturity_slope: 0.2
      r0: 20000
      steepness: 0.75
      recruitment_sd: 0.5
      recruitment_autocorrelation: 0.3
      start_depletion: {dist: uniform, min: 0.15, max: 0.3}
    fleets:
      trawl:
        area: inshore
        share: 0.6
        selectivity: {type: logistic, by: length, midpoint: 30, slope: 0.25}
        retention: {type: logistic, by: length, midpoint: 33, slope: 0.5}
        discard_mortality: 0.6
        q: 0.00002
        implementation_sd: 0.1
      longline:
        area: offshore
        share: 0.4
        monthly_pattern: [0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0]
        selectivity: {type: logistic, by: length, midpoint: 55, slope: 0.2}
        discard_mortality: 0.2
        q: 0.00005
    observation:
      series:
        survey: {measures: weight, month: 9, sd: 0.2, delay: 1}
    units: {biomass: tonnes, effort: days, catch_rate: tonnes a day}
  poor_recruitment:
    label: Poor recruitment
    extends: base
    role: robustness
    events: [{from: 2030-01, to: 2035-12, multiply: {recruitment: 0.5}}]

procedures:
  assessed: &assessed
    label: Assessed
    estimator: {type: shortcut, sd: 0.15, autocorrelation: 0.5}
    rule: {type: hockey_stick, f_ratio: 0.85, trigger: 1, limit: 0.2}
    lag: 4
    initial: {times_msy: 0.9}
    limits: {max_increase: 0.2, max_decrease: 0.2, lifted_under_limit: true}
  more_for_longliners:
    label: More for longliners
    <<: *assessed
    allocation: {longline: 0.65}
  minimum_size:
    label: Minimum size
    <<: *assessed
    quota: landings
    limits: {max_increase: 0.2, max_decrease: 0.2, lifted_under_limit: true, minimum_size: 42}
  survey_rule:
    label: Survey rule
    rule: {type: index_target, control: catch_per_year, series: survey, months: 36, target: {times_msy: 1.2}, at_target: {times_msy: 0.95}}
    lag: 3
