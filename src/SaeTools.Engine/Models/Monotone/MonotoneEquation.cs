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

    private readonly double[] _direct = new double[observations.Areas],
        _weights = new double[observations.Areas];
    private readonly double[] _residual = new double[observations.Areas],
        _change = new double[observations.Areas];
    private readonly WeightedRegression _regression = new(linear.Columns);
    private double _variance,
        _tolerance,
        _rounding;

    public OrderCone[] Cones { get; } = [.. terms.Select(term => new OrderCone(term))];

    public double[] Coefficients { get; } = new double[linear.Count];

    /// <summary>Where refits begin.</summary>
    public (double Variance, double[][] Levels) Start { get; init; }

    /// <summary>A smaller rise than this is rounding, not a jump.</summary>
    public double SmallestJump => 1e-9 * Math.Sqrt(_variance + observations.TypicalVariance) + _rounding;

    public void Load(ReadOnlySpan<double> direct, double tolerance)
    {
        _tolerance = tolerance;
        direct.CopyTo(_direct);
        direct.CopyTo(_residual);
        _rounding = 1e-14 * Math.Sqrt(Kernels.Dot(_direct, _direct) / _direct.Length);
        Array.Clear(Coefficients);
        for (int k = 0; k < Cones.Length; k++)
        {
            Array.Clear(Cones[k].Levels);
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
        int k = linear.Count,
            areas = observations.Count;
        foreach (OrderCone cone in Cones)
            k += cone.Jumps(SmallestJump);
        Kernels.Multiply(_weights, _residual, _change);
        // A curve through every point leaves nothing to estimate s from; the floor makes that s = 0.
        return (
            Kernels.Dot(_change, _residual) - Math.Max(Math.Max(areas - 2 * k, (areas - k) / 2.0), 1e-6),
            -Kernels.Dot(_change, _change)
        );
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

    /// <summary>Cycles over the terms. Correlated ones converge geometrically, so a steady rate is used to jump ahead.</summary>
    private bool TryProject()
    {
        foreach (OrderCone cone in Cones)
            cone.Weigh(_weights);
        double enough = _tolerance * _tolerance * observations.Count + _rounding * _rounding * Kernels.Sum(_weights);
        double previous = double.NaN,
            previousRate = double.NaN,
            reach = 1;
        double squaresBeforeJump = double.PositiveInfinity;
        for (int cycle = 0; cycle < MostCycles; cycle++)
        {
            cancellation.ThrowIfCancellationRequested();
            double moved = Cycle();
            if (moved <= enough || (Cones.Length == 1 && linear.Count == 1))
                return true;
            double rate = Math.Sqrt(moved / previous);
            (previous, previousRate, bool isSteady) = (
                moved,
                rate,
                rate is > 0.3 and < 1 && Math.Abs(rate - previousRate) < 0.05 * (1 - rate)
            );
            if (!isSteady)
                continue;

            // Jumps that do not pay are shortened, which in the end leaves the plain cycle, and that always converges.
            Kernels.Multiply(_weights, _residual, _change);
            double squares = Kernels.Dot(_change, _residual),
                factor;
            reach = squares > squaresBeforeJump * (1 + 1e-12) ? reach / 4 : reach;
            (squaresBeforeJump, factor, previous) = (squares, reach * rate / (1 - rate), double.NaN);
            foreach (OrderCone cone in Cones)
                cone.Extrapolate(factor, _residual);
        }
        return false;
    }

    private double Cycle()
    {
        _regression.Fit(_residual, _weights, _change);
        Kernels.AddScaled(Coefficients, 1, _regression.Coefficients, Coefficients);
        Kernels.AddScaled(_residual, -1, _change, _residual);
        Kernels.Multiply(_change, _change, _change);
        double moved = Kernels.Dot(_weights, _change);
        foreach (OrderCone cone in Cones)
            moved += cone.Improve(_weights, _residual);
        return moved;
    }
}
