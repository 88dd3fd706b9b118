using SaeTools.Engine.Models;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Whether the intervals of Invoke-FayHerriot's models of independent areas cover, before and after a bootstrap.
/// </summary>
internal static class AreaCoverageStudy
{
    private const int BootstrapReplicates = 100;

    [Study("coverage-areas")]
    public static void Run()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Linear", "Linear, bootstrapped"], Linear, effort: 2);
        Coverage.PrintRows(
            ["Linear by ML", "Linear by Moment", "Linear by AdjustedREML", "Linear beside an exact area"],
            Variants
        );
        Coverage.PrintRows(["Spline", "Spline, bootstrapped"], Spline, effort: 0.5);
        Coverage.PrintRows(["Monotone", "Monotone, bootstrapped"], Monotone, effort: 0.5);
        Coverage.PrintRows(["Log", "Log, bootstrapped"], Transformed(TransformKind.Log, 100, 0.2), effort: 0.5);
        Coverage.PrintRows(
            ["Arcsin", "Arcsin, bootstrapped"],
            Transformed(TransformKind.Arcsin, 0.3, 0.05),
            effort: 0.5
        );
        Coverage.PrintRows(["Logit", "Logit, bootstrapped"], Transformed(TransformKind.Logit, 0.3, 0.25), effort: 0.5);
    }

    public static Hits[] Linear(Setting setting, Draws draws, int run) =>
        BeforeAndAfter(AreaDraw.Of(setting, draws), "y ~ x", run);

    public static Hits[] Spline(Setting setting, Draws draws, int run) =>
        BeforeAndAfter(AreaDraw.Of(setting, draws, x => 2 * Math.Sin(5 * x)), "y ~ s(x)", run);

    public static Hits[] Monotone(Setting setting, Draws draws, int run) =>
        BeforeAndAfter(AreaDraw.Of(setting, draws, x => 4 * x * x * x), "y ~ mono(x)", run);

    public static Coverage.Trial Transformed(TransformKind kind, double typical, double unit) =>
        (setting, draws, run) =>
            BeforeAndAfter(
                AreaDraw.Of(setting, draws).On(kind, typical, unit),
                "y ~ x",
                run,
                new() { Transform = kind }
            );

    public static Hits[] Variants(Setting setting, Draws draws, int run)
    {
        AreaDraw data = AreaDraw.Of(setting, draws);
        Hits By(FitMethod method) => Hits.Of(Fit(data.Table, "y ~ x", new() { Method = method }), data.Truth);

        Table withExact = data
            .Table.With(new Column("y", [data.Truth[0], .. data["y"][1..]]))
            .With(new Column("y_var", [0, .. data["y_var"][1..]]));
        EstimateSet exact = Fit(withExact, "y ~ x", new() { ZeroVarianceIsExact = true });
        return
        [
            By(FitMethod.ML),
            By(FitMethod.Moment),
            By(FitMethod.AdjustedREML),
            Hits.Of(exact, [double.NaN, .. data.Truth[1..]]),
        ];
    }

    private static Hits[] BeforeAndAfter(AreaDraw data, string formula, int run, ModelOptions? options = null)
    {
        EstimateSet fit = Fit(data.Table, formula, options);
        return [Hits.Of(fit, data.Truth), Hits.Of(Bootstrapped(fit, BootstrapReplicates, run), data.Truth)];
    }
}
