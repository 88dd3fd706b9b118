using OxyPlot;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>Shades for classes that hold equally many values. Dark is high.</summary>
internal sealed class QuantileShades
{
    private const int Classes = 6;

    /// <summary>The part of the palette that is used.</summary>
    private const double Lightest = 0.97;
    private const double Darkest = 0.05;

    /// <summary>Each class's lowest value. Ties can leave fewer classes.</summary>
    private readonly double[] _starts;

    /// <param name="palette">From dark to light.</param>
    public QuantileShades(IEnumerable<double> values, Func<double, string> format, OxyPalette palette)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        int classes = Math.Min(Classes, sorted.Length);
        _starts = [.. Enumerable.Range(0, classes).Select(c => sorted[c * sorted.Length / classes]).Distinct()];
        Shade ShadeOf(double start, int c)
        {
            double end = c + 1 < _starts.Length ? sorted.Last(value => value < _starts[c + 1]) : sorted[^1];
            double height = (double)c / Math.Max(1, _starts.Length - 1);
            return new Shade(
                Colour(palette, height),
                string.Join(" to ", new[] { start, end }.Select(format).Distinct())
            );
        }
        All = [.. _starts.Select(ShadeOf)];
    }

    /// <summary>From low to high.</summary>
    public Shade[] All { get; }

    public Shade Of(double value) =>
        double.IsFinite(value) ? All[Array.FindLastIndex(_starts, start => start <= value)] : Shade.Unknown;

    /// <param name="height">From 0 to 1.</param>
    private static string Colour(OxyPalette palette, double height)
    {
        double position = Lightest + height * (Darkest - Lightest);
        OxyColor colour = palette.Colors[(int)((palette.Colors.Count - 1) * position)];
        return $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";
    }
}
