# Writes the metafor-*.csv files beside it, from samples/districts.csv.
# Run from the project's root: Rscript tests/SaeTools.Engine.Tests/Expected/make-expected.R
suppressMessages(library(metafor))
save <- function(table, name) {
  write.csv(table, file.path("tests/SaeTools.Engine.Tests/Expected", name), row.names = FALSE, quote = FALSE)
}
districts <- read.csv("samples/districts.csv")
methods <- c(REML = "REML", ML = "ML", Moment = "PM")

# Incomes in thousands and rents in tens suit metafor's absolute tolerances.
sampled <- subset(districts, !is.na(income))
fit_income <- function(method) {
  rma(income / 1000, sei = income_se / 1000, mods = ~ education + age65 + factor(region), data = sampled,
      method = method, control = list(threshold = 1e-12, tol = 1e-14, maxiter = 1000, tau2.max = 1000))
}
fits <- lapply(methods, fit_income)
estimates <- lapply(fits, function(fit) 1000 * blup(fit)$pred)
save(data.frame(Area = sampled$district, estimates), "metafor-estimates.csv")

terms <- c(rownames(fits$REML$beta), "variance")
parameters <- lapply(fits, function(fit) c(1000 * fit$beta, 1e6 * fit$tau2))
save(data.frame(Term = terms, parameters, se = c(1000 * fits$REML$se, NA)), "metafor-parameters.csv")

long <- na.omit(rbind(
  with(districts, data.frame(district, indicator = "income", y = income / 1000, v = (income_se / 1000)^2, education)),
  with(districts, data.frame(district, indicator = "rent", y = rent / 10, v = (rent_se / 10)^2, education))
))
pair_parameters <- function(method) {
  fit <- rma.mv(y, v, mods = ~ 0 + indicator + indicator:education, random = ~ indicator | district, struct = "UN",
                data = long, method = method, control = list(rel.tol = 1e-12, sing.tol = 1e-20))
  c(1000 * fit$beta[c(1, 3)], 10 * fit$beta[c(2, 4)], fit$tau2 * c(1e6, 100), fit$rho)
}
pair_terms <- c("income", "income:education", "rent", "rent:education", "income variance", "rent variance",
                "correlation")
save(data.frame(Term = pair_terms, lapply(methods[c("REML", "ML")], pair_parameters)), "metafor-bivariate.csv")
