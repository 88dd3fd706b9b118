namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// What all other rows say of each row's true value, where sampling errors are independent. The coefficients are
/// estimated without the row too.
/// </summary>
internal sealed class LeftOutPredictions(int rows)
{
    /// <summary>A row that has a coefficient to itself leaves the others a share of 0, less rounding.</summary>
    private const double LeastShareOfOthers = 1e-9;

    private readonly double[] _diagonal = new double[rows];

    public double[] Mean { get; } = new double[rows];

    public double[] Variance { get; } = new double[rows];

    /// <summary>
    /// With the estimate m and its variance v, the others have the share ψPᵢᵢ = 1 − v/ψ of the precision. So alone
    /// they have the variance v/ψPᵢᵢ, and the mean m less that variance times (Py)ᵢ.
    /// </summary>
    /// <param name="equations">Solved, and with the inverse computed.</param>
    public void Compute(MixedEquations equations)
    {
        equations.Estimate(Mean);
        equations.PredictionVariances(Variance);
        equations.ProjectionDiagonal(_diagonal);
        foreach (int row in equations.Structure.Observations.Rows)
        {
            double shareOfOthers = equations.Covariance.WithinArea.SamplingVariance[row] * _diagonal[row];
            Variance[row] /= Math.Max(shareOfOthers, LeastShareOfOthers);
            Mean[row] -= Variance[row] * equations.Projected.Weighted[row];
        }
    }
}
