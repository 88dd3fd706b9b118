using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Publishing;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Whether intervals cover with neighbours, groups and periods, and those of their sums and changes.</summary>
internal static class MixedCoverageStudy
{
    private const int ReplicateCount = 39;
    private const double Effort = 0.3;
    private const string GroupFormula = "y ~ x + (1 | region)";

    /// <summary>A run gives only five sums.</summary>
    private const int LeastRunsForSums = 60;

    /// <summary>A run gives only one.</summary>
    private const int LeastRunsForGaps = 750;

    [Study("coverage-spatial")]
    public static void RunSpatial()
    {
        Coverage.PrintHeader();
        PrintWithZones("BYM", Bym);
        PrintWithZones("SAR", Sar);
        PrintWithZones("Groups", Groups);
    }

    [Study("coverage-gaps")]
    public static void RunGaps()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["BYM: an unsampled zone's mean"], BymGap, effort: 1, LeastRunsForGaps);
        Coverage.PrintRows(["Groups: an unsampled zone's mean"], GroupsGap, effort: 1, LeastRunsForGaps);
    }

    [Study("coverage-periods")]
    public static void RunPeriods()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Periods", "The same, bootstrapped", "Forecasts", "Changes in a year"], Periods, Effort);
    }

    public static Hits[] Bym(Setting setting, Draws draws, int run) => Spatial(SpatialModel.BYM, setting, draws, run);

    public static Hits[] Sar(Setting setting, Draws draws, int run) => Spatial(SpatialModel.SAR, setting, draws, run);

    public static Hits[] Groups(Setting setting, Draws draws, int run)
    {
        AreaDraw data = MixedDraw.InGroups(setting, draws);
        return WithZones(Fit(data.Table, GroupFormula), data, run);
    }

    public static Hits[] BymGap(Setting setting, Draws draws, int run)
    {
        AreaDraw data = WithoutFirstZone(MixedDraw.OnMap(SpatialModel.BYM, setting, draws));
        return [FirstZone(FitOnMap(SpatialModel.BYM, setting, data), data, run)];
    }

    public static Hits[] GroupsGap(Setting setting, Draws draws, int run)
    {
        AreaDraw data = WithoutFirstZone(MixedDraw.InGroups(setting, draws));
        return [FirstZone(Fit(data.Table, GroupFormula), data, run)];
    }

    public static Hits[] Periods(Setting setting, Draws draws, int run)
    {
        AreaDraw data = MixedDraw.OverYears(setting, draws);
        EstimateSet fit = Fit(data.Table, "y ~ x", new() { Area = "Area", Period = "year" });
        double[] year = data["year"];
        double[] past = [.. data.Truth.Select((truth, row) => year[row] <= MixedDraw.Years ? truth : double.NaN)];
        double[] future = [.. data.Truth.Select((truth, row) => year[row] > MixedDraw.Years ? truth : double.NaN)];

        int[] latest = [.. fit.Cells.Where(row => year[row] == MixedDraw.Years)];
        var yearBefore = new ComparisonOptions(FromPeriod: MixedDraw.Years - 1);
        Comparison[] changes = AreaComparer.Run([.. fit.Rows], yearBefore, Replicates(ReplicateCount, run), new());
        bool HoldsChange(int row)
        {
            double change = data.Truth[row] - data.Truth[row - 1];
            return changes[row].Lower <= change && change <= changes[row].Upper;
        }
        return
        [
            Hits.Of(fit, past),
            Hits.Of(Bootstrapped(fit, ReplicateCount, run), past),
            Hits.Of(fit, future),
            Hits.Of(fit, latest, HoldsChange),
        ];
    }

    private static void PrintWithZones(string model, Coverage.Trial trial) =>
        Coverage.PrintRows(
            [model, "The same, bootstrapped", "Its means of five zones"],
            trial,
            Effort,
            LeastRunsForSums
        );

    private static Hits[] Spatial(SpatialModel model, Setting setting, Draws draws, int run)
    {
        AreaDraw data = MixedDraw.OnMap(model, setting, draws);
        return WithZones(FitOnMap(model, setting, data), data, run);
    }

    private static EstimateSet FitOnMap(SpatialModel model, Setting setting, AreaDraw data)
    {
        var dependence = new DependenceOptions { Neighbors = MixedDraw.Neighbors(setting), Spatial = model };
        return UnivariateEstimator.FayHerriot(data.Table, Formula.Parse("y ~ x"), new(), new(), dependence);
    }

    private static Hits[] WithZones(EstimateSet fit, AreaDraw data, int run) =>
        [
            Hits.Of(fit, data.Truth),
            Hits.Of(Bootstrapped(fit, ReplicateCount, run), data.Truth),
            Hits.Of(Zones(fit, run), SumCoverageStudy.ZoneMeans(data)),
        ];

    private static AreaDraw WithoutFirstZone(AreaDraw data)
    {
        double[] direct = [.. data["y"].Zip(data["zone"], (y, zone) => zone == 0 ? double.NaN : y)];
        return data with { Table = data.Table.With(new Column("y", direct)) };
    }

    private static Hits FirstZone(EstimateSet fit, AreaDraw data, int run) =>
        Hits.Of(Zones(fit, run), SumCoverageStudy.ZoneMeans(data)[..1]);

    private static EstimateSet Zones(EstimateSet fit, int run) =>
        Aggregator.Run([.. fit.Rows], new("zone", "w"), Replicates(ReplicateCount, run), new())[0].Set;
}
