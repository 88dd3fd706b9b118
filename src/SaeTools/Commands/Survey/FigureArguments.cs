using System.Globalization;
using System.Management.Automation;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Survey;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>The parameters that give quantiles and poverty lines, in every cmdlet that has them.</summary>
internal interface IFigureParameters
{
    double[]? Quantile { get; }

    object[]? PovertyLine { get; }

    double[]? RelativePovertyLine { get; }
}

/// <summary>Turns those parameters, and -Statistic, into what the engine is to estimate.</summary>
internal static class FigureArguments
{
    public static FigureOptions Options(IFigureParameters given, IEnumerable<string>? statistics)
    {
        object?[] lines = [.. (given.PovertyLine ?? []).Select(Records.Unwrap)];
        double[] numbers = [.. lines.Select(NumberOf).OfType<double>()];
        if (lines.Length > 1 && numbers.Length < lines.Length)
            throw Errors.InvalidArgument("-PovertyLine takes numbers, or the name of one column of lines.");
        return new FigureOptions
        {
            Statistics = statistics?.Select(name => Enum.Parse<UnitStatistic>(name, ignoreCase: true)).ToArray(),
            Quantiles = given.Quantile ?? [],
            Lines = numbers,
            LineColumn = numbers.Length < lines.Length ? $"{lines[0]}" : null,
            RelativeLines = given.RelativePovertyLine ?? [],
        };
    }

    /// <summary>A lone mean, total, median or quantile keeps the value's own name.</summary>
    public static Estimand Estimand(IFigureParameters given, string[]? statistics, string? denominator)
    {
        bool hasLine = given.PovertyLine is not null || given.RelativePovertyLine is not null;
        double[] quantiles = given.Quantile ?? [];
        Statistic? Plain(string name) => Enum.TryParse(name, ignoreCase: true, out Statistic plain) ? plain : null;
        if (!hasLine && statistics is null && quantiles.Length <= 1)
            return new Estimand(null, denominator, quantiles is [double share] ? share : null);
        if (!hasLine && statistics is [string only] && Plain(only) is { } plain && quantiles.Length <= 1)
            return new Estimand(plain, denominator, quantiles is [double share] ? share : null);

        bool IsTotal(string name) => Plain(name) == Statistic.Total;
        IEnumerable<string>? figures = statistics?.Where(name => !IsTotal(name)) ?? (hasLine ? null : []);
        Statistic? total = statistics?.Any(IsTotal) == true ? Statistic.Total : null;
        return new Estimand(total, denominator) { Figures = Options(given, figures) };
    }

    /// <summary>Text is read as PowerShell binds a number, whatever the culture.</summary>
    public static double? NumberOf(object? value) =>
        LanguagePrimitives.TryConvertTo(value, CultureInfo.InvariantCulture, out double number) ? number : null;
}
