using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>
/// Where the rows of a long table stand: each is an area and a period. Rows may be absent or in any order.
/// </summary>
public sealed partial class Periods
{
    private readonly string[] _labels;
    private readonly int[] _labelOf;
    private readonly TimeLine _timeLine;

    internal Periods(AreaTable table, string name)
    {
        Column = table.Table.Require(name);
        string[] texts = [.. Enumerable.Range(0, table.RowCount).Select(row => TextOf(table, row))];
        (_labels, _labelOf) = Number(texts);
        _timeLine = TimeLine.Of(_labels) ?? throw Unreadable(table);
        Step = [.. _labelOf.Select(label => _timeLine.Steps[label])];
        Count = _timeLine.Steps.Distinct().Count();
        (AreaNames, AreaOf) = Number(table.Areas);
    }

    public Column Column { get; }

    /// <summary>The distinct areas, in order of first appearance.</summary>
    public string[] AreaNames { get; }

    /// <summary>Each row's index in <see cref="AreaNames"/>.</summary>
    public int[] AreaOf { get; }

    /// <summary>
    /// Each row's period, in steps from the table's earliest. The gap between two rows is the difference.
    /// </summary>
    public int[] Step { get; }

    /// <summary>The number of distinct periods.</summary>
    public int Count { get; }

    /// <summary>The length of a step, in words: "1" for whole numbers, else such as "3 months".</summary>
    public string Unit => _timeLine.Unit;

    /// <summary>The row's period as it was given.</summary>
    public object Value(int row) => Column[row]!;

    public string Label(int row) => _labels[_labelOf[row]];

    /// <summary>The same text for the same period in any table: 2023-Q1 and 2023Q1 agree.</summary>
    internal string Moment(int row) => _timeLine.Moments[_labelOf[row]];

    /// <summary>Whether the column reads as periods, and its name or its cells say that it is no count.</summary>
    internal static bool SeemToBeIn(Column column)
    {
        string?[] texts = [.. Enumerable.Range(0, column.Count).Select(row => PeriodText.Of(column, row)).Distinct()];
        string[] labels = [.. texts.OfType<string>()];
        if (labels.Length == 0 || TimeLine.Of(labels) is null)
            return false;
        static bool IsNoCount(string label) =>
            TimeLine.WholeNumber(label) is null or (>= CellReading.FirstYear and <= CellReading.LastYear);
        bool hasGaps = labels.Length < texts.Length;
        return NamePattern().IsMatch(column.Name) || (!hasGaps && labels.All(IsNoCount));
    }

    /// <summary>Whether the column seems to hold periods, and no area has one twice.</summary>
    internal static bool CompleteTheKey(Column column, string[] areas) =>
        SeemToBeIn(column) && areas.Select((area, row) => (area, column.Text(row))).Distinct().Count() == areas.Length;

    internal static (string[] Distinct, int[] Indexes) Number(string[] texts)
    {
        string[] distinct = [.. texts.Distinct(StringComparer.Ordinal)];
        var indexOf = distinct.Zip(Enumerable.Range(0, distinct.Length)).ToDictionary(StringComparer.Ordinal);
        return (distinct, [.. texts.Select(text => indexOf[text])]);
    }

    private string TextOf(AreaTable table, int row) =>
        PeriodText.Of(Column, row)
        ?? throw new SaeException(
            ErrorId.MissingArea,
            $"Column {Wording.Quote(Column.Name)}, {table.Place(row)}: there is no period. "
                + "Fill it in, or filter the row out with Where-Object."
        );

    /// <summary>Blames the first label that is not of the form that most have.</summary>
    private SaeException Unreadable(AreaTable table)
    {
        Func<string, bool>[] forms =
        [
            label => TimeLine.WholeNumber(label) is not null,
            .. PeriodText.Forms.Select(form => (Func<string, bool>)(label => form(label) is not null)),
        ];
        Func<string, bool> commonest = forms.MaxBy(form => _labels.Count(form))!;
        int odd = Array.FindIndex(_labels, label => !commonest(label));
        string like = _labels.FirstOrDefault(commonest) is { } other ? $" like {Wording.Quote(other)}" : "";
        return table.Invalid(
            Column.Name,
            Array.IndexOf(_labelOf, odd),
            $"is not a period{like}. Write all periods in one way: as whole numbers, as [datetime], or like "
                + "2023-07-01, 2023-07, 2023-Q1, 2023-H1, 2023-W05 or 2022/23"
        );
    }

    [GeneratedRegex(
        "year|period|time|date|wave|round|quarter|month|week",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NamePattern();
}
