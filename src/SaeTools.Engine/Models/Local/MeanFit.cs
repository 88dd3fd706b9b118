using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>A mean smoother P₁, with what the squared residuals owe to it and to sampling.</summary>
internal sealed class MeanFit
{
    public MeanFit(ISmoother smoother, Observations observations)
    {
        int areas = observations.Areas;
        (Smoother, Delta1, Delta2) = (smoother, new double[areas], new double[areas]);
        smoother.Apply([.. Enumerable.Repeat(1.0, areas)], Delta1, squared: true);
        smoother.Apply(observations.SamplingVariance, Delta2, squared: true);
        foreach (int d in observations.Rows)
        {
            Delta1[d] -= 2 * smoother.SelfWeights[d];
            Delta2[d] += observations.SamplingVariance[d] * (1 - 2 * smoother.SelfWeights[d]);
        }
    }

    public ISmoother Smoother { get; }

    /// <summary>diag(P₁P₁' − 2P₁).</summary>
    public double[] Delta1 { get; }

    /// <summary>diag(Ψ + P₁ΨP₁' − 2P₁Ψ).</summary>
    public double[] Delta2 { get; }

    /// <summary>m̂ = P₁y, and r² − Δ₂.</summary>
    public void Smooth(ReadOnlySpan<double> direct, Span<double> mean, Span<double> excess)
    {
        Smoother.Apply(direct, mean);
        Kernels.AddScaled(direct, -1, mean, excess);
        Kernels.Multiply(excess, excess, excess);
        Kernels.AddScaled(excess, -1, Delta2, excess);
    }
}
