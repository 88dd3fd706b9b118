using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The estimating equation of the linear model's area variance, by any of the four methods, and its workspace.</summary>
internal sealed class LinearEquation(Basis basis, Observations observations, FitMethod method)
    : IVarianceEquation,
        IRefitter
{
    private readonly double[] _direct = new double[observations.Areas],
        _weights = new double[observations.Areas];
    private readonly double[] _synthetic = new double[observations.Areas],
        _scratch = new double[observations.Areas];
    private readonly double[] _inverse = new double[basis.Count * basis.Count],
        _squaredGram = new double[basis.Count * basis.Count];
    private double _variance,
        _weightSum,
        _residualSquares;

    public WeightedRegression Regression { get; } = new(basis.Columns);

    /// <summary>Where refits begin.</summary>
    public double Start { get; init; }

    public (double Value, double Slope) Evaluate(double variance)
    {
        _variance = variance;
        Kernels.Weights(observations.Precision, variance, _weights);
        if (!Regression.TryWeigh(_weights))
            return (double.NaN, double.NaN);
        Regression.Fit(_direct, _weights, _synthetic);

        // r = y − θ; then Σwr² and Σ(wr)², a block at a time.
        double scoreSquares = _residualSquares = 0;
        for (int start = 0; start < _direct.Length; start += ColumnKernels.BlockRows)
        {
            int count = Math.Min(ColumnKernels.BlockRows, _direct.Length - start);
            Span<double> residual = _scratch.AsSpan(start, count);
            Kernels.AddScaled(_direct.AsSpan(start, count), -1, _synthetic.AsSpan(start), residual);
            (double weighted, double twiceWeighted) = Squares(residual, _weights.AsSpan(start, count));
            (_residualSquares, scoreSquares) = (_residualSquares + weighted, scoreSquares + twiceWeighted);
        }
        if (method == FitMethod.Moment)
            return (_residualSquares - (observations.Count - basis.Count), -scoreSquares);

        _weightSum = Kernels.Sum(_weights);
        Kernels.Multiply(_weights, _weights, _scratch);
        double information = Kernels.Sum(_scratch),
            score = scoreSquares - _weightSum;
        if (method == FitMethod.ML)
            return (score, -information);

        // tr(Q X'W²X)
        ColumnKernels.Cross(basis.Columns, _scratch, basis.Columns, _squaredGram, basis.Count);
        Regression.Factor.Invert(_inverse, basis.Count);
        score += Kernels.Dot(_inverse, _squaredGram);
        if (method == FitMethod.REML)
            return (score, -information);

        // Twice the derivative of log(arctan Σγ)/D. It has a pole at 0, so the equation is scaled by s to stay finite.
        double total = variance * _weightSum,
            ratio = total > 0 ? total / Math.Atan(total) : 1;
        double pull =
            2 * ratio * (1 - variance * information / _weightSum) / ((1 + total * total) * observations.Count);
        return (variance * score + pull, Math.Min(score, 0) - Math.Max(variance, 1 / _weightSum) * information);
    }

    /// <summary>What the method maximises, at the variance last evaluated and up to a constant.</summary>
    public double Objective() =>
        (
            Kernels.SumLog(_weights)
            - _residualSquares
            - (method == FitMethod.ML ? 0 : Regression.Factor.LogDeterminant(basis.Count))
        ) / 2
        + (method == FitMethod.AdjustedREML ? Math.Log(Math.Atan(_variance * _weightSum)) / observations.Count : 0);

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    /// <summary>The prediction at the variance last evaluated.</summary>
    public void Predict(Prediction result)
    {
        _synthetic.CopyTo(result.Synthetic, 0);
        Array.Fill(result.Variance, _variance);
        result.Shrink(_direct, observations);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        Load(direct);
        if (double.IsNaN(VarianceRoot.Find(this, Start, VarianceRoot.RefitTolerance).Variance))
            return false;
        Predict(result);
        return true;
    }

    private static (double Weighted, double TwiceWeighted) Squares(
        ReadOnlySpan<double> residual,
        ReadOnlySpan<double> weights
    )
    {
        Span<double> product = stackalloc double[residual.Length];
        Kernels.Multiply(residual, weights, product);
        return (Kernels.Dot(product, residual), Kernels.Dot(product, product));
    }
}
