# The printed Skagerrak model in JAGS, for the first survey's residual and predictive p-value. Run from the repository root.
library(rjags)
data <- read.csv("scenarios/data/skagerrak.csv")
indices <- log(as.matrix(data[, 3:6]))
model <- "model {
  msy ~ dunif(1, 100); K ~ dunif(1, 665); P0 ~ dnorm(1.5, 25) T(0,); tp ~ dgamma(0.1, 0.1)
  lP[1] ~ dnorm(log(P0), tp)
  for (t in 2:N) {
    lP[t] ~ dnorm(log(max(0.001, exp(lP[t-1]) - C[t-1] / (K/2) + 2 * msy * exp(lP[t-1]) / (K/2) * (1 - exp(lP[t-1]) / 2))), tp)
  }
  for (j in 1:2) { lq[j] ~ dunif(-10, 1); tau[j] ~ dgamma(0.1, 0.1) }
  for (j in 3:4) { lq[j] ~ dnorm(-1.75, 11); tau[j] ~ dgamma(4, 0.1125) }
  for (i in 1:n) { e[i] <- lq[J[i]] + log(K/2) + lP[T[i]]; y[i] ~ dnorm(e[i], tau[J[i]]) }
  chance <- phi((y[k] - e[k]) * sqrt(tau[3]))
  residual <- e[k] - y[k]
}"
seen <- which(!is.na(indices), arr.ind = TRUE)
chain <- jags.model(
  textConnection(model),
  list(N = nrow(data), C = data$catch_kt, n = nrow(seen), J = seen[, 2], T = seen[, 1], y = indices[seen], k = which(seen[, 2] == 3)[1]),
  list(K = 160, msy = 14, lP = rep(0, nrow(data)), .RNG.name = "base::Mersenne-Twister", .RNG.seed = 1), quiet = TRUE)
update(chain, 5000, progress.bar = "none")
print(summary(coda.samples(chain, c("chance", "residual"), 60000, progress.bar = "none")))
