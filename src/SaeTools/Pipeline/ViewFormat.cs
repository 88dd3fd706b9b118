using System.Globalization;
using System.Management.Automation;
using SaeTools.Engine.Estimation;

namespace SaeTools;

/// <summary>
/// <see cref="Display"/> as a format provider, for the default views. Constrained language mode lets them call
/// [string]::Format and read a field, but not call a method of ours. It is no part of the scripting surface.
/// </summary>
public sealed class ViewFormat : IFormatProvider, ICustomFormatter
{
    public static readonly ViewFormat Numbers = new();

    private ViewFormat() { }

    public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    /// <param name="format">S5 for five significant digits, F2 for two decimals, Percent, PValue or Area.</param>
    public string Format(string? format, object? arg, IFormatProvider? formatProvider)
    {
        if (format == "Area")
            return AreaWithCell(PSObject.AsPSObject(arg));
        object? cell = Pipeline.Records.Unwrap(arg);
        double? value = cell is null ? null : Convert.ToDouble(cell, CultureInfo.InvariantCulture);
        return format switch
        {
            "Percent" => Display.Percent(value),
            "PValue" => Display.PValue(value),
            ['S', var digits] => Display.Number(value, digits - '0'),
            ['F', var decimals] => Display.Fixed(value, decimals - '0'),
            _ => throw new FormatException($"{format} is not a format of the default views."),
        };
    }

    /// <summary>Without their cells, an area's rows would look alike. A job's copy has the area alone.</summary>
    private static string AreaWithCell(PSObject row)
    {
        static string? CellOf(SetCell source) => source.Table.Subgroups?.Label(source.Row);
        string? cell = row.BaseObject switch
        {
            AreaEstimate estimate => CellOf(new SetCell(estimate.Set, estimate.Cell)),
            AreaComparison comparison => CellOf(comparison.Row),
            AreaRank rank => CellOf(rank.Row),
            ReleaseRow release => string.Join(", ", release.Figure.Cell.Select(part => part.Label)),
            ReleaseChange change => string.Join(", ", change.Cell),
            _ => null,
        };
        object? area = row.Properties[nameof(AreaEstimate.Area)]?.Value;
        return string.IsNullOrEmpty(cell) ? $"{area}" : $"{area} ({cell})";
    }
}
