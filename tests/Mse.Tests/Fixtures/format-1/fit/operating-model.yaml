type: production
start: 2013-01
draws:
  file: draws.parquet
past: {ssb_ratio: b_bmsy, f_ratio: f_fmsy, ssb: ssb, catch: catch}
observation:
  history: fitted-history.csv
  series:
    "cpue_dk": {measures: biomass, month: 1}
