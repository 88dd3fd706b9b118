# Usage: Rscript indicators-peer.R TABLE.csv
# Prints the seconds that mixmeta takes to fit four indicators, or nothing if it is not installed.
if (!suppressMessages(requireNamespace("mixmeta", quietly = TRUE))) quit()
table <- read.csv(commandArgs(TRUE)[1])
sampling <- with(table, cbind(
  y0_var, y0_y1_cov, y0_y2_cov, y0_y3_cov, y1_var, y1_y2_cov, y1_y3_cov, y2_var, y2_y3_cov, y3_var))
fit <- function() mixmeta::mixmeta(cbind(y0, y1, y2, y3) ~ x0 + x1 + x2 + x3, S = sampling, data = table)
cat(system.time(fit())[["elapsed"]], "\n")
