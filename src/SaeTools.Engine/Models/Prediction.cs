using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// What a fit says of each cell, on the model's scale. Refits write into one of these again and again.
/// </summary>
internal sealed class Prediction(CellLayout layout)
{
    /// <summary>For one indicator.</summary>
    public Prediction(int rows)
        : this(new CellLayout(rows)) { }

    public CellLayout Layout => layout;

    /// <summary>The regression part θ.</summary>
    public double[] Synthetic { get; } = new double[layout.Cells];

    /// <summary>The variance of the true value about θ.</summary>
    public double[] Variance { get; } = new double[layout.Cells];

    public double[] Estimate { get; } = new double[layout.Cells];

    /// <summary>The weight γ on the cell's own direct estimate.</summary>
    public double[] Shrinkage { get; } = new double[layout.Cells];

    /// <summary>The MSE if the parameters were known.</summary>
    public double[] G1 { get; } = new double[layout.Cells];

    /// <summary>For two indicators, each row's cross MSE if the parameters were known.</summary>
    public double[] CrossG1 { get; } = new double[layout.CrossTerms];

    /// <summary>Completes a prediction of independent areas from its θ and variances.</summary>
    public void Shrink(ReadOnlySpan<double> direct, Observations observations)
    {
        Kernels.Shrink(observations.Precision, Variance, Shrinkage, G1);
        Blend(direct, Estimate);
    }

    /// <summary>estimate = θ + γ(y − θ).</summary>
    public void Blend(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        Span<double> residual = estimate;
        Kernels.AddScaled(direct, -1, Synthetic, residual);
        Kernels.AddProduct(Synthetic, Shrinkage, residual, estimate);
    }
}
