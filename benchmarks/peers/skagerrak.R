# The Skagerrak model in Stan or JAGS. Prints the CPU seconds of warm-up and sampling (without compiling), and writes the draws,
# chain after chain, so that one routine measures every program's effective sizes.
# Usage: Rscript skagerrak.R stan|jags DATA.csv MODEL_FOLDER DRAWS.csv
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[2])
indices <- as.matrix(table[, 3:6])
seen <- which(!is.na(indices), arr.ind = TRUE)
data <- list(years = nrow(table), landings = table$catch_kt, points = nrow(seen), year = unname(seen[, 1]), series = unname(seen[, 2]), observed = indices[seen])
cpu <- function(time) sum(time[c("user.self", "sys.self")])

if (arguments[1] == "stan") {
  suppressMessages(library(rstan))
  boost <- if (dir.exists(system.file("include", package = "BH"))) NULL else "/usr/include"
  model <- stan_model(file.path(arguments[3], "skagerrak.stan"), boost_lib = boost)
  time <- system.time(fit <- suppressWarnings(
    sampling(model, data, chains = 4, cores = 1, warmup = 1000, iter = 5000, thin = 4, seed = 1, refresh = 0, control = list(adapt_delta = 0.95))))
  draws <- as.matrix(fit)
  draws <- draws[, colnames(draws) != "lp__"]
} else {
  suppressMessages(library(rjags))
  starts <- lapply(1:4, function(chain) list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = chain, k = 100 + 50 * chain, msy = 15))
  data$observed <- log(data$observed)
  time <- system.time({
    model <- jags.model(file.path(arguments[3], "skagerrak.jags"), data, starts, n.chains = 4, n.adapt = 2000, quiet = TRUE)
    chains <- coda.samples(model, c("msy", "k", "initial", "log_q", "precision", "log_status"), 20000, thin = 20, progress.bar = "none")
  })
  draws <- do.call(rbind, chains)
}

write.csv(draws, arguments[4], row.names = FALSE)
cat(cpu(time), "\n")
