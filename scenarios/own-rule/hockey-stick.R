# A hockey-stick rule in R. Mse sends one JSON line for each decision, and waits for one line back.
library(jsonlite)

decide <- function(replicate, settings) {
  estimate <- replicate$estimate
  status <- estimate$ssb_ratio
  zone <- if (status < settings$limit) "limit" else if (status < settings$trigger) "trigger" else "target"
  share <- min(1, max(0, (status - settings$limit) / (settings$trigger - settings$limit)))
  f <- share * estimate$reference_f_per_year
  # Mse's forecast turns this F into a catch. It is written out in full, since toJSON rounds numbers.
  list(f_per_year = structure(sprintf("%.17g", f), class = "json"), zone = zone)
}

input <- file("stdin", open = "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  request <- parse_json(line)
  advice <- lapply(request$replicates, decide, request$settings)
  writeLines(toJSON(list(advice = advice), auto_unbox = TRUE, json_verbatim = TRUE))
  flush(stdout())
}
