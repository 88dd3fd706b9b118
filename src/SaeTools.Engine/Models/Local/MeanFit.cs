using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>A mean smoother P₁, with what the squared residuals owe to it and to sampling.</summary>
internal sealed class MeanFit
{
    public MeanFit(ISmoother smoother, Observations observations)
    {
        Smoother = smoother;
        Delta1 = smoother.Of([.. Enumerable.Repeat(1.0, observations.Areas)], squared: true);
        Delta2 = smoother.Of(observations.SamplingVariance, squared: true);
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
        Span<double> residual = excess;
        Kernels.AddScaled(direct, -1, mean, residual);
        Span<double> squaredResidual = excess;
        Kernels.Multiply(residual, residual, squaredResidual);
        Kernels.AddScaled(squaredResidual, -1, Delta2, excess);
    }

    /// <summary>r² − Δ₂ alone, which the variance is a smooth of.</summary>
    public double[] Excess(double[] direct)
    {
        double[] excess = new double[direct.Length];
        Smooth(direct, new double[direct.Length], excess);
        return excess;
    }
}
