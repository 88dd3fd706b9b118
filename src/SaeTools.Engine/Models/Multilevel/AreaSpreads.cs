using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>Something that an area's estimates take as given, and the mean squared error of that.</summary>
/// <param name="OfOneCluster">What that error would gain if the area were a single cluster.</param>
internal readonly record struct Assumed(double Value, double Error, double OfOneCluster = 0)
{
    /// <param name="clusterShare">The sum of a row's clusters' squared shares.</param>
    public Assumed In(double clusterShare) => new(Value, Error + clusterShare * OfOneCluster);
}

/// <summary>How an area's units spread about its level, beside what the model says of all areas.</summary>
/// <param name="Stretch">Multiplies each unit's predictor's distance from the level.</param>
/// <param name="Factor">Multiplies the variance of a unit about its predictor. Its error is its logarithm's.</param>
/// <param name="Offsets">For each poverty line, what the units' predictors gain when they are held against it.</param>
internal sealed record AreaSpread(Assumed Stretch, Assumed Factor, Assumed[] Offsets)
{
    /// <inheritdoc cref="Assumed.In"/>
    public AreaSpread In(double clusterShare) =>
        new(Stretch.In(clusterShare), Factor.In(clusterShare), Array.ConvertAll(Offsets, one => one.In(clusterShare)));
}

/// <summary>
/// Real areas differ in how steeply their units follow the covariates, in how widely they scatter about them, and in
/// the shape of that scatter at a poverty line. That is most of the error of a Gini coefficient, and much of a
/// headcount's. Each is measured in turn, from what the earlier ones leave of the residuals.
/// </summary>
internal sealed class AreaSpreads
{
    /// <summary>
    /// No area's variance is taken to be more than this many times larger or smaller than the model's.
    /// </summary>
    private const double MostFactor = 4;

    /// <summary>Predictors that differ by less than this share of a unit's deviation differ by round-off.</summary>
    private const double RoundOff = 1e-6;

    private readonly MultilevelModel _model;
    private readonly FittedRecords _records;
    private readonly bool _usesOwn;
    private readonly double[] _weights;
    private readonly double[] _levels;

    /// <summary>Each record's predictor, stretched.</summary>
    private readonly double[] _centres;

    /// <param name="levels">Each area's population's mean predictor; NaN where it has none.</param>
    /// <param name="usesOwn">Whether the estimates take each area's own spread. If not, it counts as an error.</param>
    public AreaSpreads(MultilevelModel model, FittedRecords records, double[] levels, bool usesOwn)
    {
        _model = model;
        _records = records;
        _usesOwn = usesOwn;
        _weights = model.Weights.WithinAreas;
        _centres = [.. model.Predictors.Mean];
        double[] ofSample = LevelWeights.Means(_centres, _weights, records.AreaOf, levels.Length);
        _levels = [.. levels.Zip(ofSample, (known, sampled) => double.IsNaN(known) ? sampled : known)];
        Areas = Array.ConvertAll(levels, _ => new AreaSpread(new(1, 0), new(1, 0), []));

        // The variance of a 0/1 response follows from its mean.
        if (!model.IsNormal)
            return;
        FindStretches(ofSample);
        CommonFactorError = FindFactors();
        CommonOffsetErrors = Array.ConvertAll(records.Lines, FindOffsets);
    }

    public AreaSpread[] Areas { get; }

    /// <summary>The mean squared error of the logarithm of the model's one variance.</summary>
    public double CommonFactorError { get; }

    /// <summary>For each line, that of the offset that all areas share.</summary>
    public double[] CommonOffsetErrors { get; } = [];

    /// <summary>The distribution of a unit like this record, in a cluster that is not known.</summary>
    /// <param name="ownLine">NaN without a column of lines.</param>
    public UnitMixture Like(int record, double ownLine)
    {
        AreaSpread spread = Areas[_records.AreaOf[record]];
        return new UnitMixture([new UnitBin(1, 1, 0, 0, ownLine)], _centres[record], Stretch: 1, VarianceOf(record))
        {
            LineOffsets = Array.ConvertAll(spread.Offsets, offset => offset.Value),
        };
    }

    private double VarianceOf(int record) =>
        _model.Predictors.Variance[record] + _model.OwnVariance * Areas[_records.AreaOf[record]].Factor.Value;

    private double Residual(int record) => _records.Response[record] - _centres[record];

