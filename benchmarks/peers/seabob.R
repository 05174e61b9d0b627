# Evaluates seabob.stan at some points, and times its gradient.
# Usage: Rscript seabob.R MODEL.stan INPUT.json, where the input holds `data` and `points`.
suppressMessages(library(rstan))
arguments <- commandArgs(trailingOnly = TRUE)
input <- jsonlite::fromJSON(arguments[2], simplifyDataFrame = FALSE)

# Debian keeps Boost with the system's headers, and not in R's BH package.
model <- stan_model(arguments[1], boost_lib = if (dir.exists("/usr/include/boost")) "/usr/include")
evaluator <- function(with_priors) suppressMessages(sampling(model, c(input$data, with_priors = with_priors), chains = 0))
likelihood <- evaluator(0)
posterior <- evaluator(1)
points <- lapply(input$points, function(point) unconstrain_pars(posterior, point))
densities <- function(fit) sapply(points, function(point) log_prob(fit, point, adjust_transform = FALSE, gradient = TRUE))

calls <- 200
seconds <- replicate(5, sum(system.time(for (call in seq_len(calls)) grad_log_prob(posterior, points[[1]]))[1:2]) / calls)
cat("RESULT", sprintf("%.17g", c(median(seconds), densities(likelihood), densities(posterior))), "\n")
