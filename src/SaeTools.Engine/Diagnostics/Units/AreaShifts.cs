using MathNet.Numerics.Statistics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// The effects of a unit-level model's findings about areas. An area's mean residual is u + e, with variances s and
/// ψ = σ²/n, and shifts of û are measured in its own standard deviation.
/// </summary>
internal sealed class AreaShifts
{
    private readonly double[] _z;
    private readonly double _s;
    private readonly double[] _psi;
    private readonly double[] _byHeavyTails;

    /// <param name="z">The areas' standardised residuals.</param>
    public AreaShifts(double s, double[] psi, double[] z)
    {
        _z = z;
        _s = s;
        _psi = psi;
        double[] residuals = [.. z.Select((own, d) => own * Deviation(d))];
        double[] effects = HeavyTails.Effects(residuals, Array.ConvertAll(z, _ => _s), _psi);
        _byHeavyTails = [.. effects.Select((effect, d) => effect - Shrinkage(d) * residuals[d])];
    }

    public double OfShape() => EffectOf(d => _byHeavyTails[d]);

    public double OfOutlier(int area) => EffectOf(d => d == area ? _byHeavyTails[d] : 0);

    public double OfNeighbors(MoranIndex index)
    {
        double[] explained = index.Explained(_z, _z);
        return EffectOf(d => (1 - Shrinkage(d)) * Deviation(d) * explained[d]);
    }

    private double Deviation(int d) => Math.Sqrt(_s + _psi[d]);

    private double Shrinkage(int d) => _s / (_s + _psi[d]);

    /// <summary>Unknown where s is 0.</summary>
    private double EffectOf(Func<int, double> shift) =>
        _s > 0 ? _psi.Select((psi, d) => shift(d) / Math.Sqrt(Shrinkage(d) * psi)).RootMeanSquare() : double.NaN;
}
