format: 1
type: production
method: maximum_likelihood
data: yearly.csv
parameters: {k: 1000, r: 0.48}
indices: {survey: {sd: 0.1}}
sensitivities:
  small: {parameters: {k: 900}}
