using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Bivariate;

/// <summary>The bivariate Fay-Herriot model in which either direct estimate may be missing.</summary>
internal static class BivariateModel
{
    /// <summary>Up to this many areas with both values, the likelihood is searched from many starts.</summary>
    private const int FewAreas = 200;

    public static BivariateFit Fit(BivariateDesign design, FitMethod method, RunContext context)
    {
        var likelihood = new BivariateLikelihood(design, method);
        likelihood.Load([.. design.Observations[0].Direct, .. design.Observations[1].Direct]);
        (double[] point, int steps) = Maximise(likelihood, design, method, context);
        var prediction = new Prediction(new CellLayout(design.Areas, Indicators: 2));
        likelihood.Predict(prediction);

        var mse = new BivariateMse(design, likelihood, method);
        Parameter correlation = Correlation(point, mse.VarianceCovariance);
        int first = design.Bases[0].Count,
            size = design.Size,
            values = design.Observations.Sum(indicator => indicator.Count);
        Parameter[] parameters =
        [
            .. design.Bases[0].Parameters(likelihood.Coefficients, mse.CoefficientCovariance, size),
            .. design
                .Bases[1]
                .Parameters(
                    likelihood.Coefficients.AsSpan(first),
                    mse.CoefficientCovariance.AsSpan(first * (size + 1)),
                    size,
                    indicator: 1
                ),
            Parameter.Variance(point[0], Math.Sqrt(mse.VarianceCovariance[0])),
            Parameter.Variance(point[1], Math.Sqrt(mse.VarianceCovariance[4]), indicator: 1),
            correlation,
        ];
        var summary = new FitSummary(
            method.ToString(),
            steps,
            !(Math.Abs(correlation.Estimate) < 1),
            likelihood.Ordinary - values * Math.Log(2 * Math.PI) / 2,
            size + 3,
            values,
            parameters
        );
        return new BivariateFit(
            design,
            method,
            point,
            likelihood.Weights,
            prediction,
            mse.Compute(BivariateLikelihood.Effects(point)),
            summary
        );
    }

    /// <summary>Leaves the likelihood at the highest maximum.</summary>
    private static (double[] Point, int Steps) Maximise(
        BivariateLikelihood likelihood,
        BivariateDesign design,
        FitMethod method,
        RunContext context
    )
    {
        (double[]? Point, int Steps, double Height) best = (null, 0, double.NegativeInfinity);
        foreach (double[] point in Starts(design, method, context))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double height = likelihood.Climber.Climb(point, LikelihoodClimber.RefitTolerance);
            if (design.HasSingular && !double.IsNaN(height) && IsSpike(likelihood.Weights, design))
                height -= 1e6;
            if (height > best.Height + 1e-9)
                best = (point, likelihood.Climber.Steps, height);
        }
        return best.Point is null || double.IsNaN(likelihood.Climber.Climb(best.Point, LikelihoodClimber.FitTolerance))
            ? throw UnivariateFit.NotConverged("bivariate fit")
            : (best.Point, best.Steps + likelihood.Climber.Steps);
    }

    /// <summary>Around the two separate fits. Small samples often have maxima at both ends of the correlation.</summary>
    private static IEnumerable<double[]> Starts(BivariateDesign design, FitMethod method, RunContext context)
    {
        double[] own =
        [
            .. design.Bases.Zip(design.Observations, (basis, observations) =>
                LinearModel.Fit(basis, observations, method, context).Prediction.Variance[0]
            ),
        ];
        double[] typical = [.. design.Observations.Select(observations => observations.TypicalVariance)];
        yield return [own[0], own[1], 0];
        bool isSmall = Kernels.Sum(design.Observed.Cross) <= FewAreas;
        (double, double)[] scales = isSmall ? [(1, 1), (0.03, 0.03), (4, 4), (0.03, 2), (2, 0.03)] : [(1, 1)];
        foreach ((double scale1, double scale2) in scales)
        {
            double first = scale1 * (own[0] + typical[0] / 4),
                second = scale2 * (own[1] + typical[1] / 4);
            foreach (double rho in isSmall ? new[] { -1, -0.6, 0, 0.6, 1 } : [-0.9, 0.9])
                yield return [first, second, rho * Math.Sqrt(first * second)];
        }
        if (isSmall)
            yield return [0, 0, 0];
    }

    /// <summary>Where Vu + Ve is singular in some area, the likelihood's height reflects that area alone.</summary>
    private static bool IsSpike(PairColumns weights, BivariateDesign design) =>
        weights.First.Max() * design.Observations[0].TypicalVariance > 1e5
        || weights.Second.Max() * design.Observations[1].TypicalVariance > 1e5;

    /// <summary>ρ, with its standard error by the delta method; unknown if a variance is 0.</summary>
    private static Parameter Correlation(double[] point, double[] covariance)
    {
        double scale = Math.Sqrt(point[0] * point[1]),
            rho = scale > 0 ? point[2] / scale : double.NaN;
        double[] slope = [-rho / (2 * point[0]), -rho / (2 * point[1]), 1 / scale];
        double variance = Enumerable.Range(0, 3).Sum(l => slope[l] * Kernels.Dot(slope, covariance.AsSpan(3 * l)));
        return new Parameter(
            "(Correlation)",
            Math.Abs(rho) > 1 - 1e-12 ? Math.Sign(rho) : rho,
            Math.Sqrt(variance),
            ParameterKind.Correlation,
            Indicator: -1
        );
    }
}
