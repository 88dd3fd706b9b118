# Writes the survey-*.csv files beside it, from samples/survey.csv, with R's survey package.
# Run from the project's root: Rscript tests/SaeTools.Engine.Tests/Expected/make-survey.R
suppressMessages(library(survey))
options(survey.replicates.mse = TRUE)
set.seed(1)
save <- function(table, name) {
  write.csv(table, file.path("tests/SaeTools.Engine.Tests/Expected", name), row.names = FALSE, quote = FALSE, na = "")
}

# SurveyOracle.cs derives the same columns.
records <- read.csv("samples/survey.csv")
records$persons <- 1 + records$id %% 4
records$clusters <- 40 + 5 * nchar(records$region) + ave(records$cluster, records$region, FUN = function(c) {
  length(unique(c))
})
records$fraction <- pmin(1, nchar(records$region) / 8)
records$group <- 1 + records$cluster %% 14

# Each replicate multiplies the weights of 14 groups of clusters by a factor of its own.
groups <- data.frame(group = 1:14, pair = (0:13) %/% 2, one = 1)
paired <- svydesign(~group, strata = ~pair, weights = ~one, data = groups)
unpaired <- svydesign(~group, weights = ~one, data = groups)
factors_of <- function(design, ...) as.matrix(weights(as.svrepdesign(design, ...), "analysis"))
signs <- 2 * hadamard(15) - 1
factors <- lapply(FUN = round, digits = 6, X = list(
  SDR = 1 + (signs[2:15, ] - signs[3:16, ]) / 2^1.5,
  BRR = factors_of(paired, type = "BRR"),
  Fay = factors_of(paired, type = "Fay", fay.rho = 0.3),
  JK1 = factors_of(unpaired, type = "JK1"),
  Bootstrap = factors_of(unpaired, type = "subbootstrap", replicates = 20)
))
save(data.frame(group = 1:14, lapply(factors, unname)), "survey-factors.csv")

replicated <- function(method, type, ...) {
  weights <- records$w * factors[[method]][records$group, ]
  svrepdesign(data = records, weights = ~w, repweights = weights, type = type, combined.weights = TRUE, ...)
}
clustered <- function(...) svydesign(~cluster, strata = ~region, weights = ~w, data = records, nest = TRUE, ...)
designs <- suppressWarnings(list(
  Clusters = clustered(),
  Counts = clustered(fpc = ~clusters),
  Fractions = clustered(fpc = ~fraction),
  SDR = replicated("SDR", "successive-difference"),
  BRR = replicated("BRR", "BRR"),
  Fay = replicated("Fay", "Fay", rho = 0.3),
  JK1 = replicated("JK1", "JK1", scale = 13 / 14),
  Bootstrap = replicated("Bootstrap", "bootstrap")
))

# The areas are those with and without a graduate, which cut across strata and clusters.
of_area <- function(design) {
  both <- svymean(~ income + poor, design, deff = "replace")
  # A real survey's replicates have full rank, so that this is R's default. Those of 14 groups do not.
  df <- if (inherits(design, "svyrep.design")) ncol(design$repweights) - 1 else degf(design)
  statistics <- list(
    total = svytotal(~income, design, deff = "replace"),
    ratio = svyratio(~income, ~persons, design),
    old = svytotal(~income, subset(design, age65 == 1)),
    median = svyquantile(~income, design, 0.5, df = df),
    quartile = svyquantile(~income, design, 0.25, df = df)
  )
  estimates <- sapply(statistics, function(statistic) unname(coef(statistic)))
  variances <- sapply(statistics, function(statistic) unname(SE(statistic))^2)
  c(
    mean = coef(both)[[1]], mean_var = vcov(both)[1, 1], cov = vcov(both)[1, 2], mean_deff = deff(both)[[1]],
    estimates, setNames(variances, paste0(names(variances), "_var")), total_deff = deff(statistics$total)[[1]]
  )
}
direct <- lapply(names(designs), function(name) {
  areas <- sapply(0:1, function(level) of_area(subset(designs[[name]], education == level)))
  data.frame(design = name, Area = 0:1, t(areas))
})
save(do.call(rbind, direct), "survey-direct.csv")

# The regression, and the two variances of the first region's full synthetic MSE, at 30% graduates.
synthetic <- lapply(names(designs), function(name) {
  design <- update(designs[[name]], inside = as.numeric(region == "East"))
  fit <- svyglm(income ~ education, design)
  totals <- svytotal(~ inside + I(inside * income) + I(1 - education) + I((1 - education) * income) + education +
    I(education * income), design, return.replicates = TRUE)
  sums <- setNames(coef(totals), letters[1:6])
  gap <- function(t) 0.7 * t[4] / t[3] + 0.3 * t[6] / t[5] - t[2] / t[1]
  if (inherits(design, "svyrep.design")) {
    gap_var <- design$scale * sum((apply(totals$replicates, 1, gap) - gap(sums))^2)
  } else {
    slope <- attr(eval(deriv(~ 0.7 * d / c + 0.3 * f / e - b / a, letters[1:6]), as.list(sums)), "gradient")
    gap_var <- drop(slope %*% vcov(totals) %*% t(slope))
  }
  data.frame(
    design = name, intercept_se = SE(fit)[[1]], slope_se = SE(fit)[[2]], gap = gap(sums)[[1]], gap_var = gap_var,
    synthetic_var = drop(c(1, 0.3) %*% vcov(fit) %*% c(1, 0.3))
  )
})
save(do.call(rbind, synthetic), "survey-synthetic.csv")
