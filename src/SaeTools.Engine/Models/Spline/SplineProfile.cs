using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Models.Spline;

/// <summary>The spline model of the real data at any area variance and any variance λ of each curve.</summary>
internal sealed class SplineProfile : IVarianceProfile
{
    /// <summary>With s known to this share of itself, averaging over it adds under 2% to an MSE.</summary>
    private const double WellKnown = 0.1;

    /// <summary>With the curves' error below this share of the MSE, even doubling it adds no more.</summary>
    private const double SmallShare = 0.02;

    /// <summary>In total variances: a λ at which a curve just leaves the straight line.</summary>
    private const double FaintCurve = 1e-3;

    private const int PointsPerVariance = 32;

    private readonly SplineDesign _design;
    private readonly Observations _observations;
    private readonly SplineSystem _equations;
    private readonly Prediction _prediction;

    private SplineProfile(SplineDesign design, Observations observations, double fittedVariance)
    {
        _design = design;
        _observations = observations;
        _equations = new SplineSystem(design, observations, GramSeries.About(fittedVariance, design, observations));
        _equations.Load(observations.Direct);
        _prediction = new Prediction(observations.Areas);
    }

    /// <param name="variance">The fitted s, with its standard error.</param>
    /// <param name="curveVariances">The fitted λ of each curve.</param>
    public static double[] ExpectedSquaredError(
        SplineDesign design,
        Observations observations,
        Prediction fit,
        double[] mse,
        Parameter variance,
        double[] curveVariances,
        RunContext context
    )
    {
        double beyondG1 = 1 - fit.G1.Sum() / mse.Sum();
        if (variance.StandardError < WellKnown * variance.Estimate && beyondG1 < SmallShare)
            return mse;

        double total = variance.Estimate + observations.TypicalVariance;
        int spare = observations.Count - design.Linear.Count;
        // The variances share the spare areas: each takes two from the tail of the others' posterior.
        int spareForEach = spare - 2 * design.Terms.Length;
        FreeParameter[] parameters =
        [
            FreeParameter.Variance(variance.Estimate, variance.StandardError, total, spareForEach),
            .. design.Terms.Zip(curveVariances, (term, lambda) =>
                FreeParameter.Variance(lambda, FaintCurve * total, total, Math.Min(spareForEach, term.Rank))
            ),
        ];
        var profile = new SplineProfile(design, observations, variance.Estimate);
        int points = PointsPerVariance * parameters.Length;
        return VarianceSample.ExpectedSquaredError(profile, fit.Estimate, parameters, points, context);
    }

    /// <summary>The restricted one, whatever the method of the fit.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point) =>
        _equations.TrySolve(point) ? _equations.LogLikelihood(_design.Size) : double.NaN;

    public void Predict(Span<double> estimate, Span<double> variance)
    {
        _equations.Predict(_prediction);
        _prediction.Estimate.CopyTo(estimate);
        double[] leverage = _design.Forms(_equations.Covariance(_design.Size), _observations.Areas);
        for (int d = 0; d < variance.Length; d++)
        {
            double rest = 1 - _prediction.Shrinkage[d];
            variance[d] = _prediction.G1[d] + rest * rest * leverage[d];
        }
    }
}
