using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <param name="Names">One for each column up to the last named; empty where the file gives none.</param>
/// <param name="Row">The header's first row, or -1 if the file has none.</param>
internal sealed record Header(string[] Names, int Row, int FirstDataRow)
{
    /// <summary>The Census Bureau's row of labels under the names, if the file has one.</summary>
    public string[] Titles { get; init; } = [];
}

/// <summary>Finds the header among the titles, labels and units above the data.</summary>
internal sealed class HeaderFinder(Grid grid, RowKinds kinds, ImportOptions options, RunContext context)
{
    public const int SearchedRows = 1_000;

    public Header Find()
    {
        Header header = FindNames();
        int next = header.FirstDataRow;
        bool isUnderlined = header.Row >= 0 && next + 1 < grid.RowCount && IsRule(Cells(next));
        return isUnderlined ? header with { FirstDataRow = next + 1 } : header;
    }

    private Header FindNames()
    {
        int[] top = [.. Enumerable.Range(0, Math.Min(grid.RowCount, SearchedRows))];
        bool isPinned = options is { Skip: not null, Header: null, Table: null or 1 } && !IsTitleOfHeader(top);
        if (isPinned && !kinds.IsNaming(0))
            return Pinned();
        if (kinds.NumericColumns.Length == 0)
        {
            int first = top.FirstOrDefault(row => kinds.IsWide(row) && grid.Filled(row) > 1);
            return grid.HasNumbers(first) ? WithoutNamingRow([], first) : new Header(Cells(first), first, first + 1);
        }

        // The header is in the last run of naming rows above the data.
        int naming = top.FirstOrDefault(IsHeaderRow, -1);
        bool IsTitleFact(int row) => row < naming && IsLoneFact(row, naming);
        int data = top.FirstOrDefault(row => kinds.IsData(row) && kinds.IsWide(row) && !IsTitleFact(row), top.Length);
        int last = isPinned ? 0 : top[..data].LastOrDefault(IsHeaderRow, -1);
        if (last < 0)
            return WithoutNamingRow(top[..data], data);
        int start = last;
        while (start > 0 && !grid.FollowsEmptyRow(start) && IsHeaderRow(start - 1))
            start--;
        return Combine(start, data);
    }

    /// <summary>Whether -Skip has left a line of titles: one cell cannot name a table's columns.</summary>
    private bool IsTitleOfHeader(int[] top) =>
        grid.IsLone(0)
        && !grid.IsEmpty(0, kinds.FirstColumn)
        && top.TakeWhile(row => !kinds.IsData(row)).Any(IsHeaderRow);

    private bool IsHeaderRow(int row) =>
        kinds.IsNaming(row) && kinds.IsWide(row) && (grid.Filled(row) > 1 || grid.IsEmpty(row, kinds.FirstColumn));

    /// <summary>A line such as "Sample size, 5000" among the titles of a narrow table.</summary>
    private bool IsLoneFact(int row, int header) => grid.Filled(row) == 2 && grid.Filled(header) > 2;

    private Header WithoutNamingRow(int[] above, int data)
    {
        // Names such as x and N are also markers, and a header may be shorter than its rows.
        int[] filled = [.. above.Where(row => grid.Filled(row) > 1)];
        int lastShort = filled.LastOrDefault(row => grid.Separator is not null && grid.Width(row) < kinds.Extent, -1);
        int marked = filled.FirstOrDefault(kinds.IsWide, lastShort);
        if (marked >= 0 && (options.Header is null || HasLettersOverNumbers(marked)))
            return new Header(Cells(marked), marked, marked + 1);
        int first = marked >= 0 ? marked : Math.Min(data, grid.RowCount - 1);
        if (options.Header is not null)
            return new Header([], -1, first);

        string skip = CouldBeNumberedColumns(first)
            ? $" If those numbers are the names, give -Skip {grid.Line(first) - 1}."
            : "";
        throw new SaeException(
            ErrorId.AmbiguousFormat,
            $"No header was found: {grid.Place(first)} already holds numbers. Name the columns with -Header.{skip}"
        );
    }

    /// <summary>The row that -Skip leaves first is the header, whatever it holds.</summary>
    private Header Pinned()
    {
        if (kinds.IsData(0) && !CouldBeNumberedColumns(0))
            context.Warn(
                $"-Skip makes {grid.Place(0)} the header, but it looks like data ({Wording.FirstFew(Cells(0), 3)}). "
                    + "If it is, skip fewer lines, or name the columns with -Header."
            );
        return new Header(Cells(0), 0, 1);
    }

    private bool HasLettersOverNumbers(int row) =>
        kinds.NumericColumns.Any(column => grid.Raw(row, column).ContainsAnyInRange('a', 'z'));

    /// <summary>Ages, months or waves as names: rising whole numbers, more than two unless over fractions.</summary>
    private bool CouldBeNumberedColumns(int row)
    {
        double[] numbers = NumbersOn(row);
        bool areRising = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        bool areOverFractions = row + 1 < grid.RowCount && !NumbersOn(row + 1).All(double.IsInteger);
        return areRising && numbers.All(double.IsInteger) && numbers.Length > (areOverFractions ? 1 : 2);
    }

    private double[] NumbersOn(int row) =>
        [
            .. kinds
                .NumericColumns.Select(column => grid.Read(row, column))
                .Where(cell => cell.Kind == CellKind.Number)
                .Select(cell => cell.AnyValue),
        ];

