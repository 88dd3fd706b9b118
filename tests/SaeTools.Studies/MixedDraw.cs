using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Studies;

/// <summary>
/// Areas for a coverage study whose effects are tied to each other. They lie on a square grid, across which each zone
/// is a band. A third of the setting's variance is the area's own, and the rest is shared.
/// </summary>
internal static class MixedDraw
{
    /// <summary>With a sample. One more is a forecast.</summary>
    public const int Years = 4;

    private const double OwnShare = 1.0 / 3;
    private const double Correlation = 0.7;

    public static NeighborSource Neighbors(Setting setting) => SourceOf([.. Pairs(setting)]);

    /// <summary>Areas A0, A1 and so on, line by line on a square.</summary>
    public static NeighborSource Grid(int side) => SourceOf([.. Pairs([.. Enumerable.Range(0, side * side)], side)]);

    private static NeighborSource SourceOf(NeighborPair[] pairs)
    {
        Column areas = Column.Of("Area", pairs.Select(pair => $"A{pair.Area}"));
        Column neighbors = Column.Of("Neighbor", pairs.Select(pair => $"A{pair.Neighbor}"));
        return NeighborSource.OfRecords(new Table([areas, neighbors], pairs.Length));
    }

    /// <summary>SAR has no effect of the area's own, and its innovations take the shared variance.</summary>
    public static AreaDraw OnMap(SpatialModel model, Setting setting, Draws draws)
    {
        var graph = new NeighborGraph(setting.AllAreas, Pairs(setting));
        SharedEffect effect = SpatialEffects.Of(model, graph, [.. Areas(setting)], new RunContext());
        var prior = new EffectPrior(effect.Precision, CancellationToken.None);
        prior.TrySet(Correlation);
        var stream = new NormalStream(draws.Below(int.MaxValue), 0);
        double[] standard = new double[effect.Precision.Size];
        prior.Draw(ref stream, standard);

        double ownVariance = model == SpatialModel.BYM ? OwnShare * setting.Variance : 0;
        double[] effects = [.. Areas(setting).Select(_ => draws.Normal(ownVariance))];
        effect.AddToRows(Math.Sqrt(SharedVariance(setting)), standard, effects);
        return WithEffects(effects, setting, draws);
    }

    /// <summary>Each line of the grid is a region.</summary>
    public static AreaDraw InGroups(Setting setting, Draws draws)
    {
        int width = Width(setting);
        int[] region = new int[setting.AllAreas];
        int[] areaAt = AreaAtEachPlace(setting);
        for (int place = 0; place < areaAt.Length; place++)
            region[areaAt[place]] = place / width;
        double[] shared = [.. Enumerable.Range(0, width).Select(_ => draws.Normal(SharedVariance(setting)))];
        double[] effects = Array.ConvertAll(region, own => shared[own] + draws.Normal(OwnShare * setting.Variance));
        AreaDraw data = WithEffects(effects, setting, draws);
        return data with
        {
            Table = data.Table.With(new Column("region", Array.ConvertAll(region, own => (double)own))),
        };
    }

    /// <summary>An area's years follow each other. Every area misses a sixth of its samples, in turn.</summary>
    public static AreaDraw OverYears(Setting setting, Draws draws)
    {
        List<(int Area, double Year, double X, double Psi, double Truth, double Y)> rows = [];
        for (int area = 0; area < setting.Areas; area++)
        {
            double x = draws.Uniform();
            double lasting = 20 + 2 * x + draws.Normal(OwnShare * setting.Variance);
            double swing = draws.Normal(SharedVariance(setting));
            for (int year = 1; year <= Years + 1; year++)
            {
                swing = Correlation * swing + draws.Normal((1 - Correlation * Correlation) * SharedVariance(setting));
                double psi = draws.Uniform(0.5, 2);
                bool isSampled = year <= Years && Setting.IsSampled(area + year);
                double truth = lasting + swing;
                rows.Add((area, year, x, psi, truth, isSampled ? truth + draws.Normal(psi) : double.NaN));
            }
        }
        Column[] columns =
        [
            Column.Of("Area", rows.Select(row => $"A{row.Area}")),
            new("year", [.. rows.Select(row => row.Year)]),
            new("x", [.. rows.Select(row => row.X)]),
            new("y", [.. rows.Select(row => row.Y)]),
            new("y_var", [.. rows.Select(row => row.Psi)]),
        ];
        return new AreaDraw(new Table(columns, rows.Count), [.. rows.Select(row => row.Truth)]);
    }

    private static double SharedVariance(Setting setting) => (1 - OwnShare) * setting.Variance;

    private static IEnumerable<int> Areas(Setting setting) => Enumerable.Range(0, setting.AllAreas);

    private static int Width(Setting setting) => (int)Math.Ceiling(Math.Sqrt(setting.AllAreas));

    private static int[] AreaAtEachPlace(Setting setting) => [.. Areas(setting).OrderBy(area => area % AreaDraw.Zones)];

    private static IEnumerable<NeighborPair> Pairs(Setting setting) => Pairs(AreaAtEachPlace(setting), Width(setting));

    private static IEnumerable<NeighborPair> Pairs(int[] areaAt, int width)
    {
        for (int place = 0; place < areaAt.Length; place++)
        {
            if (place % width > 0)
                yield return new NeighborPair(areaAt[place], areaAt[place - 1]);
            if (place >= width)
                yield return new NeighborPair(areaAt[place], areaAt[place - width]);
        }
    }

    /// <summary>A draw of independent areas, with these effects in place of its own.</summary>
    private static AreaDraw WithEffects(double[] effects, Setting setting, Draws draws)
    {
        AreaDraw plain = AreaDraw.Of(setting, draws);
        double[] truth = [.. plain["x"].Zip(effects, (x, effect) => 20 + 2 * x + effect)];
        double[] errors = [.. plain["y"].Zip(plain.Truth, (y, own) => y - own)];
        double[] direct = [.. truth.Zip(errors, (value, error) => value + error)];
        return new AreaDraw(plain.Table.With(new Column("y", direct)), truth);
    }
}
