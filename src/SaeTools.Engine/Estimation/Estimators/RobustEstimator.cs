using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Robust;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// A fit with -Robust. Its model is a <see cref="RobustFit"/>, or the plain one where BIC prefers that.
/// </summary>
internal sealed class RobustRun(IFittedModel fit, Indicator indicator, Transform transform)
    : ModelRun(fit, [indicator], transform);

/// <summary>From a table to estimates that allow for outlying areas.</summary>
public static class RobustEstimator
{
    public static EstimateSet Estimate(
        Table input,
        Formula formula,
        ModelOptions options,
        RunContext context,
        DependenceOptions? dependence = null
    )
    {
        RequirePlain(formula, options, dependence);
        var estimator = new UnivariateEstimator(input, formula.Response, options, context, dependence);
        Indicator indicator = Indicator.Prepare(formula, estimator.Response, estimator.Covariates, context);
        Basis basis = Basis.Of(indicator.Design, indicator.Observations);
        IFittedModel Fit(Observations observations, FitMethod method, RunContext own) =>
            (IFittedModel?)RobustModel.Fit(basis, observations, own)
            ?? LinearModel.Fit(basis, observations, method, own);

        IFittedModel fit = Fit(indicator.Observations, options.Method, context);
        string name = Wording.Quote(indicator.Response.Name);
        if (fit is RobustFit mixture)
        {
            string[] outlying = [.. estimator.Covariates.Table.AreasWhere(mixture.IsOutlying)];
            Describe(mixture, name, outlying, options.Method, context);
        }
        else
        {
            context.Warn(
                $"-Robust finds no outlying areas in {name}: BIC prefers one normal distribution of the area effects, "
                    + $"so this is the plain fit, by {options.Method}."
            );
            if (fit.Summary.OnBoundary)
                estimator.WarnOfNoVariance(formula);
        }
        var run = new RobustRun(fit, indicator, Transform.Of(options.Transform))
        {
            Refit = (pooled, quiet) => Fit(pooled[0], FitMethod.REML, quiet),
        };
        return estimator.Publish(run);
    }

    private static void RequirePlain(Formula formula, ModelOptions options, DependenceOptions? dependence)
    {
        if (options.Period is not null || dependence?.Neighbors is not null || formula.Groups.Count > 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-Robust takes independent areas, without -Neighbor, -Period or (1 | group). Leave out one or the "
                    + "other; a group can be a term, as in factor(region)."
            );
        }
        if (options.IsBinomial)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-Robust does not apply to the binomial model of -Transform Logit -SampleSize. "
                    + "Use -Transform Arcsin with -SampleSize."
            );
        }
        formula.RequireLinear("-Robust takes linear terms: write a curve as x + I(x^2), or leave out -Robust.");
    }

    private static void Describe(RobustFit fit, string name, string[] outlying, FitMethod method, RunContext context)
    {
        if (outlying.Length > 0)
        {
            string count = Wording.Count(outlying.Length, "area");
            context.Note($"{name} is more likely outlying than not in {count}: {Wording.FirstFew(outlying)}.");
        }
        if (method is FitMethod.Moment or FitMethod.AdjustedREML)
            context.Warn($"The robust model is fitted by ML, so -Method {method} has no effect on it.");
        if (fit.HasNoOrdinaryVariance)
        {
            context.Warn(
                $"The area variance of {name} is estimated as 0 but for the outlying areas, so the other estimates "
                    + "are nearly the regression's alone. Lower and Upper allow for a larger variance; Mse does not."
            );
        }
    }
}
