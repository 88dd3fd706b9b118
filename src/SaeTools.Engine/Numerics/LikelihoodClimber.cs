namespace SaeTools.Engine.Numerics;

/// <summary>A log-likelihood in a few variance parameters that live in a convex cone.</summary>
internal interface IConeLikelihood
{
    /// <summary>The log-likelihood (NaN if it has none), its gradient, and a positive definite guess at its curvature.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information);

    /// <summary>Replaces the point by the nearest one of the cone, in the given metric.</summary>
    void Project(ReadOnlySpan<double> metric, Span<double> point);
}

/// <summary>
/// Maximises over the cone, boundary included. Each step goes to the best feasible point of a quadratic model, so a
/// maximum on the boundary is reached exactly. The curvature is Fisher's while steps are long, and BFGS near the top,
/// where scoring alone crawls on small samples.
/// </summary>
internal sealed class LikelihoodClimber(IConeLikelihood likelihood, int size)
{
    /// <summary>The length of the last step, in standard errors.</summary>
    public const double FitTolerance = 1e-9,
        RefitTolerance = 1e-5;

    private const int MostSteps = 1_000;

    private readonly Cholesky _factor = new(size);
    private readonly double[] _curvature = new double[size * size],
        _information = new double[size * size];
    private readonly double[] _gradient = new double[size],
        _trialGradient = new double[size];
    private readonly double[] _target = new double[size],
        _trial = new double[size],
        _step = new double[size],
        _pushed = new double[size];

    public int Steps { get; private set; }

    /// <summary>Moves the point to a maximum and returns its height, or NaN. The likelihood was last evaluated there.</summary>
    public double Climb(Span<double> point, double tolerance)
    {
        double height = likelihood.Evaluate(point, _gradient, _curvature);
        _curvature.CopyTo(_information, 0);
        int tinySteps = 0;
        for (Steps = 1; Steps <= MostSteps && !double.IsNaN(height); Steps++)
        {
            if (!TryAim(point))
                break;
            double lengthSquared = Kernels.Dot(_step, _pushed);
            // Rounding can keep steps above the tolerance; many tiny ones in a row say that the top is reached.
            tinySteps = lengthSquared < 1e-8 ? tinySteps + 1 : 0;
            if (lengthSquared <= tolerance * tolerance || tinySteps > 12)
                return tolerance > FitTolerance ? height : Finish(point);

            (double fraction, height) = Search(point, height);
            if (double.IsNaN(height))
                break;
            if (fraction * fraction * lengthSquared > 0.25)
                _information.CopyTo(_curvature, 0);
            else
                Learn(fraction);
            _trial.CopyTo(point);
            _trialGradient.CopyTo(_gradient, 0);
        }
        return double.NaN;
    }

    private bool TryAim(ReadOnlySpan<double> point)
    {
        if (!_factor.TryFactor(_curvature, size))
        {
            _information.CopyTo(_curvature, 0);
            if (!_factor.TryFactor(_curvature, size))
                return false;
        }
        _gradient.CopyTo(_target, 0);
        _factor.Solve(_target);
        Kernels.AddScaled(point, 1, _target, _target);
        likelihood.Project(_curvature, _target);
        Kernels.AddScaled(_target, -1, point, _step);
        for (int i = 0; i < size; i++)
            _pushed[i] = Kernels.Dot(_step, _curvature.AsSpan(i * size));
        return true;
    }

    /// <summary>The last, negligible step is taken too, since it is the one that lands on the boundary.</summary>
    private double Finish(Span<double> point)
    {
        _target.CopyTo(point);
        return likelihood.Evaluate(point, _gradient, _information);
    }

    private (double Fraction, double Height) Search(ReadOnlySpan<double> point, double height)
    {
        double gain = Kernels.Dot(_gradient, _step),
            noise = 1e-9 + 1e-13 * Math.Abs(height);
        for (double fraction = 1; fraction > 1e-14; fraction /= 3)
        {
            Kernels.AddScaled(_target, fraction - 1, _step, _trial);
            double reached = likelihood.Evaluate(_trial, _trialGradient, _information);
            // In a tiny step the heights differ by less than their rounding, which a near-singular area magnifies.
            if (
                reached >= height + 1e-4 * fraction * gain - noise
                || (gain * fraction < 1e-7 && reached > height - 1e-6)
            )
                return (fraction, reached);
        }
        return (0, double.NaN);
    }

    /// <summary>The BFGS update, with Powell's damping to keep the curvature positive definite.</summary>
    private void Learn(double fraction)
    {
        Span<double> change = _gradient;
        for (int i = 0; i < size; i++)
            change[i] = (_gradient[i] - _trialGradient[i]) / fraction;
        double expected = Kernels.Dot(_step, _pushed),
            seen = Kernels.Dot(_step, change);
        if (seen < 0.2 * expected)
        {
            double share = 0.8 * expected / (expected - seen);
            for (int i = 0; i < size; i++)
                change[i] = share * change[i] + (1 - share) * _pushed[i];
            seen = 0.2 * expected;
        }
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                _curvature[i * size + j] += change[i] * change[j] / seen - _pushed[i] * _pushed[j] / expected;
        }
    }
}
