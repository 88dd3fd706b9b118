using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Tests;

/// <summary>A row of a small problem. Y is NaN without a sample.</summary>
internal sealed record MixedRow(int Area, int Year, int Region, double X, double Y, double V);

/// <summary>
/// A small problem on a random graph of several parts and islands, with gaps in its periods and samples.
/// </summary>
internal sealed record MixedProblem(MixedRow[] Rows, NeighborPair[] Pairs)
{
    public SpatialModel? Spatial { get; init; }

    public bool HasPeriods { get; init; }

    public bool HasGroups { get; init; }

    public bool HasSpline { get; init; }

    public double SamplingAutocorrelation { get; init; }

    public FitMethod Method { get; init; }

    public int Areas => Rows.Max(row => row.Area) + 1;

    public string Formula => $"y ~ {(HasSpline ? "s(x, 5)" : "x")}{(HasGroups ? " + (1 | region)" : "")}";

    /// <param name="strength">Scales the variance of every effect; 0 leaves only sampling errors.</param>
    /// <param name="persistence">The correlation of neighbours along a chain of areas, and of following years.</param>
    /// <param name="periods">Whether it has any; null leaves that to chance.</param>
    public static MixedProblem Draw(Draws draws, double strength = 1, double persistence = 0.6, bool? periods = null)
    {
        bool hasPeriods = periods ?? draws.Chance(0.5);
        SpatialModel? spatial = draws.Choose<SpatialModel?>([null, SpatialModel.BYM, SpatialModel.SAR], 1)[0];
        int areas = hasPeriods ? 8 + draws.Below(6) : 16 + draws.Below(20);
        int[] years = hasPeriods ? [2015, 2016, 2017, 2019, 2020] : [2015];
        return new MixedProblem([.. DrawRows(draws, areas, years, strength, persistence)], DrawPairs(draws, areas))
        {
            Spatial = spatial,
            HasPeriods = hasPeriods,
            HasGroups = (spatial is null && !hasPeriods) || draws.Chance(0.3),
            HasSpline = draws.Chance(0.25),
            SamplingAutocorrelation = hasPeriods && draws.Chance(0.5) ? draws.Uniform(-0.3, 0.7) : 0,
            Method = draws.Chance(0.3) ? FitMethod.ML : FitMethod.REML,
        };
    }

    public EstimateSet Fit(RunContext? context = null)
    {
        Column Numbers(string name, Func<MixedRow, double> value) => new(name, [.. Rows.Select(value)]);
        var table = new Table(
            [
                Column.Of("Area", Rows.Select(row => $"A{row.Area}")),
                Numbers("year", row => row.Year),
                Numbers("region", row => row.Region),
                Numbers("x", row => row.X),
                Numbers("y", row => row.Y),
                Numbers("y_var", row => row.V),
            ],
            Rows.Length
        );
        var options = new ModelOptions
        {
            Area = "Area",
            Period = HasPeriods ? "year" : null,
            Method = Method,
            ZeroVarianceIsExact = true,
        };
        var dependence = new DependenceOptions
        {
            Neighbors = Spatial is null ? null : SourceOf(Pairs),
            Spatial = Spatial ?? default,
            SamplingAutocorrelation = SamplingAutocorrelation,
        };
        return UnivariateEstimator.FayHerriot(
            table,
            Formulas.Formula.Parse(Formula),
            options,
            context ?? new RunContext(),
            dependence
        );
    }

    private static NeighborSource SourceOf(NeighborPair[] pairs) =>
        NeighborSource.OfRecords(
            new Table(
                [
                    Column.Of("Area", pairs.Select(pair => $"A{pair.Area}")),
                    Column.Of("Neighbor", pairs.Select(pair => $"A{pair.Neighbor}")),
                    new Column("Weight", [.. pairs.Select(pair => pair.Weight)]),
                ],
                pairs.Length
            )
        );

    private static IEnumerable<MixedRow> DrawRows(
        Draws draws,
        int areas,
        int[] years,
        double strength,
        double persistence
    )
    {
        const int Regions = 5;
        double Next(double last) => persistence * last + draws.Normal(strength * (1 - persistence * persistence));
        double[] regionEffects = [.. Enumerable.Range(0, Regions).Select(_ => draws.Normal(strength / 2))];
        double smooth = draws.Normal(strength);
        for (int area = 0; area < areas; area++)
        {
            smooth = Next(smooth);
            double lasting = smooth + regionEffects[area % Regions] + draws.Normal(strength / 3);
            double swing = draws.Normal(strength);
            foreach (int year in years.Where(year => area == 0 || year == years[0] || draws.Chance(0.85)))
            {
                swing = Next(swing);
                double x = draws.Uniform();
                double v = Math.Exp(draws.Uniform(-2.5, 0.5));
                double y = 5 + 2 * Math.Sin(4 * x) * strength + lasting + swing + draws.Normal(v);
                bool isSampled = area == 0 || (area != 3 && draws.Chance(0.9));
                yield return new MixedRow(area, year, area % Regions, x, isSampled ? y : double.NaN, v);
            }
        }
    }

    /// <summary>A chain with breaks and short cuts, whose weights differ by direction.</summary>
    private static NeighborPair[] DrawPairs(Draws draws, int areas)
    {
        List<NeighborPair> pairs = [];
        for (int area = 1; area < areas; area++)
        {
            for (int other = Math.Max(0, area - 3); other < area; other++)
            {
                if (area == 1 || draws.Chance(other == area - 1 ? 0.75 : 0.2))
                    pairs.AddRange([new(area, other, draws.Uniform(0.5, 2)), new(other, area, draws.Uniform(0.5, 2))]);
            }
        }
        return [.. pairs];
    }
}
