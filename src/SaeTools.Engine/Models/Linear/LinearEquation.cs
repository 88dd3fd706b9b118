using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>
/// The estimating equation of the linear model's area variance, by any of the four methods, and its workspace.
/// </summary>
internal sealed class LinearEquation(Basis basis, Observations observations, FitMethod method)
    : IVarianceEquation,
        IRefitter
{
    private readonly double[] _direct = new double[observations.Areas];
    private readonly double[] _synthetic = new double[observations.Areas];
    private readonly double[] _residualBlock = new double[ColumnKernels.BlockRows];
    private readonly double[] _weightedBlock = new double[ColumnKernels.BlockRows];
    private readonly LinearWeights _moving = new(basis, observations, method);

    /// <summary>Every refit begins at the same variance, so its weights are kept.</summary>
    private LinearWeights? _atStart;
    private bool _isAtStart;

    /// <summary>Σwr², at the variance last evaluated.</summary>
    private double _residualSquares;

    /// <summary>At the variance last evaluated.</summary>
    public WeightedRegression Regression => Weights.Regression;

    /// <summary>Where refits begin.</summary>
    public double Start { get; init; } = double.NaN;

    private LinearWeights Weights => _isAtStart ? _atStart ??= new LinearWeights(basis, observations, method) : _moving;

    /// <summary>For the likelihoods, twice the score and twice Fisher's information, negated.</summary>
    public (double Value, double Slope) Evaluate(double variance)
    {
        _isAtStart = variance == Start;
        LinearWeights weights = Weights;
        if (!weights.TryMoveTo(variance))
            return (double.NaN, double.NaN);
        weights.Regression.Fit(_direct, weights.Values, _synthetic);
        (_residualSquares, double scoreSquares) = Squares(weights.Values);

        if (method == FitMethod.Moment)
            return (_residualSquares - (observations.Count - basis.Count), -scoreSquares);
        double score = scoreSquares - weights.Sum;
        if (method == FitMethod.ML)
            return (score, -weights.SumOfSquares);
        double restrictedScore = score + weights.Trace;
        if (method == FitMethod.REML)
            return (restrictedScore, -weights.SumOfSquares);
        return Adjust(restrictedScore, weights);
    }

    /// <summary>What the method maximises, at the variance last evaluated and up to a constant.</summary>
    public double Objective()
    {
        double restriction = method == FitMethod.ML ? 0 : Regression.Factor.LogDeterminant(basis.Count);
        double logLikelihood = (Kernels.SumLog(Weights.Values) - _residualSquares - restriction) / 2;
        if (method != FitMethod.AdjustedREML)
            return logLikelihood;
        double totalShrinkage = Weights.Variance * Weights.Sum;
        return logLikelihood + Math.Log(Math.Atan(totalShrinkage)) / observations.Count;
    }

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    /// <summary>The prediction at the variance last evaluated.</summary>
    public void Predict(Prediction result)
    {
        _synthetic.CopyTo(result.Synthetic, 0);
        Array.Fill(result.Variance, Weights.Variance);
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

    /// <summary>
    /// Adds twice the derivative of log(arctan Σγ)/D. That has a pole at 0, so the equation is multiplied by s.
    /// </summary>
    private (double Value, double Slope) Adjust(double score, LinearWeights weights)
    {
        double variance = weights.Variance;
        double total = variance * weights.Sum;
        double ratio = total > 0 ? total / Math.Atan(total) : 1;
        double elasticity = 1 - variance * weights.SumOfSquares / weights.Sum;
        double pull = 2 * ratio * elasticity / ((1 + total * total) * observations.Count);
        double slope = Math.Min(score, 0) - Math.Max(variance, 1 / weights.Sum) * weights.SumOfSquares;
        return (variance * score + pull, slope);
    }

    /// <summary>Σwr² and Σ(wr)² for r = y − θ, a block at a time.</summary>
    private (double Weighted, double TwiceWeighted) Squares(ReadOnlySpan<double> weights)
    {
        double weightedSum = 0;
        double twiceWeightedSum = 0;
        for (int start = 0; start < _direct.Length; start += ColumnKernels.BlockRows)
        {
            int count = Math.Min(ColumnKernels.BlockRows, _direct.Length - start);
            Span<double> residual = _residualBlock.AsSpan(0, count);
            Span<double> weighted = _weightedBlock.AsSpan(0, count);
            Kernels.AddScaled(_direct.AsSpan(start, count), -1, _synthetic.AsSpan(start), residual);
            Kernels.Multiply(residual, weights[start..], weighted);
            weightedSum += Kernels.Dot(weighted, residual);
            twiceWeightedSum += Kernels.Dot(weighted, weighted);
        }
        return (weightedSum, twiceWeightedSum);
    }
}
