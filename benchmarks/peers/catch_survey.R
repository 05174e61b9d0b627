# Rscript catch_survey.R MODEL.cpp DATA.csv FIRST_YEARS SCRATCH
# Refits each history as it grows by a year, from the last optimum and with standard errors, as a closed loop must.
# Prints the CPU seconds a refit, the same without taping and standard errors, and then each refit's status.
suppressMessages(library(TMB))
arguments <- commandArgs(TRUE)
histories <- read.csv(arguments[2])
first_years <- as.integer(arguments[3])
invisible(file.copy(arguments[1], arguments[4]))
setwd(arguments[4])
if (!file.exists(dynlib("catch_survey"))) invisible(compile("catch_survey.cpp", flags = "-O2", silent = TRUE))
dyn.load(dynlib("catch_survey"))

cpu <- function() sum(proc.time()[1:2])
whole <- optimising <- 0
status <- c()
for (history in split(histories, histories$history)) {
  start <- list(log_q = 0, log_post_recruits = log(history$post_recruits[1]), log_recruits = c(), log_f = c())
  for (years in first_years:nrow(history)) {
    began <- cpu()
    rows <- history[1:years, ]
    new <- (length(start$log_f) + 1):years
    start$log_recruits <- c(start$log_recruits, log(rows$recruits[new] / 0.9) - start$log_q)
    start$log_f <- c(start$log_f, rep(log(0.3), length(new)))
    model <- MakeADFun(list(
      landed = rows$catch, recruit_index = rows$recruits, post_recruit_index = rows$post_recruits, m = 0.5, recruit_catchability = 0.9,
      catch_sd = sqrt(log(1 + 0.05^2)), survey_sd = sqrt(log(1 + 0.2^2)), reference_years = 10), start, DLL = "catch_survey", silent = TRUE)
    taped <- cpu()
    optimum <- nlminb(model$par, model$fn, model$gr, control = list(iter.max = 1000, eval.max = 2000))
    found <- cpu()
    report <- sdreport(model, optimum$par)
    start <- model$env$parList(optimum$par)
    if (years == first_years) next
    whole <- whole + cpu() - began
    optimising <- optimising + found - taped
    status <- c(status, exp(report$value))
  }
}
cat("\nRESULT", whole / length(status), optimising / length(status), sprintf("%.10g", status), "\n")
