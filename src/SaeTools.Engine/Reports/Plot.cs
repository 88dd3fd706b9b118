using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SaeTools.Engine.Reports;

/// <summary>A scatter plot, drawn by OxyPlot as inline SVG.</summary>
internal sealed record Plot(string Title, string Reading, string XTitle, string YTitle, DataPoint[] Points)
{
    private const int Width = 440;
    private const int Height = 320;

    /// <summary>So many points at each end of each axis are kept when a plot is thinned.</summary>
    private const int Extremes = 10;

    /// <summary>Beyond so many points, each is drawn smaller.</summary>
    private const int Crowd = 400;

    /// <summary>A smaller number on an axis may be a year, which takes no comma.</summary>
    private const double LeastGrouped = 10_000;

    private static readonly OxyColor Blue = OxyColor.Parse("#1f5f99");
    private static readonly OxyColor Orange = OxyColor.Parse("#d55e00");
    private static readonly OxyColor Ink = OxyColor.Parse("#44505c");
    private static readonly OxyColor Faint = OxyColor.Parse("#e6eaee");

    /// <summary>A reference line through the origin.</summary>
    public double? GuideSlope { get; init; }

    public DataPoint[] Curve { get; init; } = [];

    public (DataPoint At, string Text)[] Labels { get; init; } = [];

    public bool IsPercent { get; init; }

    public bool StartsAtZero { get; init; }

    public void Draw(Page page, int mostPoints)
    {
        DataPoint[] all = [.. Points.Where(point => double.IsFinite(point.X + point.Y))];
        if (all.Length == 0)
            return;
        DataPoint[] shown = Thin(all, mostPoints);
        PlotModel model = Frame();
        var points = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = all.Length > Crowd ? 1.8 : 2.8,
            MarkerFill = OxyColor.FromAColor(150, Blue),
            MarkerStrokeThickness = 0,
        };
        points.Points.AddRange(shown.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(points);
        DataPoint[] curve = Thin([.. Curve.OrderBy(point => point.X)], mostPoints);
        model.Series.Add(new LineSeries { Color = Orange, ItemsSource = curve });
        if (GuideSlope is { } slope)
            model.Annotations.Add(Guide(slope));
        double middle = (all.Min(point => point.X) + all.Max(point => point.X)) / 2;
        foreach ((DataPoint at, string text) in Labels)
            model.Annotations.Add(Label(at, text, isOnTheLeft: at.X > middle));

        page.Add($"<figure><figcaption>{Title}<small>{Reading}");
        if (shown.Length < all.Length)
            page.Add(
                $" Shows {Wording.Number(shown.Length)} of {Wording.Number(all.Length)} points, extremes included."
            );
        page.Add($"</small></figcaption>");
        page.AddTrusted(Inline(SvgExporter.ExportToString(model, Width, Height, isDocument: false), page.NewId()));
        page.Add($"</figure>");
    }

    private PlotModel Frame() =>
        new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = 14,
            TextColor = Ink,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(4, 8, 20, 4),
            Axes = { Axis(AxisPosition.Bottom, XTitle), Axis(AxisPosition.Left, YTitle) },
        };

    private static LineAnnotation Guide(double slope) =>
        new()
        {
            Slope = slope,
            Color = Orange,
            LineStyle = LineStyle.Solid,
            StrokeThickness = 1.2,
        };

    private static TextAnnotation Label(DataPoint at, string text, bool isOnTheLeft) =>
        new()
        {
            Text = Literal(text),
            TextPosition = at,
            Offset = new ScreenVector(isOnTheLeft ? -6 : 6, 0),
            TextHorizontalAlignment = isOnTheLeft ? HorizontalAlignment.Right : HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Middle,
            StrokeThickness = 0,
            Padding = default,
            FontSize = 13,
        };

    private LinearAxis Axis(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = Literal(title),
            Minimum = StartsAtZero ? 0 : double.NaN,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            IntervalLength = position == AxisPosition.Bottom ? 75 : 50,
            AxisTitleDistance = position == AxisPosition.Bottom ? 8 : 20,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = Faint,
            TickStyle = TickStyle.None,
            LabelFormatter = TickLabel,
        };

    private string TickLabel(double value)
    {
        if (IsPercent)
            return Figures.Plain(100 * value) + "%";
        return Math.Abs(value) < LeastGrouped ? Wording.Number(value) : Figures.Plain(value, 6);
    }

    private static DataPoint[] Thin(DataPoint[] points, int most)
    {
        if (points.Length <= most)
            return points;
        int[] byX = [.. Enumerable.Range(0, points.Length).OrderBy(i => points[i].X)];
        int[] byY = [.. Enumerable.Range(0, points.Length).OrderBy(i => points[i].Y)];
        int[] kept =
        [
            .. Enumerable.Range(0, most).Select(i => byX[(long)i * points.Length / most]),
            .. byX[..Extremes],
            .. byX[^Extremes..],
            .. byY[..Extremes],
            .. byY[^Extremes..],
        ];
        return [.. kept.Distinct().Order().Select(i => points[i])];
    }

    /// <summary>OxyPlot reads ^{ and _{ as markup, and XML cannot hold control characters.</summary>
    private static string Literal(string text)
    {
        static bool IsPrintable(Rune rune) =>
            !rune.IsBmp || (rune.Value >= ' ' && XmlConvert.IsXmlChar((char)rune.Value));
        return string.Concat(text.EnumerateRunes().Select(rune => IsPrintable(rune) ? rune.ToString() : " "))
            .Replace("^{", "^\u2060{", StringComparison.Ordinal)
            .Replace("_{", "_\u2060{", StringComparison.Ordinal);
    }

    /// <summary>
    /// Makes the drawing scale with the page, and its ids its own: OxyPlot numbers them alike in every plot.
    /// </summary>
    private string Inline(string svg, string id)
    {
        XElement root = XElement.Parse(svg);
        root.ReplaceAttributes(
            new XAttribute("viewBox", $"0 0 {Width} {Height}"),
            new XAttribute("role", "img"),
            new XAttribute("aria-label", Literal(Title))
        );
        IEnumerable<XAttribute> attributes = root.Descendants().Attributes();
        foreach (XAttribute attribute in attributes.Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
            attribute.Value = attribute.Value.Replace("clipPath", id + "c", StringComparison.Ordinal);
        return root.ToString(SaveOptions.DisableFormatting);
    }
}
