# Rscript state_space.R MODEL.cpp SCRATCH, where the benchmark has written observations.csv, years.csv and parameters.csv.
# Prints the CPU seconds of a cold fit with errors, those of a refit from the optimum of a year less, the objective and the last SSB.
suppressMessages(library(TMB))
arguments <- commandArgs(TRUE)
invisible(file.copy(arguments[1], arguments[2]))
setwd(arguments[2])
if (!file.exists(dynlib("state_space"))) invisible(compile("state_space.cpp", flags = "-O2", silent = TRUE))
dyn.load(dynlib("state_space"))
seen <- read.csv("observations.csv")
known <- read.csv("years.csv")
parameters <- read.csv("parameters.csv")
ages <- length(unique(known$age))
years <- nrow(known) / ages
by_age <- function(column, count) matrix(known[[column]], ncol = ages, byrow = TRUE)[1:count, ]

fit <- function(rows, count, start) {
  data <- c(as.list(rows), list(
    m = by_age("m", count), maturity = by_age("maturity", count), weight = by_age("weight", count), f_sd_place = known$f_sd_place[1:ages],
    numbers_sd_place = known$numbers_sd_place[1:ages], correlation_place = which(parameters$name == "f_correlation") - 1))
  model <- MakeADFun(data, start, random = c("log_numbers", "log_f"), DLL = "state_space", silent = TRUE)
  optimum <- nlminb(model$par, model$fn, model$gr, control = list(iter.max = 1000, eval.max = 2000))
  list(model = model, optimum = optimum, values = model$env$parList(optimum$par, model$env$last.par.best))
}
cold_start <- function(count) list(theta = parameters$start, log_numbers = by_age("log_numbers", count), log_f = by_age("log_f", count))
cpu <- function(work) sum(system.time(work)[1:2])

earlier <- fit(seen[seen$is_new == 0, ], years - 1, cold_start(years - 1))$values
longer <- list(theta = earlier$theta, log_numbers = earlier$log_numbers[c(1:(years - 1), years - 1), ], log_f = earlier$log_f[c(1:(years - 1), years - 1), ])
warm <- median(replicate(3, cpu(fit(seen, years, longer))))
whole <- report <- NULL
cold <- median(replicate(3, cpu({
  whole <<- fit(seen, years, cold_start(years))
  report <<- sdreport(whole$model, whole$optimum$par)
})))
cat("\nRESULT", cold, warm, sprintf("%.10g", c(whole$optimum$objective, exp(tail(report$value, 1)))), "\n")
