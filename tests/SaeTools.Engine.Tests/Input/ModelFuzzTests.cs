using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Files;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Tests;

/// <summary>Tiny, tied, constant and wildly scaled tables end in finite estimates or in one of our errors.</summary>
public class ModelFuzzTests
{
    private const int RunsPerReport = 11;

    private static readonly Dictionary<string, Func<Table, ModelOptions, Draws, EstimateSet>> Kinds = new()
    {
        ["linear"] = (table, options, draws) =>
            Fit(table, "y ~ x + z", options with { Method = (FitMethod)draws.Below(4) }),
        ["spline"] = (table, options, _) => Fit(table, "y ~ s(x) + s(z)", options),
        ["monotone"] = (table, options, _) => Fit(table, "y ~ mono(x) + mono(z)", options),
        ["pair"] = (table, options, _) => FitPair(table, "y ~ x", "b ~ 1", options),
        ["local"] = (table, options, draws) => FitLocally(table, "y ~ x", options, draws),
        ["local in two"] = (table, options, draws) => FitLocally(table, "y ~ x + z", options, draws),
        ["robust"] = (table, options, _) => Fit(table, "y ~ x", options with { Robust = true }),
        ["groups"] = (table, options, draws) =>
            Fit(table.With(Labels("g", table.RowCount, 4, draws)), "y ~ x + (1 | g)", options),
        ["neighbours"] = FitOnMap,
        ["periods"] = FitOverPeriods,
        ["binomial"] = (table, _, draws) => FitShares(table, draws),
        ["counts"] = FitCounts,
        ["amounts"] = (table, options, draws) =>
            Fit(
                table.With(new Column("y", WildColumn(draws, table.RowCount, isPositive: true))),
                "y ~ x",
                options with
                {
                    Family = Family.Gamma,
                    Transform = TransformKind.None,
                }
            ),
        ["bounds"] = (table, options, _) => Fit(table, "y ~ x", options with { AtMost = new BoundOption(null, "b") }),
        ["automatic"] = (table, _, _) =>
            new AreaModelStep(table, Formula.Parse("y ~ x + z"), new ModelOptions { Automatic = true })
                .Run([], new RunContext())[0]
                .Set,
        ["units"] = FitUnits,
        ["weighted units"] = FitWeightedUnits,
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Models(string kind)
    {
        bool[] fitted = Repeat(TextFuzzer.Runs / 70, 3, (draws, run) =>
            TextFuzzer.Ends($"problem {run}", () => Run(kind, draws, run))
        );
        // Refusals alone test little.
        Assert.True(fitted.Count(ended => ended) > fitted.Length / 5, $"{fitted.Count(ended => ended)} were fitted.");
    }

    private static void Run(string kind, Draws draws, int run)
    {
        Table table = WildTable(draws, isPositive: run % 3 == 0);
        var options = new ModelOptions
        {
            Method = draws.Chance(0.5) ? FitMethod.REML : FitMethod.ML,
            ZeroVarianceIsExact = draws.Chance(0.5),
            Transform = run % 6 == 0 ? TransformKind.Log : TransformKind.None,
        };
        EstimateSet fit = Kinds[kind](table, options, draws);
        AssertFinite(fit);
        AssertFinite(Bootstrapped(fit, 10, run));
        if (run % RunsPerReport == 0)
            Report(fit, run);
    }

    private static Table WildTable(Draws draws, bool isPositive)
    {
        int areas = 3 + draws.Below(25);
        return TableOf(
            ("y", WildColumn(draws, areas, isPositive)),
            ("y_var", WildColumn(draws, areas, isPositive: true)),
            ("b", WildColumn(draws, areas, isPositive)),
            ("b_var", WildColumn(draws, areas, isPositive: true)),
            ("x", WildColumn(draws, areas, isPositive: false)),
            ("z", WildColumn(draws, areas, isPositive: false))
        );
    }

    private static double[] WildColumn(Draws draws, int areas, bool isPositive)
    {
        double scale = draws.Chance(0.7) ? 1 : Math.Pow(10, draws.Uniform(-12, 12));
        double spread = draws.Chance(0.8) ? 1 : 8 * draws.Below(2);
        int decimals = draws.Chance(0.3) ? 0 : 9;
        double shareOfGaps = draws.Chance(0.3) ? 0.3 : 0;

        double Cell()
        {
            if (draws.Chance(shareOfGaps))
                return double.NaN;
            double normal = spread * draws.Normal();
            return scale * Math.Round(isPositive ? Math.Exp(normal) : normal, decimals);
        }
        return draws.Uniforms(areas).Map(_ => Cell());
    }

    private static EstimateSet FitLocally(Table table, string formula, ModelOptions options, Draws draws)
    {
        var local = new LocalOptions(draws.Below(3));
        return UnivariateEstimator.LocalPolynomial(table, Formula.Parse(formula), options, local, new RunContext());
    }

    private static Column Labels(string name, int rows, int levels, Draws draws) =>
        Column.Of(name, Enumerable.Range(0, rows).Select(_ => $"A{draws.Below(levels)}"));

    /// <summary>Random links leave islands and detached parts.</summary>
    private static EstimateSet FitOnMap(Table table, ModelOptions options, Draws draws)
    {
        int areas = table.RowCount;
        int[] from = [.. Enumerable.Range(0, 1 + draws.Below(2 * areas)).Select(_ => draws.Below(areas))];
        Column[] ends =
        [
            Column.Of("Area", from.Select(area => $"A{area}")),
            Column.Of("Neighbor", from.Select(area => $"A{(area + 1 + draws.Below(areas - 1)) % areas}")),
        ];
        var dependence = new DependenceOptions
        {
            Neighbors = NeighborSource.OfRecords(new Table(ends, from.Length)),
            Spatial = draws.Chance(0.5) ? SpatialModel.BYM : SpatialModel.SAR,
        };
        var formula = Formula.Parse(draws.Chance(0.8) ? "y ~ x" : "y ~ s(x)");
        return UnivariateEstimator.FayHerriot(table, formula, options, new RunContext(), dependence);
    }

    private static EstimateSet FitOverPeriods(Table table, ModelOptions options, Draws draws)
    {
        int periods = 2 + draws.Below(4);
        int gap = 1 + draws.Below(2);
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        Table panel = table
            .With(Column.Of("Area", rows.Select(row => $"A{row / periods}")))
            .With(new Column("year", [.. rows.Select(row => 2000.0 + row % periods * gap)]));
        var dependence = new DependenceOptions { SamplingAutocorrelation = draws.Chance(0.5) ? 0 : draws.Uniform() };
        ModelOptions byYear = options with { Period = "year" };
        return UnivariateEstimator.FayHerriot(panel, Formula.Parse("y ~ x"), byYear, new RunContext(), dependence);
    }

    /// <summary>Sizes from one person to a million, and many shares of 0 or 1.</summary>
    private static EstimateSet FitShares(Table table, Draws draws)
    {
        double largest = Math.Pow(10, draws.Uniform(0, 6));
        double[] sizes = draws.Uniforms(table.RowCount, 1, largest).Map(Math.Ceiling);
        double level = draws.Normal(9);
        double[] shares = sizes.Map(size => Math.Round(size / (1 + Math.Exp(level + draws.Normal(4)))) / size);
        return BinomialStudy.Estimate(TableOf(("y", shares), ("n", sizes), ("x", table.Numbers("x"))), "y ~ x");
    }

    private static EstimateSet FitCounts(Table table, ModelOptions options, Draws draws)
    {
        double[] counts = WildColumn(draws, table.RowCount, isPositive: true).Map(Math.Floor);
        Table deaths = TableOf(("y", counts), ("people", table.Numbers("b_var")), ("x", table.Numbers("x")));
        return FitOnMap(deaths, new ModelOptions { Exposure = "people", Method = options.Method }, draws);
    }

    /// <summary>The table's rows are the survey's records, and serve as the census too.</summary>
    private static EstimateSet FitUnits(Table table, ModelOptions options, Draws draws)
    {
        int areas = 2 + draws.Below(6);
        Table records = table.With(Labels("Area", table.RowCount, areas, draws));
        var units = new NestedErrorOptions { Method = options.Method };
        units =
            options.Transform == TransformKind.None && draws.Chance(0.5)
                ? units with
                {
                    Population = TableOf(("x", WildColumn(draws, areas, isPositive: false))),
                }
                : units with
                {
                    Census = RecordSource.Of(records),
                    Transform = options.Transform,
                    Figures = new() { Lines = [1] },
                };
        return draws.Chance(0.5)
            ? FitMultilevel(records, units, draws)
            : NestedErrorEstimator.Estimate(records, Formula.Parse("y ~ x"), units, new RunContext());
    }

    private static EstimateSet FitMultilevel(Table records, NestedErrorOptions units, Draws draws)
    {
        int count = records.RowCount;
        records = records
            .With(new Column("weight", WildColumn(draws, count, isPositive: true)))
            .With(new Column("flag", [.. draws.Uniforms(count).Select(uniform => Math.Round(uniform * uniform))]))
            .With(Labels("cluster", count, 3, draws))
            .With(Labels("kind", count, 2, draws));
        units = units with
        {
            Weight = "weight",
            Cluster = draws.Chance(0.5) ? "cluster" : null,
            Automatic = draws.Chance(0.5),
        };
        if (units.Census is not null)
        {
            units = units with
            {
                Census = RecordSource.Of(records),
                By = draws.Chance(0.3) ? ["kind"] : [],
                Figures = ClusteredHouseholds.AllFigures with { Lines = [1] },
            };
        }
        if (draws.Chance(0.3))
            units = units with { Family = Family.Binomial, Transform = TransformKind.None, Figures = new() };
        var formula = Formula.Parse(units.Family is null ? "y ~ x" : "flag ~ x");
        return NestedErrorEstimator.Estimate(records, formula, units, new RunContext());
    }

    private static EstimateSet FitWeightedUnits(Table table, ModelOptions options, Draws draws)
    {
        int count = table.RowCount;
        bool isBinary = options.Transform == TransformKind.None && draws.Chance(0.4);
        Table records = table
            .With(Labels("Area", count, 2 + draws.Below(6), draws))
            .With(Labels("cluster", count, 3, draws))
            .With(new Column("w", draws.Uniforms(count, 0, 5).Map(Math.Exp)))
            .With(new Column("case", draws.Uniforms(count).Map(Math.Round)));
        var units = new NestedErrorOptions
        {
            Census = RecordSource.Of(records),
            Weight = "w",
            Cluster = draws.Chance(0.5) ? "cluster" : null,
            Family = isBinary ? Family.Binomial : Family.Normal,
            Transform = options.Transform,
            Automatic = draws.Chance(0.3),
        };
        var formula = Formula.Parse(isBinary ? "case ~ x" : "y ~ x");
        return NestedErrorEstimator.Estimate(records, formula, units, new RunContext());
    }

    private static void AssertFinite(EstimateSet set)
    {
        foreach (int cell in set.Cells.Where(cell => set.Source[cell] != EstimateSource.None))
        {
            double estimate = set.Estimate[cell];
            double mse = set.Mse[cell];
            Assert.True(double.IsFinite(estimate) && mse >= 0, $"{estimate}, {mse}");
        }
    }

    private static void Report(EstimateSet fit, int seed)
    {
        var context = new RunContext();
        var checks = ModelChecker.Run(fit, Replicates(10, seed), context);
        new HtmlReport([new(fit, [.. fit.Cells], checks)], "").Write(Stream.Null, context);
    }
}
