using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Direct estimates from survey records that arrive in batches. Memory grows with areas and clusters alone.</summary>
public sealed class DirectEstimator
{
    private readonly string[] _values;
    private readonly SurveyDesign _design;
    private readonly Statistic _statistic;
    private readonly Dictionary<string, AreaSums> _byName = new(StringComparer.Ordinal);
    private readonly List<AreaSums> _areas = [];
    private readonly Strata _strata = new();
    private AreaTable? _last;
    private double _weightSum;
    private long _records;

    public DirectEstimator(IReadOnlyList<string> values, SurveyDesign design, Statistic statistic = Statistic.Mean)
    {
        (_values, _design, _statistic) = ([.. values.Distinct(StringComparer.OrdinalIgnoreCase)], design, statistic);
        if (_values.Length > Limits.SurveyValues)
            throw Limits.Exceeded("-Value", Limits.SurveyValues, "columns", "Estimate them in several runs.");
        if (statistic == Statistic.Total && design.Weight is null)
            throw new SaeException(
                ErrorId.InvalidArgument,
                "A total needs the survey's weights. Name their column with -Weight."
            );
    }

    internal IReadOnlyList<AreaSums> Areas => _areas;

    /// <summary>Weights that average 1 or less were normalised, so even those above 1 do not count people.</summary>
    private bool WeightsAreNormalised => _weightSum <= 1.001 * _records;

