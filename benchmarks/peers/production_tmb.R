# Refits production_tmb.cpp as years are added, from the last optimum and with standard errors, as a closed loop would.
# Prints, for the observation-error and then the state-space model, the CPU milliseconds a refit and each replicate's last B/Bmsy.
# Usage: Rscript production_tmb.R SOURCE.cpp FOLDER FIRST_YEARS, where FOLDER has observation.csv and state-space.csv.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(TMB))
invisible(file.copy(arguments[1], arguments[2]))
setwd(arguments[2])
invisible(capture.output(compile("production_tmb.cpp", flags = "-O2")))
dyn.load(dynlib("production_tmb"))
first <- as.integer(arguments[3])

refit <- function(rows, last, random) {
  if (random) last$states <- c(last$states, rep(tail(c(log(700), last$states), 1), nrow(rows) - length(last$states)))
  model <- MakeADFun(list(landings = rows$catch, index = rows$index), last, DLL = "production_tmb", silent = TRUE,
                     random = if (random) "states", map = if (random) list() else list(log_process_sd = factor(NA)))
  found <- suppressWarnings(nlminb(model$par, model$fn, model$gr))
  list(values = model$env$parList(found$par), status = exp(sdreport(model)$value[["log_status"]]))
}

for (name in c("observation", "state-space")) {
  seconds <- 0
  count <- 0
  statuses <- c()
  table <- read.csv(paste0(name, ".csv"))
  for (rows in split(table, table$replicate)) {
    start <- list(log_r = log(0.4), log_k = log(1500), log_q = log(0.01), log_sd = log(0.2), log_process_sd = log(0.1), states = numeric(0))
    fit <- refit(rows[1:first, ], start, name == "state-space")
    time <- system.time(for (years in (first + 1):nrow(rows)) fit <- refit(rows[1:years, ], fit$values, name == "state-space"), gcFirst = FALSE)
    seconds <- seconds + sum(time[c("user.self", "sys.self")])
    count <- count + nrow(rows) - first
    statuses <- c(statuses, fit$status)
  }
  cat("result", 1000 * seconds / count, statuses, "\n")
}
