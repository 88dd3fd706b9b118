using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

/// <summary>A release as plain columns, whether it came from a file or a pipeline.</summary>
internal sealed class ReleaseTable
{
    private const string Period = "Period";

    private static readonly string[] Required = ["Area", "Indicator", "Estimate", "Lower", "Upper"];

    private readonly Table _table;
    private readonly string _what;
    private readonly double[] _lower;
    private readonly double[] _upper;

    /// <param name="what">What a message calls it.</param>
    public ReleaseTable(Table table, string what, RunContext context)
    {
        string[] lacking = [.. Required.Where(name => table.Find(name) is null)];
        if (lacking.Length > 0)
        {
            throw new SaeException(
                table.RowCount == 0 ? ErrorId.TooFewAreas : ErrorId.ColumnNotFound,
                $"A release has the columns {Wording.FirstFew(lacking)}, and {what} lacks them. "
                    + "Give the rows of ConvertTo-SaeRelease, or the CSV file that was made from them."
            );
        }
        _table = table;
        _what = what;
        var rows = AreaTable.OfUnits(table, ColumnNames.Area);
        Areas = rows.Areas;
        Indicators = [.. Enumerable.Range(0, table.RowCount).Select(row => Text("Indicator", row) ?? "")];
        Estimate = rows.Numbers("Estimate", context);
        _lower = rows.Numbers("Lower", context);
        _upper = rows.Numbers("Upper", context);
    }

    public string[] Areas { get; }

    public string[] Indicators { get; }

    public double[] Estimate { get; }

    /// <summary>The period and the cell stand between the area's name and the indicator.</summary>
    public IEnumerable<string> KeyColumns =>
        _table
            .Columns.Select(column => column.Name)
            .SkipWhile(name => !ColumnNames.Same(name, "Name") && !ColumnNames.Same(name, Period))
            .TakeWhile(name => !ColumnNames.Same(name, "Indicator"))
            .Where(name => !ColumnNames.Same(name, "Name"))
            .Union(_table.Find(Period) is { } periods ? [periods.Name] : []);

    public string? Unit(int row) => Text("Unit", row);

    public bool IsSuppressed(int row) => Text("Quality", row) == ReleasedFigure.Suppressed;

    /// <summary>Whether the value is the row's estimate, or lies in its interval.</summary>
    public bool Holds(int row, double value) =>
        value == Estimate[row] || (_lower[row] <= value && value <= _upper[row]);

    public (string, object?)[] KeysOf(int row, string[] columns) =>
        [.. columns.Select(name => (name, _table.Find(name)?[row]))];

    /// <summary>Each row, under its area and a text for its indicator, period and cell.</summary>
    public Dictionary<(string Area, string Series), int> Index(string[] columns)
    {
        string[][] keys = [.. columns.Select(Comparable)];
        Dictionary<(string, string), int> index = [];
        for (int row = 0; row < Areas.Length; row++)
        {
            string series = string.Join('\n', [Indicators[row].ToUpperInvariant(), .. keys.Select(key => key[row])]);
            if (index.TryAdd((Areas[row], series), row))
                continue;
            throw new SaeException(
                ErrorId.DuplicateArea,
                $"Area {Wording.Quote(Areas[row])} has {Wording.Quote(Indicators[row])} in rows "
                    + $"{index[(Areas[row], series)] + 1} and {row + 1} of {_what}. Keep one of them. If one is a "
                    + "sum, convert the areas and their sums in one call, which tells their keys apart."
            );
        }
        return index;
    }

    /// <summary>The same text for the same label, however a file has stored it: 2023-Q1 and 2023Q1, 01 and 1.</summary>
    private string[] Comparable(string name)
    {
        Column? column = _table.Find(name);
        string?[] texts = [.. Areas.Select((_, row) => column is null ? null : PeriodText.Of(column, row))];
        string[] labels = [.. texts.OfType<string>().Distinct()];
        bool arePeriods = labels.Length > 0 && ColumnNames.Same(name, Period);
        string[] forms = (arePeriods ? TimeLine.Of(labels)?.Moments : null) ?? [.. labels.Select(KeyMatcher.Loosen)];
        Dictionary<string, string> formOf = labels.Zip(forms).ToDictionary();
        return [.. texts.Select(text => text is null ? "" : formOf[text])];
    }

    private string? Text(string column, int row) => _table.Find(column)?.Text(row);
}
