using System.Collections;
using SaeTools.Engine;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>
/// Reads a parameter that takes one value, or a hashtable by indicator. An empty value is none, so that the cells of a
/// table of indicators can be passed as they are.
/// </summary>
internal static class IndicatorArgument
{
    public static PerIndicator<string?> Text(string parameter, object? argument) =>
        Read(parameter, argument, "a text", value => Column.Of("", [value]).Text(0));

    public static PerIndicator<double?> Positive(string parameter, object? argument)
    {
        static double? Parse(object value) => Column.NumberOf(value) is > 0 and var own ? own : null;
        return Read(parameter, argument, "a number above 0", Parse);
    }

    public static PerIndicator<int?> Whole(string parameter, object? argument, int least, int most)
    {
        int? Parse(object value) =>
            Column.NumberOf(value) is { } own && double.IsInteger(own) && own >= least && own <= most ? (int)own : null;
        string range = most == int.MaxValue ? $"of {least} or more" : $"from {least} to {most}";
        return Read(parameter, argument, $"a whole number {range}", Parse);
    }

    public static PerIndicator<T?> Choice<T>(string parameter, object? argument)
        where T : struct, Enum
    {
        static T? Parse(object value) =>
            Enum.GetValues<T>().Cast<T?>().FirstOrDefault(choice => ColumnNames.Same($"{choice}", $"{value}".Trim()));
        return Read(parameter, argument, string.Join(" or ", Enum.GetNames<T>()), Parse);
    }

    /// <param name="parse">Gives null for a value that is not what is <paramref name="expected"/>.</param>
    private static PerIndicator<T?> Read<T>(string parameter, object? argument, string expected, Func<object, T?> parse)
    {
        T? Value(object? given)
        {
            object? value = Records.Unwrap(given);
            if (value is null or "")
                return default;
            T? parsed = value is ICollection ? default : parse(value);
            return parsed
                ?? throw Errors.InvalidArgument(
                    $"-{parameter} takes {expected}, or a hashtable with one for each indicator, as in "
                        + $"@{{ income = ...; poverty = ... }}. It got {Wording.Quote($"{value}")}."
                );
        }
        if (Records.Unwrap(argument) is not IDictionary entries)
            return new(parameter, Value(argument));
        IEnumerable<object> keys = entries.Keys.Cast<object>();
        return new(parameter, default, keys.ToDictionary(key => $"{key}", key => Value(entries[key])));
    }
}
