using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Finds the labelled codes that stand for no value among measurements, such as 9998 "flagged".</summary>
internal static partial class StandIns
{
    /// <summary>A variable with more labels than this is one of categories, some of which lack theirs.</summary>
    private const int MostLabels = 10;

    /// <summary>A warning for the column; null if it has none.</summary>
    /// <param name="isMeasured">Whether it is used as a number. If not, one with only labelled codes is passed.</param>
    public static string? Doubt(Column column, bool isMeasured) =>
        In(column, isMeasured) is [_, ..] codes
            ? $"Column {Wording.Quote(column.Name)} has codes beyond its other values whose labels suggest that they "
                + $"are no measurements: {string.Join(", ", codes.AsEnumerable())}. They count as numbers. To leave "
                + $"them out, give Import-AreaData -MissingValue {string.Join(", ", codes.Select(code => code.Text))}."
            : null;

    private static LabelledCode[] In(Column column, bool isMeasured)
    {
        if (!column.HasLabels)
            return [];
        HashSet<LabelledCode> codes = [];
        List<double> others = [];
        for (int row = 0; row < column.Count; row++)
        {
            if (column.Code(row) is { Cell: double } code)
                codes.Add(code);
            else if (column[row] is double value)
                others.Add(value);
        }
        bool hasFewLabels = others.Count > 0 && codes.FirstOrDefault()?.Set.Codes.Count() <= MostLabels;
        if (!hasFewLabels && !isMeasured)
            return [];

        // A label that repeats its code, as "95 or older" does, belongs to a real value.
        bool IsSuspect(LabelledCode code) =>
            NoAnswer().IsMatch(code.Label)
            || (Number(code) != 0 && !Repeats(code) && (hasFewLabels || Nines().IsMatch(code.Text)));
        LabelledCode[] suspects = [.. codes.Where(IsSuspect).OrderBy(Number)];
        others.AddRange(codes.Except(suspects).Select(Number));
        if (others.Count == 0)
            return [];
        (double least, double most) = (others.Min(), others.Max());

        // The labelled ends of a scale from 1 to 10 lie next to its other values.
        bool IsBeyond(LabelledCode code)
        {
            double gap = Math.Max(Number(code) - most, least - Number(code));
            return gap > 1 || (gap > 0 && (NoAnswer().IsMatch(code.Label) || (Number(code) < 0 && least >= 0)));
        }
        return [.. suspects.Where(IsBeyond)];
    }

    private static double Number(LabelledCode code) => (double)code.Cell;

    private static bool Repeats(LabelledCode code) =>
        code.Label.Contains(code.Text, StringComparison.Ordinal)
        && !code.Label.StartsWith($"{code.Text}. ", StringComparison.Ordinal);

    [GeneratedRegex("^(9*[789]|-[0-9]+)$")]
    private static partial Regex Nines();

    [GeneratedRegex(
        "know|refus|missing|applicable|flagged|not stated|no answer|no response|^(dk|na|n/a|niu)\\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoAnswer();
}
