namespace SaeTools.Engine.Numerics;

/// <summary>A log-likelihood in a few variance parameters that live in a convex cone.</summary>
internal interface IConeLikelihood
{
    /// <summary>
    /// The log-likelihood (NaN if it has none), its gradient, and a positive definite guess at its curvature.
    /// </summary>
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
    /// <summary>The length of a fit's last step, in standard errors.</summary>
    public const double FitTolerance = 1e-9;

    /// <summary>The same for a refit, whose error is lost in the bootstrap's own.</summary>
    public const double RefitTolerance = 1e-5;

    private const int MostSteps = 1_000;

    /// <summary>
    /// Rounding can keep steps above the tolerance; many tiny ones in a row say that the top is reached.
    /// </summary>
    private const double TinyStepSquared = 1e-8;
    private const int MostTinySteps = 12;

    /// <summary>
    /// Over more than half a standard error, a change of gradient says little of the curvature at either end.
    /// </summary>
    private const double LongStepSquared = 0.25;

    /// <summary>Armijo's rule: a step must gain this share of what the slope promised.</summary>
    private const double LeastShareOfGain = 1e-4;

    /// <summary>A smaller part of a step is lost in rounding.</summary>
    private const double LeastFraction = 1e-14;

    /// <summary>The rounding of a log-likelihood, which is a long sum.</summary>
    private const double AbsoluteNoise = 1e-9;
    private const double RelativeNoise = 1e-13;

    /// <summary>
    /// A near-singular area magnifies that rounding, so a step that promises next to nothing may lose this much.
    /// </summary>
    private const double MagnifiedNoise = 1e-6;
    private const double NegligibleGain = 1e-7;

    /// <summary>Powell's damping: an update keeps at least this share of the curvature along the step.</summary>
    private const double KeptCurvature = 0.2;

    private readonly Cholesky _factor = new(size);
    private readonly double[] _curvature = new double[size * size];
    private readonly double[] _information = new double[size * size];
    private readonly double[] _gradient = new double[size];
    private readonly double[] _trialGradient = new double[size];
    private readonly double[] _gradientChange = new double[size];
    private readonly double[] _newtonStep = new double[size];

    /// <summary>The best feasible point of the quadratic model.</summary>
    private readonly double[] _target = new double[size];
    private readonly double[] _step = new double[size];
    private readonly double[] _curvatureTimesStep = new double[size];

    /// <summary>A point on the way to the target.</summary>
    private readonly double[] _trial = new double[size];

    public int Steps { get; private set; }

    /// <summary>Leaves the likelihood at an optimum that was found before, as the climb to it did.</summary>
    /// <returns>Null if there is none, or the likelihood has no value there.</returns>
    public Optimum? Revisit(Optimum? known) =>
        known?.Point.Length == size && !double.IsNaN(likelihood.Evaluate(known.Point, _gradient, _information))
            ? known
            : null;

    /// <summary>
    /// Moves the point to a maximum and returns its height, or NaN. The likelihood was last evaluated there.
    /// </summary>
    public double Climb(Span<double> point, double tolerance)
    {
        double height = likelihood.Evaluate(point, _gradient, _curvature);
        _curvature.CopyTo(_information, 0);
        int tinySteps = 0;
        for (Steps = 1; Steps <= MostSteps && !double.IsNaN(height); Steps++)
        {
            if (!TryAim(point))
                break;
            double lengthSquared = Kernels.Dot(_step, _curvatureTimesStep);
            tinySteps = lengthSquared < TinyStepSquared ? tinySteps + 1 : 0;
            if (lengthSquared <= tolerance * tolerance || tinySteps > MostTinySteps)
                return tolerance > FitTolerance ? height : Finish(point);

            (double fraction, height) = Search(height);
            if (double.IsNaN(height))
                break;
            if (fraction * fraction * lengthSquared > LongStepSquared)
                _information.CopyTo(_curvature, 0);
            else
                Learn(fraction);
            _trial.CopyTo(point);
            _trialGradient.CopyTo(_gradient, 0);
        }
        return double.NaN;
    }

    /// <summary>Sets the target and the step to it; false if no curvature is positive definite.</summary>
    private bool TryAim(ReadOnlySpan<double> point)
    {
        // BFGS can leave a curvature so lopsided that the projection fails, and the step then leads downhill.
        if (TryAimByCurvature(point) && !(Kernels.Dot(_gradient, _step) < -NegligibleGain))
            return true;
        _information.CopyTo(_curvature, 0);
        return TryAimByCurvature(point);
    }

    private bool TryAimByCurvature(ReadOnlySpan<double> point)
    {
        if (!_factor.TryFactor(_curvature, size))
            return false;
        _gradient.CopyTo(_newtonStep, 0);
        _factor.Solve(_newtonStep);
        Kernels.AddScaled(point, 1, _newtonStep, _target);
        likelihood.Project(_curvature, _target);
        Kernels.AddScaled(_target, -1, point, _step);
        for (int i = 0; i < size; i++)
            _curvatureTimesStep[i] = Kernels.Dot(_step, _curvature.AsSpan(i * size));
        return true;
    }

    /// <summary>The last, negligible step is taken too, since it is the one that lands on the boundary.</summary>
    private double Finish(Span<double> point)
    {
        _target.CopyTo(point);
        return likelihood.Evaluate(point, _gradient, _information);
    }

    /// <summary>
    /// Backs off from the target to a trial point that is high enough. The height is NaN if there is none.
    /// </summary>
    private (double Fraction, double Height) Search(double height)
    {
        double gain = Kernels.Dot(_gradient, _step);
        double noise = AbsoluteNoise + RelativeNoise * Math.Abs(height);
        for (double fraction = 1; fraction > LeastFraction; fraction /= 3)
        {
            Kernels.AddScaled(_target, fraction - 1, _step, _trial);
            double reached = likelihood.Evaluate(_trial, _trialGradient, _information);
            bool gainsEnough = reached >= height + LeastShareOfGain * fraction * gain - noise;
            bool isWithinRounding = gain * fraction < NegligibleGain && reached > height - MagnifiedNoise;
            if (gainsEnough || isWithinRounding)
                return (fraction, reached);
        }
        return (0, double.NaN);
    }

    /// <summary>The BFGS update, with Powell's damping to keep the curvature positive definite.</summary>
    private void Learn(double fraction)
    {
        Span<double> change = _gradientChange;
        for (int i = 0; i < size; i++)
            change[i] = (_gradient[i] - _trialGradient[i]) / fraction;
        double expected = Kernels.Dot(_step, _curvatureTimesStep);
        double seen = Kernels.Dot(_step, change);
        if (seen < KeptCurvature * expected)
        {
            double share = (1 - KeptCurvature) * expected / (expected - seen);
            for (int i = 0; i < size; i++)
                change[i] = share * change[i] + (1 - share) * _curvatureTimesStep[i];
            seen = KeptCurvature * expected;
        }
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double learnt = change[i] * change[j] / seen;
                double replaced = _curvatureTimesStep[i] * _curvatureTimesStep[j] / expected;
                _curvature[i * size + j] += learnt - replaced;
            }
        }
    }
}
