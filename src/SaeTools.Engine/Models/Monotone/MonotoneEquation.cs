using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// Σw(y − θ)² = max(D − 2k, (D − k)/2), where θ is the projection on the linear terms and the order cones and k counts
/// linear columns and jumps. Plain ML would let the steps absorb noise and leave the variance too small.
/// </summary>
internal sealed class MonotoneEquation(
    Basis linear,
    MonotoneTerm[] terms,
    Observations observations,
    CancellationToken cancellation
) : IVarianceEquation, IRefitter
{
    private const int MostCycles = 50_000;

    /// <summary>A rise of less than this share of a typical residual is no jump.</summary>
    private const double JumpShare = 1e-9;

    /// <summary>The rounding of a fitted value, as a share of the direct estimates' root mean square.</summary>
    private const double RoundingShare = 1e-14;

    /// <summary>A curve through every point leaves nothing to estimate s from; this floor makes that s = 0.</summary>
    private const double LeastFreedom = 1e-6;

    /// <summary>Cycles whose moves shrink faster than at this rate need no help.</summary>
    private const double SlowRate = 0.3;

    /// <summary>A rate is steady if it changes by less than this share of its distance from 1.</summary>
    private const double SteadyShare = 0.05;

    /// <summary>A sum of squares that grows by less than this share has not grown.</summary>
    private const double SquaresRounding = 1e-12;

    /// <summary>After a leap that did not pay, the later ones are so many times shorter.</summary>
    private const double Shortening = 4;

    private readonly double[] _direct = new double[observations.Areas];
    private readonly double[] _weights = new double[observations.Areas];
    private readonly double[] _residual = new double[observations.Areas];
    private readonly double[] _weightedResidual = new double[observations.Areas];

    /// <summary>What a cycle adds to the linear part of θ.</summary>
    private readonly double[] _change = new double[observations.Areas];
    private readonly WeightedRegression _regression = new(linear.Columns);
    private double _variance;
    private double _tolerance;
    private double _rounding;

    public OrderCone[] Cones { get; } = [.. terms.Select(term => new OrderCone(term))];

    public double[] Coefficients { get; } = new double[linear.Count];

    /// <summary>Where refits begin.</summary>
    public (double Variance, double[][] Levels) Start { get; init; }

    /// <summary>A smaller rise than this is rounding, not a jump.</summary>
    public double SmallestJump => JumpShare * Math.Sqrt(_variance + observations.TypicalVariance) + _rounding;

    public void Load(ReadOnlySpan<double> direct, double tolerance)
    {
        _tolerance = tolerance;
        direct.CopyTo(_direct);
        direct.CopyTo(_residual);
        _rounding = RoundingShare * Math.Sqrt(Kernels.Dot(_direct, _direct) / _direct.Length);
        Array.Clear(Coefficients);
        for (int k = 0; k < Cones.Length; k++)
        {
            // A fit's last steps are so fine that rounding can decide its count of jumps, so it keeps to one way.
            Cones[k].Reset(reusesPools: tolerance >= VarianceRoot.RefitTolerance);
            if (Start.Levels is not null)
                Cones[k].Move(1, Start.Levels[k], _residual);
        }
    }

    public (double Value, double Slope) Evaluate(double variance)
    {
        _variance = variance;
        Kernels.Weights(observations.Precision, variance, _weights);
        if (!_regression.TryWeigh(_weights) || !TryProject())
            return (double.NaN, double.NaN);

        int k = linear.Count;
        foreach (OrderCone cone in Cones)
            k += cone.Jumps(SmallestJump);
        int areas = observations.Count;
        double freedom = Math.Max(areas - 2 * k, (areas - k) / 2.0);

        double value = ResidualSquares() - Math.Max(freedom, LeastFreedom);
        double slope = -Kernels.Dot(_weightedResidual, _weightedResidual);
        return (value, slope);
    }

    public void Predict(Prediction result)
    {
        Kernels.AddScaled(_direct, -1, _residual, result.Synthetic);
        foreach (OrderCone cone in Cones)
            cone.Interpolate(result.Synthetic);
        Array.Fill(result.Variance, _variance);
        result.Shrink(_direct, observations);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        Load(direct, VarianceRoot.RefitTolerance);
        if (double.IsNaN(VarianceRoot.Find(this, Start.Variance, VarianceRoot.RefitTolerance).Variance))
            return false;
        Predict(result);
        return true;
    }

    /// <summary>
    /// Cycles over the terms. Correlated ones converge geometrically, so a steady rate allows a leap.
    /// </summary>
    private bool TryProject()
    {
        foreach (OrderCone cone in Cones)
            cone.Weigh(_weights);
        bool needsOneCycle = Cones.Length == 1 && linear.Count == 1;
        double enough = _tolerance * _tolerance * observations.Count + _rounding * _rounding * Kernels.Sum(_weights);
        double previousMoved = double.NaN;
        double previousRate = double.NaN;
        double reach = 1;
        double squaresBeforeLeap = double.PositiveInfinity;
        for (int cycle = 0; cycle < MostCycles; cycle++)
        {
            cancellation.ThrowIfCancellationRequested();
            double moved = Cycle();
            if (moved <= enough || needsOneCycle)
                return true;
            double rate = Math.Sqrt(moved / previousMoved);
            bool isSteady = rate is > SlowRate and < 1 && Math.Abs(rate - previousRate) < SteadyShare * (1 - rate);
            previousMoved = moved;
            previousRate = rate;
            if (!isSteady)
                continue;

            // Leaps that do not pay are shortened, which in the end leaves the plain cycle, and that always converges.
            double squares = ResidualSquares();
            if (squares > squaresBeforeLeap * (1 + SquaresRounding))
                reach /= Shortening;
            squaresBeforeLeap = squares;

            // The moves still to come are a geometric series.
            double factor = reach * rate / (1 - rate);
            foreach (OrderCone cone in Cones)
                cone.Extrapolate(factor, _residual);
            previousMoved = double.NaN;
        }
        return false;
    }

    /// <summary>Refits the linear part and then each curve, and returns Σw·(change)² over all of them.</summary>
    private double Cycle()
    {
        _regression.Fit(_residual, _weights, _change);
        Kernels.AddScaled(Coefficients, 1, _regression.Coefficients, Coefficients);
        Kernels.AddScaled(_residual, -1, _change, _residual);
        Span<double> squaredChange = _change;
        Kernels.Multiply(_change, _change, squaredChange);
        double moved = Kernels.Dot(_weights, squaredChange);
        foreach (OrderCone cone in Cones)
            moved += cone.Improve(_weights, _residual);
        return moved;
    }

    /// <summary>Σwr². It brings the weighted residuals up to date.</summary>
    private double ResidualSquares()
    {
        Kernels.Multiply(_weights, _residual, _weightedResidual);
        return Kernels.Dot(_weightedResidual, _residual);
    }
}
