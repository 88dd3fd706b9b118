# Writes the metafor-mixed-*.csv files beside it, from the samples of energy bills. metafor works with full matrices.
# Run from the project's root: Rscript tests/SaeTools.Engine.Tests/Expected/make-mixed.R
suppressMessages(library(metafor))
save <- function(table, name) {
  write.csv(table, file.path("tests/SaeTools.Engine.Tests/Expected", name), row.names = FALSE, quote = FALSE)
}

# Bills in hundreds suit metafor's absolute tolerances.
unit <- 100
sampled <- function(table) {
  table <- subset(table, !is.na(energy))
  transform(table, y = energy / unit, se = energy_se / unit, place = district, lasting = district)
}
energy <- read.csv("samples/energy.csv")
one_year <- sampled(energy)
# Full matrices are slow, so later rows count as unsampled.
years <- sampled(head(read.csv("samples/energy-years.csv"), 200))

pairs <- as.matrix(read.csv("samples/neighbors.csv"))
links <- matrix(0, nrow(energy), nrow(energy), dimnames = list(energy$district, energy$district))
links[rbind(pairs, pairs[, 2:1])] <- 1

# The map is connected, so the Laplacian's only null vector is the constant.
constant <- matrix(1 / nrow(links), nrow(links), ncol(links))
smooth <- solve(diag(rowSums(links)) - links + constant) - constant
smooth <- (smooth + t(smooth)) / 2 / exp(mean(log(diag(smooth))))
autoregression <- function(rho) {
  covariance <- solve(crossprod(diag(nrow(links)) - rho * links / rowSums(links)))
  (covariance + t(covariance)) / 2
}

fit <- function(data, random, method = "REML", errors = diag(data$se^2), ...) {
  model <- rma.mv(y, errors, mods = ~ education + age65, random = random, data = data, method = method,
                  Rscale = FALSE, control = list(optimizer = "bobyqa", rhobeg = 0.5, rhoend = 1e-8), ...)
  model$estimates <- data$y - drop(errors %*% solve(model$M, resid(model)))
  model
}
among <- function(data, covariance) list(place = covariance[unique(data$place), unique(data$place)])
bym <- function(method) fit(one_year, list(~ 1 | district, ~ 1 | place), method, R = among(one_year, smooth))
sar_at <- function(rho) fit(one_year, ~ 1 | place, R = among(one_year, autoregression(rho)))
rho <- optimize(function(rho) logLik(sar_at(rho)), c(0, 0.99), maximum = TRUE, tol = 1e-6)$maximum
same_area <- outer(years$district, years$district, "==")
rotating <- same_area * outer(years$se, years$se) * 0.3^abs(outer(years$year, years$year, "-"))
over_time <- list(~ 1 | lasting, ~ year | district)

fits <- list(
  groups = fit(one_year, list(~ 1 | district, ~ 1 | region)),
  bym = bym("REML"),
  bym_ml = bym("ML"),
  sar = sar_at(rho),
  periods = fit(years, over_time, errors = rotating, struct = "AR"),
  space_time = fit(years, c(over_time, ~ 1 | place), struct = "AR", R = among(years, smooth))
)
variances <- list(
  groups = c("(Variance)", "(Variance region)"),
  bym = c("(Variance)", "(SpatialVariance)"),
  bym_ml = c("(Variance)", "(SpatialVariance)"),
  sar = "(SpatialVariance)",
  periods = "(Variance)",
  space_time = c("(Variance)", "(SpatialVariance)")
)

parameters <- function(name) {
  model <- fits[[name]]
  others <- setNames(unit^2 * model$sigma2, variances[[name]])
  if (model$withG) others <- c(others, "(PeriodVariance)" = unit^2 * model$tau2, "(Autocorrelation)" = model$rho)
  if (name == "sar") others <- c(others, "(SpatialCorrelation)" = rho)
  data.frame(Model = name, Term = c("(Intercept)", "education", "age65", names(others)),
             Estimate = c(unit * model$beta, others), se = c(unit * model$se, NA * others))
}
# Those of the first thirty direct estimates.
estimates <- lapply(fits, function(model) unit * head(model$estimates, 30))
save(do.call(rbind, lapply(names(fits), parameters)), "metafor-mixed-parameters.csv")
save(data.frame(estimates), "metafor-mixed-estimates.csv")
