using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Tests;

/// <summary>
/// A fit of every model and scale to 200 areas with a clear area variance, on which the later steps' invariants are
/// tested. Curved scales get a wide spread, since a narrow one hides their faults. Add a line for a new model.
/// </summary>
internal static class EveryModel
{
    private const int AreaCount = 200;
    private static readonly Setting Setting = new(AreaCount, IsVarianceLarge: true);
    private static readonly AreaDraw Areas = AreaDraw.Of(Setting, new Draws(1));

    private static readonly Dictionary<string, Lazy<EstimateSet>> Fits = new()
    {
        ["linear"] = new(() => On(TransformKind.None, Areas, "y ~ x")),
        ["log"] = new(() => On(TransformKind.Log, Areas, "y ~ x")),
        ["arcsin"] = new(() => On(TransformKind.Arcsin, Areas, "y ~ x")),
        ["logit"] = new(() => On(TransformKind.Logit, Areas, "y ~ x")),
        ["spline, log"] = new(() => On(TransformKind.Log, Areas, "y ~ s(x)")),
        ["monotone, log"] = new(() => On(TransformKind.Log, Areas, "y ~ mono(x, increasing)")),
        ["local"] = new(() => FitLocal(Areas.Table, new LocalOptions())),
        ["groups, log"] = new(() => On(TransformKind.Log, InGroups, "y ~ x + (1 | region)")),
        ["neighbours, logit"] = new(() => OnMap(TransformKind.Logit)),
        ["robust"] = new(Robust),
        ["two indicators, log"] = new(Pair),
        ["binomial"] = new(() => BinomialStudy.Estimate(Shares, "y ~ x")),
        ["Poisson, neighbours"] = new(() => OfFamily(Family.Poisson, Effects.Neighbors)),
        ["binomial, groups"] = new(() => OfFamily(Family.Binomial, Effects.Groups)),
        ["automatic"] = new(() => Fit(Areas.Table, "y ~ x", AutomaticDraw.Options with { Family = Family.Normal })),
        ["automatic, gamma"] = new(() =>
            Fit(SkewedDraw.Of(AreaCount, 0.3, new Draws(8)).Table, "y ~ x", AutomaticDraw.Options)
        ),
        ["gamma"] = new(() => OfFamily(Family.Gamma, Effects.None)),
        ["units, means"] = new(() => Units.Fit("y ~ x", Units.ByMeans)),
    };

    private static readonly Dictionary<string, BenchmarkMethod?> Benchmarks = new()
    {
        ["none"] = null,
        ["ratio"] = BenchmarkMethod.Ratio,
        ["weighted"] = BenchmarkMethod.MseWeighted,
    };

    public static IEnumerable<string> Names => Fits.Keys;

    public static IEnumerable<string> BenchmarkNames => Benchmarks.Keys;

    private static AreaDraw InGroups => MixedDraw.InGroups(Setting, new Draws(2));

    private static Table Shares => BinomialStudy.Shares(AreaCount, typical: 0.1, variance: 1, new Draws(3)).Table;

    private static Households Units => field ??= new(AreaCount, variance: 0.2, new Draws(4));

    public static EstimateSet Of(string model, string benchmark = "none") =>
        Benchmarks[benchmark] is { } method
            ? Benchmarker.Apply(Fits[model].Value, new(null, null, new(), method), new RunContext())
            : Fits[model].Value;

    private static Table Scaled(TransformKind kind, AreaDraw areas) =>
        kind switch
        {
            TransformKind.Log => areas.On(kind, typical: 100, unit: 0.5).Table,
            TransformKind.Logit => areas.On(kind, typical: 0.15, unit: 0.5).Table,
            TransformKind.Arcsin => areas.On(kind, typical: 0.3, unit: 0.08).Table,
            _ => areas.Table,
        };

    private static EstimateSet On(TransformKind kind, AreaDraw areas, string formula) =>
        Fit(Scaled(kind, areas), formula, new() { Transform = kind });

    private static EstimateSet OnMap(TransformKind kind) =>
        UnivariateEstimator.FayHerriot(
            Scaled(kind, MixedDraw.OnMap(SpatialModel.BYM, Setting, new Draws(5))),
            Formula.Parse("y ~ x"),
            new ModelOptions { Transform = kind },
            new RunContext(),
            new DependenceOptions { Neighbors = MixedDraw.Neighbors(Setting) }
        );

    private static EstimateSet OfFamily(Family family, Effects effects)
    {
        var model = new FamilyDraw(family, effects, Cases: 5) { Side = 15, Deviation = 0.6 };
        return model.Fit(
            model.Draw(new Draws(7)).Table,
            options: model.Options with
            {
                Per = family == Family.Gamma ? 1 : 100,
            }
        );
    }

    private static EstimateSet Robust()
    {
        double[] withOutliers = [.. Areas["y"].Select((value, d) => d % 20 == 1 ? value + d % 3 * 10 - 12 : value)];
        Table table = Areas.Table.With(new Column("y", withOutliers));
        return Fit(table, "y ~ x", new() { Robust = true });
    }

    private static EstimateSet Pair()
    {
        Table second = Scaled(TransformKind.Log, AreaDraw.Of(Setting, new Draws(6)));
        Table table = Scaled(TransformKind.Log, Areas)
            .With(new Column("z", second.Numbers("y")))
            .With(new Column("z_var", second.Numbers("y_var")));
        return FitPair(table, "y ~ x", "z ~ 1", new() { Transform = TransformKind.Log });
    }
}
