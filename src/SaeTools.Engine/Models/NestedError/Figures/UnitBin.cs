using System.Runtime.InteropServices;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>Units of one area with nearly the same predictor, and nearly the same poverty line.</summary>
/// <param name="Share">Of the area's weight.</param>
/// <param name="SquaredShare">The sum of its units' squared shares.</param>
/// <param name="Centre">The mean of their predictors, less the area's.</param>
/// <param name="Variance">Of their predictors.</param>
/// <param name="Line">The mean of their own lines; NaN without a column of lines.</param>
internal readonly record struct UnitBin(double Share, double SquaredShare, double Centre, double Variance, double Line);

/// <summary>
/// Sorts units into bins. Each keeps its units' mean and variance, so only higher moments within it are lost.
/// </summary>
/// <param name="deviation">Of a unit about its predictor, on the model's scale.</param>
internal sealed class BinSums(double deviation, WelfareScale scale)
{
    /// <summary>In deviations. The lost skewness moves a figure by less than a thousandth of itself.</summary>
    private const double Width = 0.4;

    /// <summary>The same for lines, of which only the mean is kept.</summary>
    private const double LineWidth = 0.1;

    private readonly Dictionary<(double Centre, double Line), UnitBin> _sums = [];
    private double _weight;
    private double _zeros;

    /// <param name="units">Its shares are weights of any scale.</param>
    public void Add(UnitBin units)
    {
        double position = Math.Floor(units.Centre / (Width * deviation));
        double linePosition = double.IsNaN(units.Line)
            ? 0
            : Math.Floor(scale.Forward(units.Line) / (LineWidth * deviation));
        ref UnitBin sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_sums, (position, linePosition), out _);

        // About the bin's own edge, so that the variance does not cancel.
        double offset = units.Centre - position * Width * deviation;
        sums = new UnitBin(
            sums.Share + units.Share,
            sums.SquaredShare + units.SquaredShare,
            sums.Centre + units.Share * offset,
            sums.Variance + units.Share * (offset * offset + units.Variance),
            sums.Line + units.Share * units.Line
        );
        _weight += units.Share;
    }

    /// <summary>Adds all units of a mixture, without their lines.</summary>
    /// <param name="weight">Of those units together.</param>
    public void Add(in UnitMixture units, double weight)
    {
        _zeros += weight * units.ZeroShare;
        double inBins = weight * (1 - units.ZeroShare);
        foreach (UnitBin bin in units.Bins)
        {
            double share = inBins * bin.Share;
            double squares = inBins * weight * bin.SquaredShare;
            if (share > 0)
                Add(new UnitBin(share, squares, units.CentreOf(bin), units.VarianceOf(bin), double.NaN));
        }
    }

    /// <summary>Of the mixtures that were added.</summary>
    public UnitMixture ToMixture() =>
        new(ToBins(), Level: 0, Stretch: 1, Variance: 0) { ZeroShare = _zeros / (_zeros + _weight) };

    public UnitBin[] ToBins() => [.. _sums.Select(pair => Finished(pair.Key.Centre, pair.Value))];

    private UnitBin Finished(double position, UnitBin sums)
    {
        double offset = sums.Centre / sums.Share;
        return new UnitBin(
            sums.Share / _weight,
            sums.SquaredShare / _weight / (_weight + _zeros),
            position * Width * deviation + offset,
            Math.Max(0, sums.Variance / sums.Share - offset * offset),
            sums.Line / sums.Share
        );
    }
}
