using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Units;

/// <summary>
/// Sorts each row's units into bins by their fitted predictors, and regresses their covariates and levels on those.
/// </summary>
/// <param name="coefficients">Of the design's columns.</param>
/// <param name="effectOf">A group's level's fitted effect.</param>
/// <param name="resolution">As <see cref="BinSums"/> takes it.</param>
internal sealed class CensusBins(
    CensusOutline outline,
    double[] coefficients,
    Func<int, int, double> effectOf,
    double resolution,
    WelfareScale scale
) : ICensusSink
{
    /// <summary>Predictors whose variance is below this share of the units' own differ by round-off.</summary>
    private const double NoVariation = 1e-12;

    /// <summary>How many numbers a bin is stored as.</summary>
    private const int BinLength = 5;

    private readonly List<Row> _rows = [];

    /// <summary>Each of a row's levels' place among its slopes.</summary>
    private readonly Dictionary<(int Row, int Group, int Level), int> _places = [];

    /// <summary>Its sums are each row's slopes: of the design's columns, and then of its levels.</summary>
    public CensusSummary Summary =>
        new(
            outline,
            RaggedRows.From(_rows.Select(row => Stored(row.Bins.ToBins()))),
            RaggedRows.From(_rows.Select(Slopes))
        );

    public static IEnumerable<double> Stored(UnitBin[] bins) =>
        bins.SelectMany(bin => new[] { bin.Share, bin.SquaredShare, bin.Centre, bin.Variance, bin.Line });

    public static UnitBin[] Restored(ReadOnlySpan<double> stored) =>
        [.. stored.ToArray().Chunk(BinLength).Select(bin => new UnitBin(bin[0], bin[1], bin[2], bin[3], bin[4]))];

    public void AddRow(string area)
    {
        int row = _rows.Count;
        LevelShares levels = outline.Levels;
        double mean = Kernels.Dot(outline.Means.Of(row), coefficients);
        int slopes = coefficients.Length;
        foreach (int i in levels.Shares.Places(row))
        {
            mean += levels.Shares.Values[i] * effectOf(levels.Groups[i], levels.Levels[i]);
            _places[(row, levels.Groups[i], levels.Levels[i])] = slopes++;
        }
        _rows.Add(new Row(mean, new BinSums(resolution, scale), new double[slopes]));
    }

    public void Add(int row, in CensusUnit unit)
    {
        Row sums = _rows[row];
        double centre = Kernels.Dot(unit.Design, coefficients) - sums.Mean;
        for (int group = 0; group < unit.Levels.Length; group++)
            centre += effectOf(group, unit.Levels[group]);
        sums.Bins.Add(new UnitBin(unit.Weight, unit.SquaredWeight, centre, 0, unit.Line));

        double weighted = unit.Weight / outline.Weights[row] * centre;
        sums.Variance += weighted * centre;
        ReadOnlySpan<double> means = outline.Means.Of(row);
        for (int j = 0; j < means.Length; j++)
            sums.Covariances[j] += weighted * (unit.Design[j] - means[j]);
        for (int group = 0; group < unit.Levels.Length; group++)
            sums.Covariances[_places[(row, group, unit.Levels[group])]] += weighted;
    }

    private IEnumerable<double> Slopes(Row row)
    {
        bool varies = row.Variance > NoVariation * resolution * resolution;
        return row.Covariances.Select(covariance => varies ? covariance / row.Variance : 0);
    }

    /// <param name="Mean">Of the part of the predictor that varies within the row.</param>
    private sealed record Row(double Mean, BinSums Bins, double[] Covariances)
    {
        public double Variance { get; set; }
    }
}
