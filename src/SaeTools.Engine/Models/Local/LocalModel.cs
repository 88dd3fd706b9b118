using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Local;

/// <summary>Bandwidths are half-widths in the covariates' units: one for all, one each, or null to cross-validate.</summary>
public sealed record LocalOptions(
    int MeanDegree = 2,
    int VarianceDegree = 1,
    IReadOnlyList<double>? MeanBandwidth = null,
    IReadOnlyList<double>? VarianceBandwidth = null,
    bool ConstantVariance = false
);

/// <summary>Fay-Herriot with a smooth mean and a smooth area variance.</summary>
internal static class LocalModel
{
    public static UnivariateFit Fit(Design design, Observations observations, LocalOptions options, RunContext context)
    {
        DesignColumn[] columns = Covariates(design, observations, options);
        var smoothers = new SmootherFactory([.. columns.Select(column => column.Values)], observations, context);
        double[] meanBandwidth = Given(options.MeanBandwidth, columns.Length, "-MeanBandwidth")
            ?? smoothers.CrossValidate(options.MeanDegree, observations.Direct, "Choosing the mean's bandwidth");
        var mean = new MeanFit(smoothers.Create(options.MeanDegree, meanBandwidth), observations);

        var prediction = new Prediction(observations.Areas);
        double[] excess = new double[observations.Areas];
        mean.Smooth(observations.Direct, prediction.Synthetic, excess);
        double[]? varianceBandwidth = options.ConstantVariance
            ? null
            : Given(options.VarianceBandwidth, columns.Length, "-VarianceBandwidth")
                ?? smoothers.CrossValidate(options.VarianceDegree, excess, "Choosing the variance's bandwidth");
        ISmoother variance = varianceBandwidth is null
            ? new MeanSmoother(observations)
            : smoothers.Create(options.VarianceDegree, varianceBandwidth);
        double[] denominator = LocalEstimator.Denominator(mean, variance);
        var estimator = new LocalEstimator(mean, variance, denominator, observations);
        estimator.TryRefit(observations.Direct, prediction);

        double meanTrace = observations.Rows.Sum(d => mean.Smoother.SelfWeights[d]),
            varianceTrace = observations.Rows.Sum(d => variance.SelfWeights[d]);
        var summary = new FitSummary(
            "LocalPolynomial",
            1,
            prediction.Variance.Contains(0),
            -observations.Deviance(prediction.Synthetic, prediction.Variance) / 2,
            meanTrace + varianceTrace,
            observations.Count,
            [Parameter.Variance(observations.Rows.Average(d => prediction.Variance[d]), double.NaN)]
        )
        {
            Curves =
            [
                .. columns.Select(
                    (column, c) =>
                        new CurveSummary(column.Name, "LocalPolynomial", meanTrace)
                        {
                            MeanBandwidth = meanBandwidth[c],
                            VarianceBandwidth = varianceBandwidth?[c],
                            Effect = d => prediction.Synthetic[d],
                        }
                ),
            ],
        };
        return new UnivariateFit(observations, prediction, estimator.Mse(prediction), summary, () =>
            new LocalEstimator(mean, variance, denominator, observations)
        );
    }

    public static SaeException Singular() =>
        new(
            ErrorId.CollinearCovariates,
            "The covariates' values lie too close together, or too nearly on one curve, for a local polynomial of this degree. Lower -MeanDegree and -VarianceDegree, or use fewer covariates."
        );

    private static DesignColumn[] Covariates(Design design, Observations observations, LocalOptions options)
    {
        const string Mend = "For factors, interactions or more covariates, use Invoke-FayHerriot with s().";
        DesignColumn[] columns = [.. design.Columns.Where(column => column.Term is not null)];
        if (columns.FirstOrDefault(column => !column.IsQuantity) is { } other)
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"A local polynomial needs plain numeric covariates, and {other.Term!.Text} is not one. {Mend}"
            );
        if (columns.Length is 0 or > Limits.LocalCovariates || !design.Formula.HasIntercept)
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"A local polynomial takes 1 to {Limits.LocalCovariates} covariates and keeps its intercept, as in 'y ~ x'. {Mend}"
            );
        if (columns.Length > 1 && observations.Areas > Limits.LocalAreasWithSeveralCovariates)
            throw Limits.Exceeded(
                "A local polynomial in several covariates",
                Limits.LocalAreasWithSeveralCovariates,
                "areas",
                "Use one covariate, or Invoke-FayHerriot with s() terms."
            );
        if (options is { ConstantVariance: true, VarianceBandwidth: not null })
            throw new SaeException(
                ErrorId.InvalidArgument,
                "A constant variance has no bandwidth. Give -ConstantVariance or -VarianceBandwidth, not both."
            );

        int degree = Math.Max(options.MeanDegree, options.ConstantVariance ? 0 : options.VarianceDegree);
        foreach (DesignColumn column in columns)
            CurveRules.RequireDistinct(
                $"A local polynomial of degree {degree}",
                column,
                observations,
                2 * (degree + 1)
            );
        // Names covariates that repeat each other.
        _ = Basis.Of(design, observations);
        return columns;
    }

    private static double[]? Given(IReadOnlyList<double>? bandwidths, int covariates, string option) =>
        bandwidths is null ? null
        : (bandwidths.Count == 1 || bandwidths.Count == covariates)
        && bandwidths.All(h => h is > 1 / Limits.Magnitude and < Limits.Magnitude)
            ? [.. Enumerable.Range(0, covariates).Select(c => bandwidths[c % bandwidths.Count])]
        : throw new SaeException(
            ErrorId.InvalidArgument,
            $"{option} takes one positive number, or one for each covariate, in the covariates' units."
        );
}