    /// <returns>The only columns that further batches need.</returns>
    public string[] Add(Table batch, RunContext context)
    {
        AreaTable table = AreaTable.OfUnits(batch, _design.Area, _last);
        Add(table, context);
        return
        [
            .. new[] { table.Key.Name, _design.Weight, _design.Stratum, _design.Cluster }
                .OfType<string>()
                .Concat(_values)
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
    }

    /// <summary>One record for each area, in order of first appearance.</summary>
    public Table Finish(RunContext context)
    {
        double[][] variances = Close(context);
        HashSet<string> taken = ColumnNames.NewSet();
        List<Column> columns = [];
        void Add(string name, IEnumerable<object?> cells) =>
            columns.Add(Column.Of(ColumnNames.Claim(name, taken), cells));

        Add(ColumnNames.Area, _areas.Select(area => area.Name));
        for (int k = 0; k < _values.Length; k++)
        {
            double[] estimates = [.. _areas.Select(area => area.Estimate(k, _statistic))];
            Add(_values[k], estimates.Cast<object?>());
            Add(_values[k] + "_var", variances[k].Cast<object?>());
            Add(
                _values[k] + "_cv",
                estimates.Zip(variances[k], (y, v) => y == 0 ? null : (object?)(Math.Sqrt(v) / Math.Abs(y)))
            );
            Add(_values[k] + "_n", _areas.Select(area => (object?)area.Records[k]));
        }
        for (int a = 0; a < _values.Length; a++)
        {
            for (int b = a + 1; b < _values.Length; b++)
            {
                IEnumerable<double> bounds = variances[a]
                    .Zip(variances[b], (first, second) => Math.Sqrt(first * second));
                Add(
                    $"{_values[a]}_{_values[b]}_cov",
                    _areas.Zip(bounds, (area, bound) =>
                        (object?)(Math.Max(-bound, Math.Min(bound, Covariance(area, a, b))) + 0.0)
                    )
                );
            }
        }
        return new Table(columns, _areas.Count);
    }

    /// <returns>The batch's weights and its first value.</returns>
    internal (double[] Weights, double[] Values) Add(AreaTable table, RunContext context)
    {
        for (int k = 0; _last is null && k < _values.Length; k++)
            _values[k] = table.Table.Require(_values[k]).Name;
        _last = table;
        double[][] values = [.. _values.Select(name => table.Numbers(name, context))];
        double[] weights = _design.Weight is null
                ? [.. Enumerable.Repeat(1.0, table.RowCount)]
                : table.Numbers(_design.Weight, context),
            y = new double[values.Length];
        Column? clusters = _design.Cluster is null ? null : table.Table.Require(_design.Cluster);
        // With no design at all, each area is a simple random sample of its own.
        Column? strata =
            _design.Stratum is not null ? table.Table.Require(_design.Stratum)
            : _design.Weight is null && clusters is null ? table.Key
            : null;
        for (int row = 0; row < table.RowCount; row++)
        {
            double weight = weights[row];
            if (!(weight >= 0))
                throw table.Invalid(
                    _design.Weight!,
                    row,
                    $"is {(weight < 0 ? "a negative" : "no")} weight. Correct it, or filter the record out"
                );
            if (!_byName.TryGetValue(table.Areas[row], out AreaSums? area))
                _areas.Add(area = _byName[table.Areas[row]] = new AreaSums(table.Areas[row], y.Length));
            for (int k = 0; k < y.Length; k++)
                y[k] = values[k][row];
            (int stratum, int cluster) = _strata.Place(table, row, strata, clusters);
            // t holds w already, so 1 − 1/w makes w² into w(w − 1).
            area.Add(y, weight, stratum, cluster, _design.HasOnlyWeights && weight > 0 ? 1 - 1 / weight : 1);
            (_weightSum, _records) = (_weightSum + weight, _records + (weight > 0 ? 1 : 0));
        }
        return (weights, values[0]);
    }

    /// <summary>Ends the input, warns of what is doubtful, and gives each value's variances.</summary>
    internal double[][] Close(RunContext context)
    {
        if (_last is null)
            throw new SaeException(
                ErrorId.TooFewAreas,
                "There is no input. Pipe in the survey's records, for example from Import-Csv."
            );
        _areas.ForEach(area => area.CloseClusters());
        LabelChecks.WarnOfTwins(_byName.Keys, _design.Area ?? _last.Key.Name, context);
        if (_design.Stratum is not null)
            LabelChecks.WarnOfTwins(_strata.Labels, _design.Stratum, context);
        string[] Where(Func<AreaSums, bool> test) => [.. _areas.Where(test).Select(area => area.Name)];
        if (_design is not { Stratum: null, Cluster: null } && _strata.Lonely is { Length: > 0 } lonely)
            context.Warn(
                $"Strata with a single {(_design.Cluster is null ? "record" : "cluster")}: {lonely.Length} ({Wording.FirstFew(lonely)}). Each is centred on the grand mean, which overstates the variance; merge it with a similar stratum."
            );
        context.WarnAreas(
            Where(HasUnusableWeights),
            "with weights that are below 1 or normalised",
            "The variance from weights alone needs weights that count the population, so they get none. Scale the weights to sum to the population, or give -Stratum or -Cluster (a record's id will do)."
        );
        for (int k = 0; k < _values.Length; k++)
        {
            string name = Wording.Quote(_values[k]);
            context.WarnAreas(
                Where(area => area.Records[k] > 0 && area.Weight(k) == 0),
                $"whose weights for {name} sum to 0",
                "They get no direct estimate."
            );
            context.WarnAreas(
                Where(area => area.Units[k] == 1),
                $"with {name} from a single {(_design.Cluster is null ? "record" : "cluster")}",
                "They get no variance; Add-SmoothedVariance can supply one."
            );
            long missing = _last.RowsSoFar - _areas.Sum(area => (long)area.Records[k]);
            if (missing > 0)
                context.Warn(
                    $"{Wording.Count((int)missing, "record")} without {name}. They count in the design, but not in its estimates."
                );
        }
        return
        [
            .. _values.Select(
                (_, k) =>
                    _areas
                        .Select(area => area.Units[k] < 2 || HasUnusableWeights(area) ? double.NaN : Variance(area, k))
                        .ToArray()
            ),
        ];
    }

    private bool HasUnusableWeights(AreaSums area) =>
        _design.HasOnlyWeights && (area.HasWeightBelowOne || WeightsAreNormalised);

    private double Variance(AreaSums area, int value)
    {
        double variance = Covariance(area, value, value);
        return variance <= area.RoundOffVariance(value, _statistic) ? 0 : variance;
    }

    private double Covariance(AreaSums area, int first, int second)
    {
        (Linearised a, Linearised b) = (area.Linearise(first, _statistic), area.Linearise(second, _statistic));
        return _design.HasOnlyWeights ? area.Strata[0].Product(a, b) : _strata.Covariance(area, a, b);
    }
}