    /// <summary>One name for each column from the naming rows between <paramref name="start"/> and the data.</summary>
    private Header Combine(int start, int data)
    {
        string[] names = Cells(start);
        string[] titles = [];
        int next = start + 1;
        for (; next < data && IsHeaderRow(next); next++)
        {
            string[] lower = Cells(next);
            if (IsRule(lower))
                continue;
            if (Spans(names, lower))
            {
                names = JoinSpanning(names, lower);
            }
            else if (options.Skip is null && IsTitle(next - 1, next))
            {
                start = next;
                names = lower;
            }
            else if (IsLabels(next))
            {
                titles = IsCensus(names) || IsCensus(lower) ? lower : [];
                names = WithGapsFilled(names, lower);
            }
            else
            {
                break;
            }
        }
        return new Header(names, start, IsUnits(next, data) ? next + 1 : next) { Titles = titles };
    }

    /// <summary>A row of units may hold only dashes, but has no key where the data has one.</summary>
    private bool IsUnits(int row, int data) =>
        row < data
        && data < grid.RowCount
        && grid.IsEmpty(row, kinds.FirstColumn)
        && !grid.IsEmpty(data, kinds.FirstColumn);

    private static string[] WithGapsFilled(string[] names, string[] labels)
    {
        IEnumerable<int> columns = Enumerable.Range(0, Math.Max(names.Length, labels.Length));
        return [.. columns.Select(column => At(names, column) is "" ? At(labels, column) : names[column])];
    }

    /// <summary>
    /// An upper row that has gaps or repeats over the numbers, above one that cannot name the columns alone.
    /// </summary>
    private bool Spans(string[] upper, string[] lower)
    {
        int[] named = [.. kinds.NumericColumns.Where(column => At(lower, column) != "")];
        bool lowerIsIncomplete =
            Repeats(lower, named) || (At(lower, kinds.FirstColumn) == "" && At(upper, kinds.FirstColumn) != "");
        bool upperIsSparse = named.Any(column => At(upper, column) == "");
        bool upperLacksKey = At(upper, kinds.FirstColumn) == "" && upper.Count(name => name != "") > 1;
        bool areAlike = named.All(column => At(upper, column) == At(lower, column));
        bool upperRepeats = Repeats(upper, named) && upper.Length > 2 && !areAlike && !IsCensus(upper);
        return upperRepeats || (upperIsSparse && (lowerIsIncomplete || upperLacksKey));
    }

    private string[] JoinSpanning(string[] upper, string[] lower)
    {
        string[] names = new string[Math.Max(upper.Length, lower.Length)];
        string spanning = "";
        for (int column = 0; column < names.Length; column++)
        {
            string own = At(upper, column);
            if (own != "" || At(lower, column) == "")
                spanning = own;
            names[column] = $"{spanning} {At(lower, column)}".Trim();
            if (!kinds.NumericColumns.Contains(column) && column == kinds.FirstColumn)
                spanning = "";
        }
        return names;
    }

    /// <summary>A row with fewer cells than the next, or a sentence or comment whose commas fit the columns.</summary>
    private bool IsTitle(int upper, int lower) =>
        (grid.Filled(upper) < grid.Filled(lower) && !grid.IsEmpty(upper, kinds.FirstColumn))
        || (grid.Filled(upper) == 1 && grid.Filled(lower) > 1)
        || (IsProse(upper) && !IsProse(lower))
        || grid.Raw(upper, 0).StartsWith("# ");

    private bool IsProse(int row) =>
        Enumerable.Range(1, grid.Width(row) - 1).All(column => grid.Raw(row, column) is [] or [' ', ..]);

    /// <summary>Labels or units under the names, as against a first area with words in place of its numbers.</summary>
    private bool IsLabels(int row)
    {
        string[] cells = Cells(row);
        if (At(cells, kinds.FirstColumn) == "" || IsCensus(cells) || IsCensus(Cells(row - 1)))
            return true;
        int[] worded = [.. kinds.NumericColumns.Where(column => grid.Read(row, column).Kind != CellKind.Empty)];
        if (worded.Length < 2 || worded.Select(column => cells[column]).Distinct().Count() < 2)
            return false;
        context.Warn(
            $"The words on {grid.Place(row)} ({Wording.FirstFew(cells, 3)}) were taken as labels of the header "
                + $"above and left out. If they are the header, give -Skip {grid.Line(row) - 1}; "
                + "if they are an area without numbers, name its words in -MissingValue."
        );
        return true;
    }

    /// <summary>The line that Format-Table, a database client or Markdown draws under the names.</summary>
    private static bool IsRule(string[] cells) => cells.All(cell => !cell.AsSpan().ContainsAnyExcept("-=:+"));

    private static bool IsCensus(string[] cells) =>
        cells is ["GEO_ID" or "GEO.id", ..] || cells.Any(cell => cell.Contains("!!", StringComparison.Ordinal));

    private static bool Repeats(string[] names, int[] columns)
    {
        string[] filled = [.. columns.Select(column => At(names, column)).Where(name => name != "")];
        return filled.Distinct(StringComparer.Ordinal).Count() < filled.Length;
    }

    private static string At(string[] cells, int column) => column < cells.Length ? cells[column] : "";

    private string[] Cells(int row) =>
        [.. Enumerable.Range(0, grid.Extent(row)).Select(column => grid.Text(row, column).ReplaceLineEndings(" "))];
}
