using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>The first four derivatives of an area's log-likelihood ℓ in η = x'β.</summary>
internal readonly record struct Slopes(double First, double Second, double Third, double Fourth)
{
    // A normal mixture solves the heat equation, ∂L/∂s = ½ ∂²L/∂η², which gives the derivatives in s.

    /// <summary>∂ℓ/∂s.</summary>
    public double InVariance => (Second + First * First) / 2;

    /// <summary>∂²ℓ/∂η∂s.</summary>
    public double Mixed => Third / 2 + First * Second;

    /// <summary>∂²ℓ/∂s².</summary>
    public double TwiceInVariance => (Fourth + 2 * Second * Second + 2 * First * Third) / 4 + First * Mixed;
}

/// <summary>E[p | y] and Var(p | y), with the derivatives of the first in η and in s.</summary>
internal readonly record struct ShareMoments(double Mean, double Variance, double ByLogit, double ByVariance)
{
    /// <summary>The same for a share that is given out of another whole than 1.</summary>
    public ShareMoments OutOf(double whole) =>
        new(whole * Mean, whole * whole * Variance, whole * ByLogit, whole * ByVariance);
}

/// <summary>
/// One area's effect u given k cases among n, where k is binomial(n, p), logit p = η + u and u ~ N(0, s). It is held
/// on equally spaced nodes that spread from the mode until the density is spent: the trapezoid rule, which is exact
/// to round-off here and, unlike Gauss and Hermite's, follows the long tail of an area without cases.
/// </summary>
internal sealed class LogitPosterior
{
    /// <summary>In standard deviations. The rule's error for a normal density is 2·exp(−2π²/0.75²), or 1e-15.</summary>
    private const double Spacing = 0.75;

    /// <summary>Keeps nodes within 0.4 of each other, which resolves the logistic curve however wide u is.</summary>
    private const double CurvePrecision = 3.5;

    /// <summary>The log density, below the mode's, at which a tail ends.</summary>
    private const double TailDepth = -34;

    /// <summary>
    /// Enough for the widest tails, of 8.3·√s each way, at <see cref="BinomialEquation.LargestVariance"/>.
    /// </summary>
    private const int MostNodes = 1024;

    /// <summary>Below this s·(1 + npq), cumulants over powers of s are round-off, and the mode says all.</summary>
    private const double NarrowPrior = 1e-5;

    /// <summary>In standard deviations. Newton's next step would be about its square.</summary>
    private const double ModeTolerance = 1e-4;

    private const int MostModeSteps = 200;

    private readonly double[] _offsets = new double[MostNodes];
    private readonly double[] _weights = new double[MostNodes];
    private readonly double[] _shares = new double[MostNodes];
    private int _nodes;
    private double _cases;
    private double _size;
    private double _logit;
    private double _variance;
    private double _mode;
    private double _modeShare;
    private double _modeRest;
    private double _width;

    /// <summary>E[u | y].</summary>
    public double Mean { get; private set; }

    /// <summary>Var(u | y).</summary>
    public double Variance { get; private set; }

    public Slopes Slopes { get; private set; }

    /// <summary>γ = 1 − Var(u | y)/s, the weight of the area's own cases on the logit scale.</summary>
    public double Shrinkage => _size > 0 && _variance > 0 ? 1 - Variance / _variance : 0;

    /// <summary>npq at the mode: what the cases say of logit p, as a precision.</summary>
    private double Information => _size * _modeShare * _modeRest;

    public static double Logistic(double logit) => 1 / (1 + Math.Exp(-logit));

    /// <param name="size">0 for an area without a sample, whose posterior is the prior.</param>
    public void Condition(double cases, double size, double logit, double variance)
    {
        _cases = cases;
        _size = size;
        _logit = logit;
        _variance = variance;
        FindMode();
        _nodes = 0;
        if (variance * (1 + Information) < NarrowPrior)
            TakeMode();
        else
            Integrate();
    }

    /// <summary>log ∫ pᵏ(1 − p)ⁿ⁻ᵏ dN(u; 0, s).</summary>
    public double LogLikelihood()
    {
        double atMode = -_cases * Softplus(-_logit - _mode) - (_size - _cases) * Softplus(_logit + _mode);
        if (_variance == 0)
            return atMode;
        double logWidth =
            _nodes == 0
                ? -Math.Log(1 + _variance * Information) / 2
                : Math.Log(_width / Math.Sqrt(2 * Math.PI * _variance));
        return atMode - _mode * _mode / (2 * _variance) + logWidth;
    }

