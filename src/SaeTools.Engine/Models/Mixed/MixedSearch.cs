using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>Looks for the likelihood's highest maximum, and leaves the likelihood evaluated there.</summary>
internal sealed class MixedSearch
{
    /// <summary>The length of the last step, in standard errors.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>Enough to rank the maxima: a height is then within 1e-6 of its top.</summary>
    private const double RoughTolerance = 1e-3;

    /// <summary>
    /// A later start must gain this much, so that rounding does not choose among the points of a ridge.
    /// </summary>
    private const double LeastGain = 1e-4;

    /// <summary>Up to so many direct estimates, several maxima are common and more starts cost little.</summary>
    private const int MostForManyStarts = 500;

    /// <summary>
    /// Where the plain model has no area variance, the effects start with this share of a sampling variance.
    /// </summary>
    private const double LeastStartShare = 0.1;

    /// <summary>In a start that favours one effect, what each other has of the variance.</summary>
    private const double MinorShare = 0.02;

    private const double UsualCorrelation = 0.5;

    /// <summary>
    /// A curve's variance as shares of the total: nearly straight, and rough. Each can have a maximum.
    /// </summary>
    private const double SmoothCurve = 1e-3;
    private const double RoughCurve = 1e-1;

    private static readonly double[] OtherCorrelations = [-0.999, -0.9, -0.5, 0, 0.5, 0.9, 0.999];

    private readonly MixedLikelihood _likelihood;
    private readonly MixedStructure _structure;
    private readonly ParameterLayout _parameters;
    private readonly double _effectVariance;
    private readonly double[] _gradient;
    private readonly double[] _information;
    private readonly MultiStart _climbs;

    /// <param name="plainVariance">The area variance of the model without these effects, which they share out.</param>
    public MixedSearch(MixedLikelihood likelihood, double plainVariance)
    {
        _likelihood = likelihood;
        _structure = likelihood.Equations.Structure;
        _parameters = _structure.Parameters;
        _effectVariance = Math.Max(plainVariance, LeastStartShare * _structure.Observations.TypicalVariance);
        _climbs = new MultiStart(likelihood.Climber, LeastGain);
        _gradient = new double[_parameters.Count];
        _information = new double[_parameters.Count * _parameters.Count];
    }

    public int Steps => _climbs.Best!.Steps;

    /// <summary>Equal shares of the variance.</summary>
    public double[] UsualStart => Start(UsualCorrelation, SmoothCurve, ParameterLayout.None);

    /// <summary>If not, one climb from the usual start does all that <see cref="Maximise"/> would.</summary>
    public bool MayHaveSeveralMaxima => OtherStarts().Any() || _parameters.All.Any(k => _parameters[k].IsCorrelation);

    private double[] Best => _climbs.Best?.Point ?? throw UnivariateFit.NotConverged("fit of the variances");

    private IEnumerable<int> Variances =>
        _parameters.All.Where(k => !_parameters[k].IsCorrelation && !_parameters.IsCurve(k));

    public double[] Maximise(FitMethod method)
    {
        // An exact estimate gives ML's likelihood a spike at 0, which other starts would only help to find.
        bool hasSpike = method == FitMethod.ML && _structure.Observations.HasExact;
        double[][] others = hasSpike ? [] : [.. OtherStarts()];
        bool isAtTop = _climbs.Climb(UsualStart, others.Length == 0 ? Tolerance : RoughTolerance) && others.Length == 0;
        foreach (double[] start in others)
            _climbs.Climb(start, RoughTolerance);

        foreach (int k in _parameters.All.Where(k => _parameters.IsIdle(Best, k)))
        {
            Wake(k);
            isAtTop = false;
        }
        if (!isAtTop && double.IsNaN(_likelihood.Climber.Climb(Best, Tolerance)))
            throw UnivariateFit.NotConverged("fit of the variances");
        LandOnBounds(Best);
        if (_structure.HasOnlyEvenGaps && Best[_parameters.Autocorrelation] < 0)
        {
            Best[_parameters.Autocorrelation] *= -1;
            Evaluate(Best);
        }
        return Best;
    }

    private IEnumerable<double[]> OtherStarts()
    {
        if (_structure.HasCurves)
            yield return Start(UsualCorrelation, RoughCurve, ParameterLayout.None);
        if (_structure.Observations.Count > MostForManyStarts)
            yield break;
        foreach (int favoured in Variances)
            yield return Start(UsualCorrelation, SmoothCurve, favoured);
        if (_parameters.All.Any(k => _parameters[k].IsCorrelation))
        {
            yield return Start(OtherCorrelations[1], SmoothCurve, ParameterLayout.None);
            yield return Start(OtherCorrelations[^2], SmoothCurve, ParameterLayout.None);
        }
    }

    private double[] Start(double correlation, double curveShare, int favoured)
    {
        double[] point = new double[_parameters.Count];
        double share = favoured == ParameterLayout.None ? 1.0 / Variances.Count() : MinorShare;
        foreach (int k in _parameters.All)
        {
            if (_parameters[k].IsCorrelation)
                point[k] = PerStep(k, correlation);
            else if (_parameters.IsCurve(k))
                point[k] = curveShare * (_effectVariance + _structure.Observations.TypicalVariance);
            else
                point[k] = (k == favoured ? 1 : share) * _effectVariance;
        }
        return point;
    }

    /// <summary>Periods that are many steps apart start with this correlation between the nearest two.</summary>
    private double PerStep(int parameter, double correlation)
    {
        if (parameter != _parameters.Autocorrelation)
            return correlation;
        double size = Math.Pow(Math.Abs(correlation), 1.0 / _structure.ShortestGap);
        return Math.CopySign(Math.Min(size, ParameterLayout.MostCorrelation), correlation);
    }

    /// <summary>
    /// At a variance of 0 the likelihood is flat in its correlation, yet it may rise from some other value.
    /// </summary>
    private void Wake(int correlation)
    {
        int variance = ParameterLayout.VarianceOf(correlation);
        double[] resting = Best;
        foreach (double value in OtherCorrelations)
        {
            double[] point = [.. resting];
            point[correlation] = PerStep(correlation, value);
            if (!double.IsNaN(_likelihood.Evaluate(point, _gradient, _information)) && _gradient[variance] > 0)
                _climbs.Climb(point, RoughTolerance);
        }
    }

    /// <summary>The climb stops short of a bound that is nearer than its tolerance.</summary>
    private void LandOnBounds(double[] point)
    {
        bool hasMoved = false;
        foreach (int k in _parameters.All)
        {
            double bound =
                point[k] - _parameters[k].Least < _parameters[k].Most - point[k]
                    ? _parameters[k].Least
                    : _parameters[k].Most;
            double standardErrors = Math.Abs(point[k] - bound) * Math.Sqrt(_likelihood.Curvatures[k]);
            if (standardErrors is > 0 and < Tolerance)
            {
                point[k] = bound;
                hasMoved = true;
            }
        }
        if (hasMoved)
            Evaluate(point);
    }

    private void Evaluate(double[] point)
    {
        if (double.IsNaN(_likelihood.Evaluate(point, _gradient, _information)))
            throw UnivariateFit.NotConverged("fit of the variances");
    }
}
