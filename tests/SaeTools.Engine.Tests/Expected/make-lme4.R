# Writes the lme4-*.csv files beside it, from samples/survey.csv and samples/districts.csv.
# Run from the project's root: Rscript tests/SaeTools.Engine.Tests/Expected/make-lme4.R
suppressMessages(library(lme4))
save <- function(table, name) {
  write.csv(table, file.path("tests/SaeTools.Engine.Tests/Expected", name), row.names = FALSE, quote = FALSE)
}
variances <- function(fit) as.data.frame(VarCorr(fit))$vcov
errors <- function(fit) sqrt(diag(as.matrix(vcov(fit))))

survey <- read.csv("samples/survey.csv")
exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12))
model <- log(income) ~ education * age65 + unemployed + region + (1 | district)
reml <- lmer(model, survey, REML = TRUE, control = exact)
ml <- lmer(model, survey, REML = FALSE, control = exact)
save(data.frame(
  Term = c(names(fixef(ml)), "area variance", "unit variance", "log-likelihood"),
  REML = c(fixef(reml), variances(reml), NA),
  REML_se = c(errors(reml), NA, NA, NA),
  ML = c(fixef(ml), variances(ml), logLik(ml))
), "lme4-nested.csv")

districts <- subset(read.csv("samples/districts.csv"), n > 0)
districts$poor <- round(districts$n * districts$poverty)
exact <- glmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10), tolPwrss = 1e-12)
fit <- glmer(cbind(poor, n - poor) ~ age65 + (1 | district), districts, binomial, nAGQ = 25, control = exact)
save(data.frame(
  Term = c(names(fixef(fit)), "variance"),
  ML = c(fixef(fit), variances(fit)),
  ML_se = c(errors(fit), NA)
), "lme4-binomial.csv")

# Clusters within districts within regions, and a group that crosses them.
exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-12))
model <- log(income) ~ unemployed + (1 | district) + (1 | region) + (1 | education:age65) + (1 | district:cluster)
levels <- c("district", "region", "education:age65", "district:cluster", "Residual")
ordered <- function(fit) with(as.data.frame(VarCorr(fit)), vcov[match(levels, grp, 0)])
reml <- lmer(model, survey, REML = TRUE, control = exact)
ml <- lmer(model, survey, REML = FALSE, control = exact)
save(data.frame(
  Term = c(names(fixef(ml)), levels, "log-likelihood"),
  REML = c(fixef(reml), ordered(reml), NA),
  REML_se = c(errors(reml), rep(NA, 6)),
  ML = c(fixef(ml), ordered(ml), logLik(ml))
), "lme4-multilevel.csv")

fit <- glmer(poor ~ education + age65 + unemployed + (1 | district), survey, binomial, nAGQ = 25)
save(data.frame(Term = c(names(fixef(fit)), "variance"), ML = c(fixef(fit), variances(fit))), "lme4-logistic.csv")