    public ShareMoments Share()
    {
        if (_nodes == 0)
            return ShareAtMode();
        double mean = Kernels.Dot(_weights.AsSpan(0, _nodes), _shares);
        double variance = 0;
        double withEffect = 0;
        double withSquare = 0;
        for (int i = 0; i < _nodes; i++)
        {
            double deviation = _shares[i] - mean;
            double effect = _mode + _offsets[i];
            variance += _weights[i] * deviation * deviation;
            withEffect += _weights[i] * deviation * effect;
            withSquare += _weights[i] * deviation * effect * effect;
        }
        // A posterior mean's derivative is its covariance with the prior's score: u/s for η, and u²/2s² for s.
        return new ShareMoments(mean, variance, withEffect / _variance, withSquare / (2 * _variance * _variance));
    }

    private static double Softplus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    /// <summary>Newton's method on k − np − u/s, from the shrunken empirical logit.</summary>
    private void FindMode()
    {
        double empiricalLogit = Math.Log((_cases + 0.5) / (_size - _cases + 0.5));
        double empiricalPrecision = _size * (_cases + 0.5) * (_size - _cases + 0.5) / ((_size + 1) * (_size + 1));
        double shrinkage = _variance * empiricalPrecision / (1 + _variance * empiricalPrecision);
        MoveMode(shrinkage * (empiricalLogit - _logit));
        for (int steps = 0; steps < MostModeSteps; steps++)
        {
            double damping = 1 + _variance * Information;
            double step = (_variance * (_cases - _size * _modeShare) - _mode) / damping;
            // The curvature changes by at most a factor e in a unit of u, so log(1 + step) cannot overshoot.
            MoveMode(_mode + (Math.Abs(step) < 0.5 ? step : Math.CopySign(Math.Log(1 + Math.Abs(step)), step)));
            if (step * step * damping <= ModeTolerance * ModeTolerance * _variance)
                return;
        }
    }

    private void MoveMode(double mode)
    {
        double logit = _logit + mode;
        double smallOdds = Math.Exp(-Math.Abs(logit));
        double larger = 1 / (1 + smallOdds);
        double smaller = smallOdds * larger;
        _mode = mode;
        _modeShare = logit < 0 ? smaller : larger;
        _modeRest = logit < 0 ? larger : smaller;
    }

    private void TakeMode()
    {
        double damping = 1 + _variance * Information;
        Mean = _mode;
        Variance = _variance / damping;
        Slopes = new Slopes(
            _cases - _size * _modeShare,
            -Information / damping,
            -Information * (_modeRest - _modeShare),
            -Information * (1 - 6 * _modeShare * _modeRest)
        );
    }

    private ShareMoments ShareAtMode()
    {
        double slope = _modeShare * _modeRest;
        double byVariance = slope * (Slopes.First + (_modeRest - _modeShare) / 2);
        return new ShareMoments(_modeShare, slope * slope * Variance, slope, byVariance);
    }

    private void Integrate()
    {
        double step = Spacing / Math.Sqrt(1 / _variance + Information + CurvePrecision);
        AddTail(0, step);
        AddTail(-step, -step);
        Span<double> weights = _weights.AsSpan(0, _nodes);
        double total = Kernels.Sum(weights);
        _width = step * total;
        for (int i = 0; i < _nodes; i++)
            weights[i] /= total;

        double meanOffset = Kernels.Dot(weights, _offsets);
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int i = 0; i < _nodes; i++)
        {
            double deviation = _offsets[i] - meanOffset;
            double weightedSquare = weights[i] * deviation * deviation;
            second += weightedSquare;
            third += weightedSquare * deviation;
            fourth += weightedSquare * deviation * deviation;
        }
        Mean = _mode + meanOffset;
        Variance = second;

        // The j-th derivative of ℓ is the j-th cumulant of u over sʲ, less 1/s for the second.
        double s = _variance;
        double fourthCumulant = fourth - 3 * second * second;
        Slopes = new Slopes(Mean / s, (second - s) / (s * s), third / (s * s * s), fourthCumulant / (s * s * s * s));
    }

    /// <summary>Adds nodes at the mode + offset, with their density relative to the mode's.</summary>
    private void AddTail(double first, double step)
    {
        double oddsRatio = Math.Exp(first);
        double growth = Math.Exp(step);
        double logDensity = 0;
        for (int i = 0; i < MostNodes / 2 && logDensity > TailDepth; i++)
        {
            double offset = first + i * step;
            double normaliser = _modeRest + _modeShare * oddsRatio;
            double logPrior = -offset * (_mode + offset / 2) / _variance;
            logDensity = _cases * offset - _size * Math.Log(normaliser) + logPrior;
            _offsets[_nodes] = offset;
            _weights[_nodes] = Math.Exp(logDensity);
            _shares[_nodes] = _modeShare * oddsRatio / normaliser;
            _nodes++;
            oddsRatio *= growth;
        }
    }
}
