using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>
/// All of the linear model's estimating equation that depends on the area variance s but not on the data.
/// </summary>
internal sealed class LinearWeights(Basis basis, Observations observations, FitMethod method)
{
    private readonly double[] _squaredWeights = new double[observations.Areas];
    private readonly double[] _inverseGram = new double[basis.Count * basis.Count];
    private readonly double[] _squaredGram = new double[basis.Count * basis.Count];
    private bool _isRegular;

    public double Variance { get; private set; } = double.NaN;

    /// <summary>w = 1/(s + ψ).</summary>
    public double[] Values { get; } = new double[observations.Areas];

    public WeightedRegression Regression { get; } = new(basis.Columns);

    /// <summary>Σw, for the methods that have a likelihood.</summary>
    public double Sum { get; private set; }

    /// <summary>Σw², for the methods that have a likelihood.</summary>
    public double SumOfSquares { get; private set; }

    /// <summary>tr((X'WX)⁻¹X'W²X), for the restricted likelihoods.</summary>
    public double Trace { get; private set; }

    /// <summary>False if X'WX is singular there. Staying at the same variance costs nothing.</summary>
    public bool TryMoveTo(double variance)
    {
        if (variance == Variance)
            return _isRegular;
        Variance = variance;
        Kernels.Weights(observations.Precision, variance, Values);
        _isRegular = Regression.TryWeigh(Values);
        if (!_isRegular || method == FitMethod.Moment)
            return _isRegular;

        Kernels.Multiply(Values, Values, _squaredWeights);
        Sum = Kernels.Sum(Values);
        SumOfSquares = Kernels.Sum(_squaredWeights);
        if (method == FitMethod.ML)
            return true;

        ColumnKernels.Cross(basis.Columns, _squaredWeights, basis.Columns, _squaredGram, basis.Count);
        Regression.Factor.Invert(_inverseGram, basis.Count);
        Trace = Kernels.Dot(_inverseGram, _squaredGram);
        return true;
    }
}