    /// <summary>The slope of the residuals on the predictors, within an area.</summary>
    private void FindStretches(double[] sampleLevels)
    {
        double Distance(double centre, int record)
        {
            double distance = centre - sampleLevels[_records.AreaOf[record]];
            return Math.Abs(distance) > RoundOff * _model.Resolution ? distance : 0;
        }
        double[] distances = [.. _centres.Select(Distance)];
        AreaTrait slope = Measure(record =>
            (distances[record] * Residual(record), distances[record] * distances[record])
        );
        for (int area = 0; area < Areas.Length; area++)
        {
            Assumed excess = Take(Math.Max(-1, slope.Means[area]), slope.Variances[area], slope.ClusterVariance);
            Areas[area] = Areas[area] with { Stretch = excess with { Value = 1 + excess.Value } };
        }
        for (int record = 0; record < _centres.Length; record++)
            _centres[record] += (Areas[_records.AreaOf[record]].Stretch.Value - 1) * distances[record];
    }

    /// <summary>The squared residuals over what the model expects of them.</summary>
    private double FindFactors()
    {
        (double, double) Terms(int record)
        {
            // A record takes part in its own predictor, which leaves its residual less than the whole variance.
            double expected = Math.Max(0, 1 - _model.Predictors.Variance[record] / _model.OwnVariance);
            return (Residual(record) * Residual(record) / _model.OwnVariance - expected, expected);
        }
        AreaTrait excess = Measure(Terms);
        for (int area = 0; area < Areas.Length; area++)
        {
            double factor = Math.Clamp(1 + excess.Means[area], 1 / MostFactor, MostFactor);
            Assumed logarithm = Take(Math.Log(factor), Math.Log(1 + excess.Variances[area]), excess.ClusterVariance);
            Areas[area] = Areas[area] with { Factor = logarithm with { Value = Math.Exp(logarithm.Value) } };
        }
        double Change(PosteriorPoint point) => Math.Log(_model.OwnVarianceAt(point) / _model.OwnVariance);
        double ofRatios = _model.Points.Sum(point => point.Weight * Change(point) * Change(point));
        return Math.Max(ofRatios, Math.Log(1 + excess.CommonVariance));
    }

    /// <summary>
    /// The expected poor less the observed, over the density at the line. What a record's residual explains of that is
    /// taken off, since the area's level has it already.
    /// </summary>
    /// <param name="lines">Each record's, on the model's scale.</param>
    private double FindOffsets(double[] lines)
    {
        (double, double) Terms(int record)
        {
            double deviation = Math.Sqrt(VarianceOf(record));
            double alpha = (lines[record] - _centres[record]) / deviation;
            double density = StandardNormal.Density(alpha) / deviation;
            double isPoor = _records.Response[record] < lines[record] ? 1 : 0;
            return (StandardNormal.Below(alpha) - isPoor - density * Residual(record), density);
        }
        AreaTrait offset = Measure(Terms);

        // Where no record lies near the line, the records say nothing of the shape there.
        double most = _model.Resolution;
        for (int area = 0; area < Areas.Length; area++)
        {
            Assumed own = Take(
                Math.Clamp(offset.Means[area], -most, most),
                Math.Min(offset.Variances[area], most * most),
                Math.Min(offset.ClusterVariance, most * most)
            );
            Areas[area] = Areas[area] with { Offsets = [.. Areas[area].Offsets, own] };
        }
        return _usesOwn ? Math.Min(offset.CommonVariance, most * most) : 0;
    }

    private Assumed Take(double departure, double variance, double ofOneCluster) =>
        _usesOwn
            ? new Assumed(departure, variance, ofOneCluster)
            : new Assumed(0, variance + departure * departure, ofOneCluster);

    private AreaTrait Measure(Func<int, (double A, double B)> terms)
    {
        (double, double) Weighted(double weight, int record) =>
            weight > 0 && terms(record) is var (a, b) ? (weight * a, weight * b) : (0, 0);
        int[] unitOf = _model.Weights.HasClusters
            ? _model.Weights.ClusterOf
            : [.. Enumerable.Range(0, _weights.Length)];
        return AreaTrait.Of([.. _weights.Select(Weighted)], unitOf, _records.AreaOf, _levels);
    }
}

/// <summary>The survey's records on the model's scale.</summary>
/// <param name="Lines">For each poverty line, each record's.</param>
internal sealed record FittedRecords(double[] Response, int[] AreaOf, double[][] Lines);
