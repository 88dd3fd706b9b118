using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// The linear Fay-Herriot model whose area effects are a mixture of two normals, where BIC prefers that.
/// </summary>
internal static class RobustModel
{
    /// <summary>s₂ and π.</summary>
    public const int ExtraParameters = 2;

    /// <summary>A later start must be higher by this much, so that rounding does not choose among equals.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>
    /// From many mild outliers to a few wild ones. Variances are in units of the plain fit's s and s + ψ.
    /// </summary>
    private static readonly Mixture[] RelativeStarts =
    [
        new(Narrow: 0, Wide: 2, Share: 0.4),
        new(Narrow: 0.5, Wide: 4, Share: 0.1),
        new(Narrow: 0.02, Wide: 8, Share: 0.1),
    ];

    /// <returns>Null if one normal does as well.</returns>
    public static RobustFit? Fit(Basis basis, Observations observations, RunContext context) =>
        Search(basis, observations, context) is { } optimum ? new RobustFit(basis, observations, optimum) : null;

    private static Optimum? Search(Basis basis, Observations observations, RunContext context)
    {
        var likelihood = new MixtureLikelihood(basis, observations);
        likelihood.Load(observations.Direct);
        Prediction plain = LinearModel.Fit(basis, observations, FitMethod.ML, context).Prediction;
        double variance = Math.Max(likelihood.Floor, plain.Variance[0]);
        double[] weights = new double[observations.Areas];
        Kernels.Weights(observations.Precision, variance, weights);
        var regression = new WeightedRegression(basis.Columns);
        double[] synthetic = regression.Fit(observations.Direct, weights);
        double plainHeight = -observations.Deviance(synthetic, [.. synthetic.Select(_ => variance)]) / 2;

        var climber = new LikelihoodClimber(likelihood, likelihood.Size);
        var search = new MultiStart(
            climber,
            LeastGain,
            plainHeight + ExtraParameters * Math.Log(observations.Count) / 2
        );
        IEnumerable<double[]> starts = Starts(observations, synthetic, variance)
            .Select(start => likelihood.PointOf(start, regression.Coefficients));
        double Bonus() =>
            observations.HasExact ? ExactBonus(basis, observations, variance / likelihood.Mixture.Narrow) : 0;
        Optimum? optimum = search.Search(starts, context, Bonus);
        bool prefersPlain = search is { Best: null, HasConverged: true };
        return optimum is not null || prefersPlain ? optimum : throw UnivariateFit.NotConverged("robust fit");
    }

    /// <summary>
    /// The regression can pass through as many exact areas as it has coefficients. What their densities then gain from
    /// a narrower variance is no evidence of outliers.
    /// </summary>
    private static double ExactBonus(Basis basis, Observations observations, double narrowing)
    {
        int fitted = Math.Min(basis.Count, observations.IsExact.AsSpan().Count(true));
        return fitted * Math.Log(Math.Max(1, narrowing)) / 2;
    }

    private static IEnumerable<Mixture> Starts(Observations observations, double[] synthetic, double variance)
    {
        double total = variance + observations.TypicalVariance;
        foreach (Mixture start in RelativeStarts)
            yield return new Mixture(start.Narrow * variance, start.Wide * total, start.Share);

        // The farthest area as the only outlier.
        double farthest = observations.Rows.Max(d => Math.Abs(observations.Direct[d] - synthetic[d]));
        yield return new Mixture(variance / 2, total + farthest * farthest, 1.0 / observations.Count);
    }
}
