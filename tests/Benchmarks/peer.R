# Usage: Rscript peer.R PACKAGE TABLE.csv
# Prints the seconds that an R package takes for the benchmark's fit, or nothing if it is not installed.
arguments <- commandArgs(TRUE)
if (!suppressMessages(requireNamespace(arguments[1], quietly = TRUE))) quit()
table <- read.csv(arguments[2])
fit <- switch(arguments[1],
  sae = function() sae::mseFH(y ~ x1 + x2 + x3 + x4 + x5, v, data = table),
  metafor = function() metafor::blup(metafor::rma(y, v, mods = ~ x1 + x2 + x3 + x4 + x5, data = table)),
  mixmeta = function() mixmeta::mixmeta(cbind(yA, yB) ~ x1 + x2 + x3 + x4 + x5, S = cbind(v, 0, v2), data = table))
seconds <- system.time(fit())[["elapsed"]]
if (seconds < 15) seconds <- median(replicate(3, system.time(fit())[["elapsed"]]))
cat(seconds, "\n")
