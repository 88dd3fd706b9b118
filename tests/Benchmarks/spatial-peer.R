# Usage: Rscript spatial-peer.R TABLE.csv NEIGHBORS.csv
# Prints the seconds that sae takes for a SAR fit with its MSE, or nothing if it is not installed.
if (!suppressMessages(requireNamespace("sae", quietly = TRUE))) quit()
arguments <- commandArgs(TRUE)
table <- read.csv(arguments[1])
pairs <- read.csv(arguments[2])
links <- matrix(0, nrow(table), nrow(table))
links[cbind(match(pairs$Area, table$Area), match(pairs$Neighbor, table$Area))] <- 1
weights <- links / rowSums(links)
seconds <- system.time(sae::mseSFH(y ~ x1 + x2 + x3 + x4 + x5, v, weights, data = table))[["elapsed"]]
cat(seconds, "\n")
