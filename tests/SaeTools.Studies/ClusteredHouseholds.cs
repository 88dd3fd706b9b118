using SaeTools.Engine.Files;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Units;

namespace SaeTools.Studies;

/// <summary>
/// Areas of 8 to 16 clusters of 15 to 35 households, with log income = 10 + 0.5x + u + c + e, and a sample in two
/// stages: three clusters in an area, and a quarter of their households. Ten areas in a row make a region.
/// </summary>
internal sealed class ClusteredHouseholds
{
    public const double AreaVariance = 0.05;
    public const double ClusterVariance = 0.03;
    public const double UnitVariance = 0.25;

    public static readonly FigureOptions AllFigures = new()
    {
        Statistics = Enum.GetValues<UnitStatistic>(),
        Lines = [Households.Line],
        Quantiles = [0.2],
    };

    private const int AreasInRegion = 10;
    private const int VisitedClusters = 3;

    private readonly List<Unit> _units = [];

    /// <param name="isInformative">Whether richer clusters and households are twice as likely to be drawn.</param>
    /// <param name="hasZeros">Whether about 7% of the incomes are 0, more of them at a low x and in some areas.</param>
    /// <param name="spread">The coefficient of variation, between areas, of x's slope and of e's deviation.</param>
    public ClusteredHouseholds(
        int areas,
        Draws draws,
        bool isInformative = true,
        bool hasZeros = false,
        double spread = 0
    )
    {
        double Size(double effect) => isInformative && effect > 0 ? 2 : 1;
        int cluster = 0;
        for (int area = 0; area < areas; area++)
        {
            double level = draws.Normal(0.25);
            double effect = draws.Normal(AreaVariance);
            double slope = 0.5 * (1 + spread * draws.Normal());
            double deviation = Math.Sqrt(UnitVariance) * Math.Exp(spread * draws.Normal());
            double zeroLogit = -3 + draws.Normal(0.2);
            double[] effects = [.. new double[8 + draws.Below(9)].Select(_ => draws.Normal(ClusterVariance))];

            // Systematic sampling: a cluster is visited if the running sum of the chances passes a whole number in it.
            double reached = draws.Uniform();
            foreach (double shared in effects)
            {
                double first = VisitedClusters * Size(shared) / effects.Sum(Size);
                bool isVisited = Math.Floor(reached + first) > Math.Floor(reached) && Setting.IsSampled(area);
                reached += first;
                cluster++;
                for (int left = 15 + draws.Below(21); left > 0; left--)
                {
                    double x = level + draws.Normal(0.5);
                    double error = deviation * draws.Normal();
                    bool isZero = hasZeros && draws.Chance(1 / (1 + Math.Exp(x - zeroLogit)));
                    double income = isZero ? 0 : Math.Exp(10 + slope * x + effect + shared + error);
                    double second = 0.25 * Size(error) / (isInformative ? 1.5 : 1);
                    double weight = isVisited && draws.Chance(second) ? 1 / (first * second) : 0;
                    _units.Add(new Unit(area, cluster, x, income, weight));
                }
            }
        }
        Census = Records(_units);
        Survey = Records(_units.FindAll(unit => unit.Weight > 0));
    }

    /// <summary>
    /// With the columns Area, region, cluster, w, x, kind (x's sign), income, its logarithm y, and poor (0 or 1).
    /// </summary>
    public Table Survey { get; }

    /// <inheritdoc cref="Survey"/>
    public Table Census { get; }

    public NestedErrorOptions ByDesign =>
        new()
        {
            Area = "Area",
            Census = RecordSource.Of(Census),
            Weight = "w",
            Cluster = "cluster",
        };

    public NestedErrorOptions ForIncomes => ByDesign with { Transform = TransformKind.Log, Figures = AllFigures };

    /// <summary>A figure of some values, by its definition.</summary>
    /// <param name="indicator">Its name ends as the figure's does.</param>
    public static double FigureOf(string indicator, IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double Gap(double income) => Math.Max(0, 1 - income / Households.Line);
        double Quantile(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return indicator.Split('_')[^1] switch
        {
            "poor" or "headcount" => sorted.Average(income => income < Households.Line ? 1.0 : 0),
            "gap" => sorted.Average(Gap),
            "severity" => sorted.Average(income => Gap(income) * Gap(income)),
            "gini" => sorted.Select((y, i) => (2 * i + 1 - sorted.Length) * y).Sum() / (sorted.Length * sorted.Sum()),
            "median" => Quantile(0.5),
            "q20" => Quantile(0.2),
            _ => sorted.Average(),
        };
    }

    /// <summary>The true figure of each cell of some estimates of areas, of regions or of the whole.</summary>
    public double[] Truth(EstimateSet set)
    {
        ILookup<string, double> incomes = _units
            .SelectMany(unit => new[] { unit.AreaName, unit.Region, "All" }, (unit, name) => (name, unit.Income))
            .ToLookup(pair => pair.name, pair => pair.Income);
        return [.. set.Estimate.Select((_, cell) => FigureOf(set.Indicator(cell), incomes[set.Area(cell)]))];
    }

    /// <summary>Each area's households' x and income.</summary>
    public IEnumerable<(double X, double Income)[]> ByArea() =>
        _units.GroupBy(unit => unit.Area, (_, units) => units.Select(unit => (unit.X, unit.Income)).ToArray());

    public EstimateSet Fit(string formula, NestedErrorOptions options, RunContext? context = null) =>
        NestedErrorEstimator.Estimate(Survey, Formula.Parse(formula), options, context ?? new RunContext());

    private static Table Records(List<Unit> units)
    {
        Column Numbers(string name, Func<Unit, double> value) => new(name, [.. units.Select(value)]);
        return new Table(
            [
                Column.Of("Area", units.Select(unit => unit.AreaName)),
                Column.Of("region", units.Select(unit => unit.Region)),
                Numbers("cluster", unit => unit.Cluster),
                Numbers("w", unit => unit.Weight),
                Numbers("x", unit => unit.X),
                Column.Of("kind", units.Select(unit => unit.X > 0 ? "high" : "low")),
                Numbers("income", unit => unit.Income),
                Numbers("y", unit => unit.Income > 0 ? Math.Log(unit.Income) : double.NaN),
                Numbers("poor", unit => unit.Income < Households.Line ? 1 : 0),
            ],
            units.Count
        );
    }

    /// <param name="Weight">0 outside the sample.</param>
    private sealed record Unit(int Area, int Cluster, double X, double Income, double Weight)
    {
        public string AreaName { get; } = $"A{Area}";

        public string Region { get; } = $"R{Area / AreasInRegion}";
    }
}
