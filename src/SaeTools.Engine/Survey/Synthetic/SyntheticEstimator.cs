using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>From survey records and the areas' covariate means to regression-synthetic estimates.</summary>
public static class SyntheticEstimator
{
    /// <param name="population">
    /// Null to estimate for the sampled areas, which needs a formula without covariates.
    /// </param>
    public static EstimateSet Estimate(
        Table records,
        Table? population,
        Formula formula,
        SyntheticOptions options,
        RowOptions rows,
        RunContext context
    )
    {
        RequireConsistent(population, formula, options);
        if (population is not null)
            population = LabelAgreement.With(records).Apply(population, options.Design.Area, context);
        var sample = new SampledAreas(records, population, formula.Response, options.Design, context);
        AreaTable areas = sample.Areas;
        double[]? sizes = options.PopulationSize is null
            ? null
            : PopulationMeans.Sizes(areas, options.PopulationSize, context);
        var regression = new UnitRegression(formula, sample, options.ErrorVariance, context);
        var fit = new SyntheticFit(regression, sample, options.RatioAdjust ? sizes : null, context);
        double[] synthetic = fit.Estimates;
        context.WarnAreas(
            areas.AreasWhere(d => double.IsNaN(synthetic[d])),
            "without their covariates in -Population",
            "They keep their rows, with no estimate."
        );

        double[] mse = Mse(fit, sample, options.MseMethod, context);
        SurveyRun run = Run(formula, sample, fit, options.Design.Weight is null ? null : sizes);
        WarnOfFewAreas(run.Basis.Errors.ResidualDegrees, context);
        return new EstimateSet
        {
            Input = areas,
            Origin = run,
            Style = new RowStyle(rows, areas),
            Estimate = synthetic,
            Mse = mse,
            ExpectedSquaredError = run.Basis.Errors.Of(Transform.Of(TransformKind.None), synthetic, synthetic, context),
            MseMethod = [.. mse.Select(value => double.IsNaN(value) ? null : options.MseMethod.ToString())],
            Direct = sample.Direct,
            DirectVariance = sample.Variance,
            Synthetic = synthetic,
            Shrinkage = [.. synthetic.Select(value => double.IsNaN(value) ? double.NaN : 0)],
            Source =
            [
                .. synthetic.Select(value => double.IsNaN(value) ? EstimateSource.None : EstimateSource.Synthetic),
            ],
        };
    }

    private static void RequireConsistent(Table? population, Formula formula, SyntheticOptions options)
    {
        formula.RequireLinear("A synthetic estimate is linear in the areas' means.");
        if (population is null && (formula.Terms.Count > 0 || options.PopulationSize is not null))
            throw SurveyDesign.Contradiction(
                "Covariates and -PopulationSize come from a table with one record per area. Give it to -Population."
            );
        if (options.RatioAdjust && options.PopulationSize is null)
            throw SurveyDesign.Contradiction(
                "-RatioAdjust needs each area's population. Name its column in -Population with -PopulationSize."
            );
    }

    private static SurveyRun Run(Formula formula, SampledAreas sample, SyntheticFit fit, double[]? sizes)
    {
        var summary = new FitSummary(
            SurveyRun.SyntheticMethod,
            Iterations: 0,
            OnBoundary: false,
            LogLikelihood: double.NaN,
            ParameterCount: fit.Parameters.Length,
            Values: sample.Records.Count,
            fit.Parameters
        );
        var basis = new CompositeBasis(
            sample.WeightSums,
            sizes,
            sample.Estimates.Survey.Weights.AverageAboutOne,
            sample.IsCountedInFull,
            new BlendErrors(sample.Evidence, fit.Estimates, fit.Variances, fit.Parameters.Length)
        );
        return new SurveyRun(sample.Estimates.Values[0].Name, formula.ToString(), summary, basis);
    }

    /// <summary>Each area's own MSE is about unbiased, but often negative.</summary>
    private static double[] Mse(SyntheticFit fit, SampledAreas sample, SyntheticMseMethod method, RunContext context)
    {
        double Own(int d)
        {
            double gap = fit.Estimates[d] - sample.Direct[d];
            if (method != SyntheticMseMethod.Full)
                return gap * gap - sample.Variance[d];
            double gapVariance = fit.Variances[d] + sample.Variance[d] - 2 * fit.CovariancesWithDirect[d];
            return gap * gap - gapVariance + fit.Variances[d];
        }
        double[] mse = [.. Enumerable.Range(0, fit.Estimates.Length).Select(Own)];
        if (method == SyntheticMseMethod.Average)
            Array.Fill(mse, mse.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average());
        for (int d = 0; d < mse.Length; d++)
        {
            if (mse[d] <= 0 || double.IsNaN(fit.Estimates[d]))
                mse[d] = double.NaN;
        }

        string mend =
            method == SyntheticMseMethod.Average
                ? "Invoke-FayHerriot always gives one"
                : "-MseMethod Average is steadier";
        context.WarnAreas(
            sample.Areas.AreasWhere(d => double.IsNaN(mse[d]) && !double.IsNaN(fit.Estimates[d])),
            "where the synthetic MSE is negative or has no direct variance to rest on",
            $"It is left unknown; {mend}."
        );
        return mse;
    }

    private static void WarnOfFewAreas(int spare, RunContext context)
    {
        if (spare < FreeParameter.LeastDegrees)
            context.Warn(
                $"The sampled areas outnumber the coefficients by fewer than {FreeParameter.LeastDegrees}, which shows "
                    + "little of how far areas lie from the regression. The intervals are rough; use fewer terms."
            );
    }
}
