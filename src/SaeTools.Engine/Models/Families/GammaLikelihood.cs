using MathNet.Numerics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>A positive amount with mean exp(η) and the shape k = 1/CV².</summary>
internal sealed class GammaLikelihood(RowData data) : RowLikelihood(data)
{
    /// <summary>Below this shape the cube root is far from normal, and the exact chance is slow to underflow.</summary>
    private const double LeastShapeForCubeRoot = 4;

    /// <summary>A smaller chance has lost its digits, as a difference of two that are nearly 1.</summary>
    private const double LeastExactChance = 1e-12;

    private readonly double[] _logValues = ForEachRow(data, row => Math.Log(data.Typical(row)));
    private readonly double[] _constants = ForEachRow(data, row => LogConstant(data.Size[row], data.Value[row]));

    public override (double Mean, double Variance) Overall =>
        (_logValues.Sum() / Data.Size.Count(shape => shape > 0), 1);

    public override double Information(int row) => Data.Size[row] + EdgeInformation;

    public override bool IsOpenBelow(int row) => Data.IsBounded(row) && Data.Least[row] <= 0;

    /// <summary>By Wilson and Hilferty: ∛(y/μ) is nearly normal, with mean 1 − 1/9k and variance 1/9k.</summary>
    public override double LogChance(int row, double eta, double least, double most)
    {
        double shape = Data.Size[row];
        double low = Math.Max(0, least) * Math.Exp(-eta);
        double high = Math.Max(0, most) * Math.Exp(-eta);
        if (shape < LeastShapeForCubeRoot && Below(shape, high) - Below(shape, low) is > LeastExactChance and var exact)
            return Math.Log(exact);

        double variance = 1 / (9 * shape);
        double Standard(double ratio) => (Math.Cbrt(ratio) - (1 - variance)) / Math.Sqrt(variance);
        return StandardNormal.LogChance(low > 0 ? Standard(low) : double.NegativeInfinity, Standard(high));
    }

    /// <summary>k(log r − r + 1) with r = y/μ, which is 0 at its peak, and so keeps its digits for a large k.</summary>
    protected override double LogDensityOfValue(int row, double eta)
    {
        double logRatio = _logValues[row] - eta;
        return _constants[row] + Data.Size[row] * (logRatio - Math.Exp(logRatio) + 1);
    }

    private static double LogConstant(double shape, double value) =>
        shape * (Math.Log(shape) - 1) - SpecialFunctions.GammaLn(shape) - Math.Log(value);

    /// <summary>P(y/μ ≤ ratio).</summary>
    private static double Below(double shape, double ratio) =>
        double.IsInfinity(shape * ratio) ? 1 : SpecialFunctions.GammaLowerRegularized(shape, shape * ratio);
}
