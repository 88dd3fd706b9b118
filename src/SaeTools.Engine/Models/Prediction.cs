using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>What a fit says of each cell, on the model's scale. Refits write into one of these again and again.</summary>
internal sealed class Prediction(int areas, int indicators = 1)
{
    public int Areas => areas;

    public int Indicators => indicators;

    /// <summary>The regression part θ.</summary>
    public double[] Synthetic { get; } = new double[areas * indicators];

    /// <summary>The variance of the area effect.</summary>
    public double[] Variance { get; } = new double[areas * indicators];

    public double[] Estimate { get; } = new double[areas * indicators];

    /// <summary>The weight γ on the cell's own direct estimate.</summary>
    public double[] Shrinkage { get; } = new double[areas * indicators];

    /// <summary>The MSE if the parameters were known, laid out as <see cref="IFittedModel.Mse"/>.</summary>
    public double[] G1 { get; } = new double[areas * (2 * indicators - 1)];

    /// <summary>Completes a univariate prediction from its θ and variances: estimate = θ + γ(y − θ).</summary>
    public void Shrink(ReadOnlySpan<double> direct, Observations observations)
    {
        Kernels.Shrink(observations.Precision, Variance, Shrinkage, G1);
        Blend(direct, Estimate);
    }

    public void Blend(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        Kernels.AddScaled(direct, -1, Synthetic, estimate);
        Kernels.AddProduct(Synthetic, Shrinkage, estimate, estimate);
    }
}
