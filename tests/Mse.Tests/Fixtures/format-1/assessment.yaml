format: 1
name: Format 1 fit
type: production
method: posterior_mode
data: skagerrak.csv
catch: catch_kt
years: {from: 2000, to: 2012}
parameters:
  r: {dist: lognormal, median: 0.4, cv: 0.4}
  k: {dist: lognormal, median: 160, cv: 0.5}
  initial_b_k: 0.6
  process_sd: 0.2
indices:
  cpue_dk: {q: estimate, sd: 0.15}
optimiser: {draws: 40}
diagnostics: {peels: 0, profiles: []}
