# Writes the simulated SPSS and Stata files in this folder, and what haven reads from each. Run here: Rscript write.R
library(haven)
set.seed(1)
n <- 20
scale <- c("Strongly agree" = 1, "Agree" = 2, "Disagree" = 3, "Strongly disagree" = 4)
codes <- c(1:4, sample(1:4, n - 6, replace = TRUE), NA, NA)
base <- data.frame(
  interview_date = as.Date("2024-01-01") + 7 * (0:(n - 1) %/% 5),
  whole = c(-120L, 100L, 32740L, NA, sample(-5:300, n - 4)),
  fraction = c(NA, -0.35, 1e10, round(rnorm(n - 3), 3)),
  town = sample(c("Zürich", "Besançon by the river", ""), n, replace = TRUE)
)
remark <- function(size) c(strrep("0123456789é", size), rep(c("short", ""), length.out = n - 1))
moment <- as.POSIXct("2024-01-01 10:11:12", tz = "UTC") + 3600 * (1:n)

spss <- cbind(base, moment, remark = remark(50))
spss$answer <- labelled_spss(replace(codes, n - 1:0, c(98, 9)), c(scale, "Pass" = 9, "Gone" = 98), na_values = 9, na_range = c(90, 99))
spss$mode <- labelled_spss(rep(c("w", "p", "x", "w"), n / 4), c(Web = "w", Phone = "p"), na_values = "x")
write_sav(spss, "plain.sav", compress = "none")
write_sav(spss, "bytecode.sav", compress = "byte")
write_sav(spss, "zlib.zsav", compress = "zsav")

stata <- cbind(base, moment)
stata$answer <- labelled(replace(codes, n - 1:0, tagged_na("a", "z")), c(scale, "Pass" = tagged_na("a")))
for (version in c(8, 12)) write_dta(stata, sprintf("stata-%d.dta", version), version = version)
for (version in 13:15) write_dta(cbind(stata, remark = remark(200)), sprintf("stata-%d.dta", version), version = version)
old <- cbind(base[1:3], answer = factor(names(scale)[codes], names(scale)))
names(old)[1] <- "date"
for (version in 6:7) foreign::write.dta(old, sprintf("stata-%d.dta", version), version = version)

# Stata's own units of time: each of these is the start of April 2024, or the period that holds it.
units <- c(tm = 771, tq = 257, th = 128, tw = 3341, ty = 2024)
write_dta(as.data.frame(Map(function(value, unit) structure(value, format.stata = paste0("%", unit)), units, names(units))), "units.stata")

cells <- function(column) {
  if (inherits(column, c("Date", "POSIXct"))) return(format(column, "%Y-%m-%dT%H:%M:%S.000Z", tz = "UTC"))
  ifelse(is.na(column), "", as.character(as_factor(column)))
}
for (file in dir(pattern = "sav$|dta$")) {
  read <- if (grepl("sav$", file)) read_sav(file) else if (file == "stata-6.dta") foreign::read.dta(file) else read_dta(file, encoding = "UTF-8")
  table <- as.data.frame(lapply(read, function(column) if (is.numeric(column) && !is.labelled(column)) column else cells(column)))
  write.table(table, paste0(file, ".tsv"), sep = "\t", quote = FALSE, na = "", row.names = FALSE)
}
