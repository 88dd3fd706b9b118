using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Survey;

/// <summary>
/// The weight φ on the direct estimate by one of four rules, and the MSE that goes with it, on a working scale.
/// </summary>
internal sealed class CompositeWeights
{
    /// <summary>James and Stein's rule shrinks only from three areas on.</summary>
    private const int LeastSteinAreas = 3;

    private readonly EstimateSet _set;
    private readonly CompositeMethod _method;

    /// <summary>g = direct − synthetic.</summary>
    private readonly double[] _gap;

    private readonly double[] _psi;

    /// <summary>S = Σg²/ψ.</summary>
    private readonly double _distance;

    private readonly Func<int, double> _rule;

    /// <param name="centres">The synthetic estimates on the scale.</param>
    public CompositeWeights(
        EstimateSet set,
        CompositeBasis basis,
        CompositeMethod method,
        double delta,
        Transform transform,
        double[] centres
    )
    {
        _set = set;
        _method = method;
        _gap =
        [
            .. set.Direct.Zip(centres, (y, centre) =>
                transform.IsOnEdge(y) ? double.NaN : transform.Forward(y) - centre
            ),
        ];
        _psi = [.. set.Direct.Zip(set.DirectVariance, transform.ScaledVariance)];
        RoundOff.Clear(_psi);
        Areas = [.. Enumerable.Range(0, _gap.Length).Where(d => Applies(d) && !basis.IsCountedInFull[d])];
        _distance = Areas.Sum(d => _gap[d] * _gap[d] / _psi[d]);
        _rule = method == CompositeMethod.SampleSizeDependent ? BySampleSize(basis, delta) : ByVariances();
    }

    /// <summary>Those that the rule applies to.</summary>
    public int[] Areas { get; }

    public double Gap(int area) => _gap[area];

    /// <summary>Cut to [0, 1]. A rule that gives 0/0 gives no weight.</summary>
    public double Weight(int area) => Math.Clamp(double.MaxNumber(0, _rule(area)), 0, 1);

    /// <summary>It can be negative, and is NaN where it rests on an unknown one.</summary>
    public double Mse(int area)
    {
        double phi = Weight(area);
        if (_method == CompositeMethod.JamesStein)
            return SteinMse(phi, _gap[area], _psi[area]);

        // φ²ψ + (1 − φ)²·MSE(synthetic). A ψ of 0 is that of a tiny sample, and a part without weight needs no MSE.
        double psi = _psi[area] > 0 ? _psi[area] : double.NaN;
        double ofDirect = phi > 0 ? phi * phi * psi : 0;
        double ofSynthetic = phi < 1 ? (1 - phi) * (1 - phi) * _set.Mse[area] : 0;
        return ofDirect + ofSynthetic;
    }

    private bool Applies(int area) =>
        !double.IsNaN(_gap[area]) && (_method == CompositeMethod.SampleSizeDependent || _psi[area] > 0);

    /// <summary>Σw/(δN).</summary>
    private Func<int, double> BySampleSize(CompositeBasis basis, double delta)
    {
        if (basis.Sizes is not { } sizes)
            throw SurveyDesign.Contradiction(
                "-Method SampleSizeDependent compares each area's weights with its population. "
                    + "Give Get-SyntheticEstimate both -Weight and -PopulationSize, or use another -Method."
            );
        string[] without = [.. Areas.Where(d => double.IsNaN(sizes[d])).Select(_set.Area)];
        if (without.Length > 0)
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"-Population gives no size for {Wording.FirstFew(without)}. Fill it in, or use another -Method."
            );
        return d => basis.WeightSums[d] / (delta * sizes[d]);
    }

    private Func<int, double> ByVariances()
    {
        int least = _method == CompositeMethod.JamesStein ? LeastSteinAreas : 1;
        if (Areas.Length < least)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"-Method {_method} needs {Wording.Count(least, "area")} whose direct estimate has a positive "
                    + $"variance, and there are {Areas.Length}. Use SampleSizeDependent."
            );
        if (_method == CompositeMethod.Optimal)
            return d => 1 - _psi[d] / (_gap[d] * _gap[d]);
        double common =
            _method == CompositeMethod.CommonWeight
                ? 1 - Areas.Sum(d => _psi[d]) / Areas.Sum(d => _gap[d] * _gap[d])
                : 1 - (Areas.Length - 2) / _distance;
        return _ => common;
    }

    /// <summary>
    /// Stein's unbiased estimate: ψ − 2ψc(1 − 2g²/(ψS)) + c²g², with c = 1 − φ; g² − ψ once φ is cut to 0.
    /// </summary>
    private double SteinMse(double phi, double gap, double psi)
    {
        if (phi == 0)
            return gap * gap - psi;
        double c = 1 - phi;
        double ownShare = gap * gap / (psi * _distance);
        return psi - 2 * psi * c * (1 - 2 * ownShare) + c * c * gap * gap;
    }
}
