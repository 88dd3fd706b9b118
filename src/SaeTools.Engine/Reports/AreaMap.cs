using System.Globalization;
using System.Text;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>A map's features as SVG paths on a grid, each with the key that ties it to an area.</summary>
internal sealed class AreaMap
{
    /// <summary>Fine enough for print; points that fall on the same spot are dropped.</summary>
    private const double Grid = 3000;

    /// <param name="key">The property that names the areas; null for the one that matches the most.</param>
    public AreaMap(List<Feature> features, string? key, string[] areas)
    {
        string[] properties =
        [
            .. features
                .SelectMany(feature => feature.Properties.Keys)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Take(Limits.Columns),
        ];
        string[] KeysIn(string property) =>
            [.. features.Select(feature => feature.Properties.GetValueOrDefault(property, ""))];
        int Matches(string property) =>
            KeyMatcher.Match([.. KeysIn(property).Distinct()], areas).Count(partner => partner >= 0);
        if (key is not null && !properties.Contains(key, StringComparer.OrdinalIgnoreCase))
            throw new SaeException(
                ErrorId.ColumnNotFound,
                $"The map's features have no property {Wording.Quote(key)}. Give -MapKey one of {Wording.FirstFew(properties, 15)}."
            );
        key ??= properties.MaxBy(Matches);
        if (key is null || Matches(key) == 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"No feature of the map matches an area such as {Wording.Quote(areas[0])}. Name the property that holds the areas' keys with -MapKey; the map has {(key is null ? "none" : Wording.FirstFew(properties, 15))}."
            );
        }

        Func<(double X, double Y), (double X, double Y)> project = Projection([
            .. features.SelectMany(feature => feature.Rings).SelectMany(ring => ring),
        ]);
        (double X, double Y)[] points =
        [
            .. features.SelectMany(feature => feature.Rings).SelectMany(ring => ring).Select(project),
        ];
        (double left, double right, double bottom, double top) = (
            points.Min(p => p.X),
            points.Max(p => p.X),
            points.Min(p => p.Y),
            points.Max(p => p.Y)
        );
        double scale = Grid / Math.Max(1e-12, Math.Max(right - left, top - bottom));
        (int, int) OnGrid((double X, double Y) p) =>
            ((int)Math.Round((p.X - left) * scale), (int)Math.Round((top - p.Y) * scale));
        (Width, Height) = OnGrid((right, bottom));

        IGrouping<string, Feature>[] shapes =
        [
            .. features.GroupBy(feature => feature.Properties.GetValueOrDefault(key, "")),
        ];
        Keys = [.. shapes.Select(shape => shape.Key)];
        Paths =
        [
            .. shapes.Select(shape =>
                string.Concat(
                    shape
                        .SelectMany(feature => feature.Rings)
                        .Select(ring => Path([.. ring.Select(project).Select(OnGrid)]))
                )
            ),
        ];
    }

    public int Width { get; }

    public int Height { get; }

    public string[] Keys { get; }

    public string[] Paths { get; }

    /// <summary>Degrees are drawn true to shape at the middle latitude, and joined across the date line. Other units are taken as projected.</summary>
    private static Func<(double X, double Y), (double, double)> Projection((double X, double Y)[] points)
    {
        if (points.Any(p => Math.Abs(p.X) > 360 || Math.Abs(p.Y) > 90))
            return p => p;
        static double Eastward(double longitude) => longitude < 0 ? longitude + 360 : longitude;
        bool wraps =
            points.Max(p => Eastward(p.X)) - points.Min(p => Eastward(p.X))
            < points.Max(p => p.X) - points.Min(p => p.X) - 90;
        double squeeze = Math.Cos((points.Min(p => p.Y) + points.Max(p => p.Y)) / 2 * Math.PI / 180);
        return p => ((wraps ? Eastward(p.X) : p.X) * squeeze, p.Y);
    }

    private static string Path((int X, int Y)[] ring)
    {
        var path = new StringBuilder().Append(CultureInfo.InvariantCulture, $"M{ring[0].X} {ring[0].Y}l0 0");
        for (int i = 1; i < ring.Length; i++)
        {
            if (ring[i] != ring[i - 1])
                path.Append(CultureInfo.InvariantCulture, $" {ring[i].X - ring[i - 1].X} {ring[i].Y - ring[i - 1].Y}");
        }
        return path.Append('z').ToString();
    }
}
