using System.Runtime.InteropServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// All that is kept of an area's census units, however many they are. The estimates are summed over every unit. Their
/// errors, which need the same sums at hundreds of other parameters, come from bins of units with nearly the same x'β.
/// </summary>
/// <param name="area">Its number in the sample, or <see cref="NestedParameters.Unsampled"/>.</param>
internal sealed class CensusArea(int area, NestedParameters fit, WelfareScale scale)
{
    /// <summary>In units of σ. A bin hides 1/12 of its squared width, or 0.5% of σ², from a unit's variance.</summary>
    private const double BinWidth = 0.25;

    // A bin is Σw, Σw², and then Σwx for each column of the basis.
    private const int WeightAt = 0;
    private const int SquaredWeightAt = 1;
    private const int CovariatesAt = 2;

    private readonly int _stride = CovariatesAt + fit.Coefficients.Length;
    private readonly double _width = BinWidth * Math.Sqrt(fit.UnitVariance);
    private readonly double _effect = fit.Effect(area);
    private readonly double _deviation = Math.Sqrt(fit.UnitVariance + fit.EffectVariance(area));
    private readonly double _priorDeviation = Math.Sqrt(fit.UnitVariance + fit.AreaVariance);
    private readonly Dictionary<double, int> _binAt = [];
    private readonly List<double> _bins = [];
    private Welfare _estimateSum;
    private Welfare _syntheticSum;

    public int Area => area;

    /// <summary>Σw over the units that were added.</summary>
    public double Weight { get; private set; }

    public int Bins => _bins.Count / _stride;

    /// <summary>The bins' sums, end to end. With <see cref="Sums"/>, they are all that the units leave.</summary>
    public IEnumerable<double> BinSums => _bins;

    public double[] Sums => [Weight, .. Parts(_estimateSum), .. Parts(_syntheticSum)];

    /// <summary>The mean over units of their figures at N(x'β + û, σ² + (1 − γ)s).</summary>
    public Welfare Estimate => 1 / Weight * _estimateSum;

    /// <summary>The same without the area's own records, at N(x'β, σ² + s).</summary>
    public Welfare Synthetic => 1 / Weight * _syntheticSum;

    /// <param name="covariates">In the basis.</param>
    /// <param name="weight">Positive: the sum over the units that have these covariates.</param>
    /// <param name="squaredWeight">The sum of their squared weights.</param>
    public void Add(ReadOnlySpan<double> covariates, double weight, double squaredWeight)
    {
        double regression = Kernels.Dot(covariates, fit.Coefficients);
        Welfare synthetic = scale.Expected(regression, _priorDeviation);
        bool isSampled = area != NestedParameters.Unsampled;
        Welfare estimate = isSampled ? scale.Expected(regression + _effect, _deviation) : synthetic;
        _syntheticSum += weight * synthetic;
        _estimateSum += weight * estimate;
        Weight += weight;

        Span<double> bin = Bin(FindBin(Math.Floor(regression / _width)));
        bin[WeightAt] += weight;
        bin[SquaredWeightAt] += squaredWeight;
        Kernels.AddScaled(bin[CovariatesAt..], weight, covariates, bin[CovariatesAt..]);
    }

    /// <summary>Takes another's <see cref="BinSums"/> and <see cref="Sums"/>, in place of units.</summary>
    public void Restore(ReadOnlySpan<double> bins, ReadOnlySpan<double> sums)
    {
        _bins.AddRange(bins);
        Weight = sums[0];
        _estimateSum = new Welfare(sums[1], sums[2], sums[3]);
        _syntheticSum = new Welfare(sums[4], sums[5], sums[6]);
    }

    /// <summary>The bin's part of the area's weight.</summary>
    public double Share(int bin) => Bin(bin)[WeightAt] / Weight;

    /// <summary>The sum of its units' squared parts.</summary>
    public double SquaredShare(int bin) => Bin(bin)[SquaredWeightAt] / Weight / Weight;

    /// <summary>The mean of x'β over the bin's units.</summary>
    public double Regression(int bin, double[] coefficients) =>
        Kernels.Dot(coefficients, Bin(bin)[CovariatesAt..]) / Bin(bin)[WeightAt];

    /// <summary>Adds a multiple of the bin's part in the area's covariate means X̄.</summary>
    public void AddCovariates(int bin, double factor, Span<double> sums) =>
        Kernels.AddScaled(sums, factor / Weight, Bin(bin)[CovariatesAt..], sums);

    /// <summary>X̄.</summary>
    public double[] MeanCovariates()
    {
        double[] means = new double[fit.Coefficients.Length];
        for (int bin = 0; bin < Bins; bin++)
            AddCovariates(bin, 1, means);
        return means;
    }

    private static double[] Parts(Welfare figures) => [figures.Mean, figures.Headcount, figures.Gap];

    private Span<double> Bin(int bin) => CollectionsMarshal.AsSpan(_bins).Slice(bin * _stride, _stride);

    private int FindBin(double position)
    {
        if (_binAt.TryGetValue(position, out int known))
            return known;
        int added = Bins;
        _binAt.Add(position, added);
        _bins.AddRange(Enumerable.Repeat(0.0, _stride));
        return added;
    }
}
