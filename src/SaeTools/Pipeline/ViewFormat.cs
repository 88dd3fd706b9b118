using System.Globalization;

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

    /// <param name="format">S5 for five significant digits, F2 for two decimals, Percent or PValue.</param>
    public string Format(string? format, object? arg, IFormatProvider? formatProvider)
    {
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
}
