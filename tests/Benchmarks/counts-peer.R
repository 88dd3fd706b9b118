# Usage: Rscript counts-peer.R COUNTS.csv NEIGHBORS.csv
# Prints the seconds that TMB takes for the Poisson BYM model with its errors, or nothing if it is not installed.
# Compiling the template is not counted.
if (!suppressMessages(requireNamespace("TMB", quietly = TRUE))) quit()
arguments <- commandArgs(TRUE)
counts <- read.csv(arguments[1])
pairs <- read.csv(arguments[2])

setwd(tempdir())
writeLines(con = "bym.cpp", "
#include <TMB.hpp>
template <class Type> Type objective_function<Type>::operator()() {
    DATA_VECTOR(deaths); DATA_VECTOR(population); DATA_VECTOR(x1); DATA_SPARSE_MATRIX(precision);
    PARAMETER(intercept); PARAMETER(slope); PARAMETER(logOwn); PARAMETER(logSmooth);
    PARAMETER_VECTOR(smooth); PARAMETER_VECTOR(eta);
    vector<Type> pull = precision * smooth;
    vector<Type> expected = intercept + slope * x1 + exp(logSmooth) * smooth;
    vector<Type> means = population * exp(eta);
    return (smooth * pull).sum() / 2 - dnorm(eta, expected, exp(logOwn), true).sum() - dpois(deaths, means, true).sum();
}")
invisible(capture.output(TMB::compile("bym.cpp", "-O2 -w")))
dyn.load(TMB::dynlib("bym"))

areas <- nrow(counts)
links <- Matrix::sparseMatrix(match(pairs$Area, counts$Area), match(pairs$Neighbor, counts$Area), x = 1)
precision <- as(Matrix::Diagonal(areas, Matrix::rowSums(links) + 1e-4) - links, "generalMatrix")
overall <- log(sum(counts$deaths) / sum(counts$population))
start <- list(intercept = overall, slope = 0, logOwn = -1, logSmooth = -1, smooth = numeric(areas))
start$eta <- rep(overall, areas)
data <- c(counts[c("deaths", "population", "x1")], precision = precision)
fit <- function() {
  model <- TMB::MakeADFun(data, start, random = c("smooth", "eta"), DLL = "bym", silent = TRUE)
  stopifnot(nlminb(model$par, model$fn, model$gr)$convergence == 0)
  TMB::sdreport(model)
}
cat(median(replicate(3, system.time(fit())[["elapsed"]])), "\n")
