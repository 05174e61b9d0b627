# Writes gulf-of-maine-history.csv and gulf-of-maine-2013.csv. Run it from this folder.
# SAW 58 prints no survey series, so these are SIMULATED from its estimated stock, with its catchabilities and assumed CVs.
set.seed(58)
stock <- read.csv("gulf-of-maine-estimates.csv", comment.char = "#")
noisy <- function(expected, cv) signif(expected * exp(rnorm(length(expected), 0, sqrt(log(1 + cv^2)))), 4)

# Catches after the 2006 season are not printed either. They follow from the estimates by Baranov's equation.
f <- exp(stock$log_f)
implied <- round(f / (f + stock$m) * stock$numbers * (1 - exp(-f - stock$m)))
numbers <- ifelse(is.na(stock$catch_numbers), implied, stock$catch_numbers)
catch_weight <- ifelse(is.na(stock$catch_weight), 11, stock$catch_weight)

history <- data.frame(
  year = stock$year,
  catch = round(numbers * catch_weight),
  catch_numbers = numbers,
  summer_recruits = noisy(0.53 * stock$recruits, 0.2),
  summer_post_recruits = noisy(0.53 * stock$post_recruits, 0.2),
  autumn = noisy(0.15 * stock$numbers, 0.35),
  predation = round(stock$m / mean(stock$m), 3),
  stock_weight = round(1000 * stock$biomass / stock$numbers, 2),
  catch_weight = catch_weight)

save <- function(table, path) writeLines(c(
  "# The surveys are SIMULATED by gulf-of-maine-history.R. Catch is in t, numbers in millions and weights in g.",
  capture.output(write.csv(table, row.names = FALSE, quote = FALSE))), path)
save(history[history$year < 2013, ], "gulf-of-maine-history.csv")
save(cbind(month = "2013-01", history[history$year == 2013, c("catch", "summer_recruits", "summer_post_recruits", "autumn", "predation")]),
  "gulf-of-maine-2013.csv")
