# Usage: Rscript peers.R FREQUENCY HORIZON ORIGINS < series.csv > forecasts.csv
# The input has a step and the shares on each row. The output has peer, origin (a row number from 0), ahead and shares.
suppressMessages(library(forecast))

arguments <- as.integer(commandArgs(trailingOnly = TRUE))
frequency <- arguments[1]
horizon <- arguments[2]
table <- as.matrix(read.csv(file("stdin"), header = FALSE))
steps <- table[, 1]
shares <- table[, -1]
origins <- (nrow(table) - arguments[3]):(nrow(table) - 1)

# Models are chosen and fitted at every sixth origin, and run on through the five after it.
refit_every <- 6
# Added to each share, as a log-ratio cannot take 0.
pad <- 0.002

padded <- log(shares + pad)
peers <- list(
  arima = list(
    values = padded - rowMeans(padded),
    fit = function(y) auto.arima(y, approximation = TRUE),
    update = function(y, model) Arima(y, model = model),
    to_shares = function(x) exp(x) / sum(exp(x)) * (1 + pad * length(x)) - pad
  ),
  ets = list(
    values = shares,
    fit = function(y) ets(y, additive.only = TRUE),
    update = function(y, model) ets(y, model = model, use.initial.values = TRUE),
    to_shares = identity
  )
)

# The history up to an origin, with its gaps bridged by straight lines.
history <- function(values, origin) {
  ts(approx(steps[1:origin], values[1:origin], steps[1]:steps[origin])$y, frequency = frequency)
}

for (name in names(peers)) {
  peer <- peers[[name]]
  models <- list()
  for (origin in origins) {
    paths <- sapply(seq_len(ncol(shares)), function(level) {
      y <- history(peer$values[, level], origin)
      is_due <- (origin - origins[1]) %% refit_every == 0
      models[[level]] <<- if (is_due) peer$fit(y) else peer$update(y, models[[level]])
      as.numeric(forecast(models[[level]], h = horizon)$mean)
    })
    for (ahead in 1:horizon) {
      forecast <- pmax(peer$to_shares(paths[ahead, ]), 0)
      cat(name, origin - 1, ahead, forecast / sum(forecast), sep = ",")
      cat("\n")
    }
  }
}
