# The recipe for the SIMULATED data in age-structured*.csv: Rscript age-structured.R
# The stock is invented. It is fished harder until 2010, and then less. Numbers are in thousands and weights in kg.
set.seed(1)
years <- 1997:2026
ages <- 1:7
m <- c(0.6, 0.35, 0.25, 0.2, 0.2, 0.2, 0.2)
maturity <- c(0, 0.2, 0.7, 1, 1, 1, 1)
usual_weight <- c(0.12, 0.45, 0.95, 1.6, 2.3, 3, 3.9)
selectivity <- c(0.12, 0.55, 0.95, 1.05, 1, 0.9, 0.9)
mean_f <- approx(c(1997, 2010, 2018, 2026), c(0.35, 0.75, 0.4, 0.33), years)$y
noise <- function(sd, count = 7) exp(rnorm(count, 0, sd))

numbers <- 60000 * exp(-cumsum(c(0, head(m + 0.35 * selectivity, -1)))) * c(noise(0.4, 6), 2)
drift <- rep(1, 7)
data <- indices <- truth <- NULL
for (place in seq_along(years)) {
  drift <- drift * noise(0.04, 6)[c(1:6, 6)]
  f <- mean_f[place] * noise(0.08, 1) * selectivity * drift
  z <- f + m
  weight <- usual_weight * noise(0.05)
  ssb <- sum(numbers * maturity * weight)
  rows <- data.frame(
    year = years[place], age = ages,
    catch = numbers * f / z * (1 - exp(-z)) * noise(c(0.35, rep(0.15, 6))),
    spring = c(0.002, 0.006, 0.008, 0.008, 0.008, NA, NA) * numbers * exp(-z / 6) * noise(0.3),
    autumn = c(0.005, 0.007, 0.006, 0.005, NA, NA, NA) * numbers * exp(-z * 0.75) * noise(0.35),
    catch_weight = weight * c(1.9, 1.45, 1.25, 1.15, 1.1, 1.05, 1), stock_weight = weight, maturity = maturity, m_per_year = m)
  index <- data.frame(year = years[place], acoustic = 0.6 * sum(numbers * weight * exp(-z / 3)) * noise(0.2, 1))
  if (years[place] < 2005) rows$autumn <- NA
  if (years[place] == 2026) rows[c("catch", "autumn")] <- NA
  data <- rbind(data, rows)
  indices <- rbind(indices, index)
  truth <- rbind(truth, data.frame(year = years[place], ssb = ssb, f = mean(f[3:5]), recruits = numbers[1]))
  survivors <- numbers * exp(-z)
  numbers <- c(60000 * min(1, ssb / 30000) * noise(0.5, 1), c(survivors[1:5], sum(survivors[6:7])) * noise(0.1, 6))
}

save <- function(table, name) write.csv(signif(table, 4), name, row.names = FALSE, quote = FALSE, na = "")
save(data, "age-structured.csv")
save(indices, "age-structured-indices.csv")
save(truth, "age-structured-truth.csv")
