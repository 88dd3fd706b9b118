using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Survey;

/// <summary>
/// Synthetic estimates X̄'β with their design variances. Vectors follow the areas' rows; NaN is "none".
/// </summary>
internal sealed class SyntheticFit
{
    /// <param name="sizes">Each area's population, if the estimates are to be scaled to the overall direct one.</param>
    public SyntheticFit(UnitRegression regression, SampledAreas sample, double[]? sizes, RunContext context)
    {
        Estimates = [.. regression.AreaMeans.Select(means => Kernels.Dot(means, regression.Fit.Coefficients))];
        List<SurveyRegression> fits = [regression.Fit];

        // Of each estimate, in the coefficients of all the fits.
        double[][] gradients = regression.AreaMeans;
        if (sizes is not null)
        {
            SurveyRegression overall = SurveyRegression.Mean(sample.Records.Values[0], sample.Records.Weights);
            fits.Add(overall);
            (Estimates, gradients) = AdjustByRatio(Estimates, regression.AreaMeans, sizes, overall.Coefficients[0]);
            context.WarnAreas(
                sample.Areas.AreasWhere(d => double.IsNaN(sizes[d]) && !double.IsNaN(Estimates[d])),
                "without a population size",
                "They are scaled, but have no say in the ratio."
            );
        }

        CoefficientErrors errors = CoefficientErrors.Of(fits, sample.Records, sample.Estimates, context);
        Parameters = regression.Parameters(errors.Covariances);
        Variances = [.. gradients.Select(errors.Variance)];
        CovariancesWithDirect = sample.ByRow(area =>
            errors.CovarianceWithDirect(gradients[sample.RowOfSampled[area]], area)
        );
    }

    public double[] Estimates { get; }

    public double[] Variances { get; }

    public double[] CovariancesWithDirect { get; }

    public Parameter[] Parameters { get; }

    /// <summary>Multiplies each estimate by the overall direct estimate over their population-weighted mean.</summary>
    /// <returns>The gradients are in β, and then in the overall estimate.</returns>
    private static (double[] Estimates, double[][] Gradients) AdjustByRatio(
        double[] synthetic,
        double[][] areaMeans,
        double[] sizes,
        double overall
    )
    {
        int[] counted = [.. Enumerable.Range(0, sizes.Length).Where(d => !double.IsNaN(synthetic[d] + sizes[d]))];
        double PopulationMean(Func<int, double> of) => counted.Sum(d => sizes[d] * of(d)) / counted.Sum(d => sizes[d]);
        double syntheticMean = PopulationMean(d => synthetic[d]);
        double ratio = overall / syntheticMean;
        if (!(ratio > 0 && double.IsFinite(ratio)))
            throw new SaeException(
                ErrorId.InvalidNumber,
                "No positive ratio takes the synthetic estimates' mean to the overall direct estimate, "
                    + $"{Wording.Number(overall)}. Check -PopulationSize, or leave out -RatioAdjust."
            );

        double[] overallMeans = [.. areaMeans[0].Select((_, j) => PopulationMean(d => areaMeans[d][j]))];
        double[] Gradient(double[] means, double estimate)
        {
            double relative = estimate / syntheticMean;
            return [.. means.Zip(overallMeans, (own, all) => ratio * (own - relative * all)), relative];
        }
        return ([.. synthetic.Select(estimate => ratio * estimate)], [.. areaMeans.Zip(synthetic, Gradient)]);
    }
}
