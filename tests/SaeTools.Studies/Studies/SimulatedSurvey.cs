using SaeTools.Engine.Survey;

namespace SaeTools.Studies;

/// <summary>What a simulated survey measures.</summary>
internal enum Measure
{
    /// <summary>Normal about the area's mean.</summary>
    Amount,

    /// <summary>Log-normal, with a CV of 0.8, as incomes are.</summary>
    SkewedAmount,

    /// <summary>0 or 1, with a mean near 0.2.</summary>
    Share,
}

/// <summary>One survey of areas whose true means are known, with unequal weights.</summary>
internal sealed class SimulatedSurvey
{
    /// <summary>The correlation of two records in one cluster.</summary>
    private const double WithinCluster = 0.1;

    private const double AmountVariance = 16;
    private const double LogVariance = 0.5;
    private const double MeanWeight = 100;

    private readonly Measure _measure;
    private readonly Draws _draws;
    private readonly List<(string Area, double Cluster, double Weight, double Y)> _records = [];

    /// <param name="isClustered">
    /// If so, an area has 1 to 8 clusters of 5 to 11 records; if not, 2 to 30 records.
    /// </param>
    public SimulatedSurvey(Setting setting, Measure measure, bool isClustered, Draws draws)
    {
        _measure = measure;
        _draws = draws;
        double[] x = [.. Enumerable.Range(0, setting.AllAreas).Select(d => d * 0.618 % 1 - 0.5)];
        int[] units = [.. x.Select((_, d) => isClustered ? 1 + d * 3 % 8 : 2 + d * 11 % 29)];
        Truth = [.. x.Select(value => TrueMean(value, setting.Variance))];
        for (int d = 0; d < x.Length; d++)
        {
            for (int unit = 0; Setting.IsSampled(d) && unit < units[d]; unit++)
                AddCluster(d, isClustered ? 5 + draws.Below(7) : 1);
        }

        // On average an area's weights reach two thirds of its population, or all of it, so that composites mix.
        double[] sizes =
        [
            .. units.Select((count, d) => MeanWeight * count * (isClustered ? 8 : 1) * (1 + d % 2 / 2.0)),
        ];
        Census = Simulation.TableOf(("x", x), ("size", sizes));
        Design = new SurveyDesign(Weight: "w", Cluster: isClustered ? "cluster" : null);
        Records = new Table(
            [
                Column.Of("Area", _records.Select(record => record.Area)),
                new Column("cluster", [.. _records.Select(record => record.Cluster)]),
                new Column("w", [.. _records.Select(record => record.Weight)]),
                new Column("y", [.. _records.Select(record => record.Y)]),
            ],
            _records.Count
        );
    }

    public double[] Truth { get; }

    /// <summary>Every area, with its covariate x and its size.</summary>
    public Table Census { get; }

    public Table Records { get; }

    public SurveyDesign Design { get; }

    /// <summary>The census, joined by a value's direct estimates and their smoothed variances.</summary>
    public static Table Smoothed(Table records, Table census, string value, SurveyDesign design)
    {
        var context = new RunContext();
        var estimator = new DirectEstimator([value], design);
        estimator.Add(records, context);
        AreaTable direct = AreaTable.OfAreas(estimator.Finish(context), null);
        Table areas = TableJoin.Join(AreaTable.OfAreas(census, null), direct, JoinType.Left, context);
        return VarianceSmoother.Smooth(areas, Formula.Parse($"{value}_var ~ log({value}_n)"), null, context);
    }

    public Table DirectEstimates() => Smoothed(Records, Census, "y", Design);

    public EstimateSet Synthetic() =>
        SyntheticEstimator.Estimate(
            Records,
            Census,
            Formula.Parse("y ~ x"),
            new(Design, "size"),
            new(),
            new RunContext()
        );

    /// <summary>On each scale the variance is multiplied by about that of a direct estimate from 16 records.</summary>
    private double TrueMean(double x, double variance) =>
        _measure switch
        {
            Measure.Amount => 20 + 2 * x + _draws.Normal(variance),
            Measure.SkewedAmount => 100 * Math.Exp(0.4 * x + _draws.Normal(0.04 * variance)),
            _ => 1 / (1 + 4 * Math.Exp(-x - _draws.Normal(0.3 * variance))),
        };

    private void AddCluster(int area, int size)
    {
        string name = $"A{area}";
        int cluster = _records.Count;
        double weight = MeanWeight * _draws.Uniform(0.5, 1.5);
        double shared = _draws.Normal(WithinCluster);
        double sum = 0;
        for (int earlier = 0; earlier < size; earlier++)
        {
            double y =
                _measure == Measure.Share ? NextCase(Truth[area], sum, earlier) : NextAmount(Truth[area], shared);
            sum += y;
            _records.Add((name, cluster, weight, y));
        }
    }

    private double NextAmount(double mean, double shared)
    {
        double standard = shared + _draws.Normal(1 - WithinCluster);
        return _measure == Measure.Amount
            ? mean + Math.Sqrt(AmountVariance) * standard
            : mean * Math.Exp(Math.Sqrt(LogVariance) * standard - LogVariance / 2);
    }

    /// <summary>Pólya's urn, whose draws have exactly the mean and the correlation asked for.</summary>
    private double NextCase(double share, double earlierCases, int earlier)
    {
        const double Balls = 1 / WithinCluster - 1;
        return _draws.Chance((Balls * share + earlierCases) / (Balls + earlier)) ? 1 : 0;
    }
}
