# The recipe for seabob-history.csv, which is SIMULATED: the Guyana reconstruction under an invented history of effort.
# The table is this run's yearly sums of `observed_catch`, and of `f` / q as the effort.
format: 1
name: A simulated history of the Guyana seabob fishery
seed: 1
replicates: 1
start: 1994-01
years: 25
operating_models:
  past:
    type: size_structured
    units: {biomass: kg of tails, effort: days at sea, catch_rate: kg a day}
    bins: {count: 30, width: 0.2}
    parameters:
      m_per_month: 0.2
      growth_k_per_month: 0.2
      linf_female: 32.32
      linf_male: 27.81
      growth_sd: 2
      weight_a: 0.0005246
      weight_b: 2.7
      maturity_l50: 15.5
      maturity_slope: 0.6
      steepness: 0.8
      r0: 1.0973e9
      q: 1.3184e-4
      recruitment_sd: 0.6
      recruitment_autocorrelation: 0.3
      start_f_per_month: 0.03
    selectivity:
      type: spline
      knots: [0, 0.8, 1.6, 3, 6]
      logits: [-5, -1.6, 1.6, 4, 4]
    fleet:
      effort_sd: 0.35
    observation: {catch_rate_sd: 0.1}
    events:   # effort as a multiple of the status quo
      - {from: 1994-01, to: 1994-12, multiply: {catchability: 0.15}}
      - {from: 1995-01, to: 1995-12, multiply: {catchability: 0.2}}
      - {from: 1996-01, to: 1996-12, multiply: {catchability: 0.3}}
      - {from: 1997-01, to: 1997-12, multiply: {catchability: 0.4}}
      - {from: 1998-01, to: 1998-12, multiply: {catchability: 0.5}}
      - {from: 1999-01, to: 1999-12, multiply: {catchability: 0.65}}
      - {from: 2000-01, to: 2000-12, multiply: {catchability: 0.8}}
      - {from: 2001-01, to: 2001-12, multiply: {catchability: 1}}
      - {from: 2002-01, to: 2002-12, multiply: {catchability: 1.2}}
      - {from: 2003-01, to: 2003-12, multiply: {catchability: 1.4}}
      - {from: 2004-01, to: 2004-12, multiply: {catchability: 1.6}}
      - {from: 2005-01, to: 2005-12, multiply: {catchability: 1.8}}
      - {from: 2006-01, to: 2006-12, multiply: {catchability: 1.9}}
      - {from: 2007-01, to: 2007-12, multiply: {catchability: 1.9}}
      - {from: 2008-01, to: 2008-12, multiply: {catchability: 1.7}}
      - {from: 2009-01, to: 2009-12, multiply: {catchability: 1.4}}
      - {from: 2010-01, to: 2010-12, multiply: {catchability: 1.1}}
      - {from: 2011-01, to: 2011-12, multiply: {catchability: 0.8}}
      - {from: 2012-01, to: 2012-12, multiply: {catchability: 0.7}}
      - {from: 2013-01, to: 2013-12, multiply: {catchability: 0.7}}
      - {from: 2014-01, to: 2014-12, multiply: {catchability: 0.8}}
      - {from: 2015-01, to: 2015-12, multiply: {catchability: 0.9}}
procedures:
  status_quo:
    rule: {type: constant_effort, effort: 1872.034}
