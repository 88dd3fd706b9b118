using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Finds the tables of a file or sheet, below or beside one another, and picks the one that -Table names.
/// </summary>
internal sealed class TableSplitter(Grid grid)
{
    /// <summary>The most rows that a header takes with its labels and units.</summary>
    private const int HeaderRows = 3;

    /// <summary>Fewer rows of numbers than this, without a header, may be facts among the titles.</summary>
    private const int HeaderlessRows = 5;

    public static Grid Pick(Grid grid, int? wanted, RunContext context)
    {
        List<Block> tables = new TableSplitter(grid).Tables();
        int count = tables.Count;
        if (wanted > count)
        {
            string found = count == 1 ? "is only 1 table" : $"are only {Wording.Count(count, "table")}";
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Table {wanted} was asked for, but there {found}. Give a number up to {count}."
            );
        }
        if (count == 1)
            return grid;
        if (wanted is not { } number)
            throw new SaeException(
                ErrorId.AmbiguousFormat,
                $"There are {count} tables: the second begins at {Place(grid, tables[1])}. "
                    + $"Pick one with -Table, from 1 to {count}."
            );
        Block table = tables[number - 1];
        context.Note($"Table {number} of {count}, from {Place(grid, table)}.");
        return grid.Part(Enumerable.Range(table.Top, table.End - table.Top), table.Left, table.Right);
    }

    private static string Place(Grid grid, Block table) =>
        grid.Place(table.Header) + (table.Left > 0 ? $", column {table.Left + 1}" : "");

    private List<Block> Tables()
    {
        int firstNumbers = FirstWithNumbers(0, Math.Min(grid.RowCount, HeaderFinder.SearchedRows));
        int[] headers =
            firstNumbers < 0 ? [0] : [.. Enumerable.Range(0, firstNumbers).Where(IsWide).TakeLast(HeaderRows)];

        List<Block> stacked = [new(0, headers.FirstOrDefault(), grid.RowCount)];
        int data = Math.Max(1, firstNumbers);
        for (int row = data + 1; row + 1 < grid.RowCount; row++)
        {
            bool isRepeat = Repeats(row, headers);
            if (!isRepeat && !IsNewHeader(row))
                continue;
            if (isRepeat || stacked.Count > 1 || IsTable(data, row))
            {
                int top = TopOfTitles(row);
                stacked[^1] = stacked[^1] with { End = top };
                stacked.Add(new Block(top, row, grid.RowCount));
            }
            else
            {
                stacked[^1] = stacked[^1] with { Header = row };
            }
            data = Math.Max(row + 1, FirstWithNumbers(row, row + HeaderRows + 1));
            row = data;
        }
        return [.. stacked.SelectMany(SideBySide)];
    }

    private bool Repeats(int row, int[] headers)
    {
        foreach (int header in headers)
        {
            if (grid.AreAlike(row, header) && IsWide(header))
                return true;
        }
        return false;
    }

    /// <summary>A row that is set off from those above, and has names over the numbers below.</summary>
    private bool IsNewHeader(int row)
    {
        if (!IsSetOff(row) || !IsWide(row) || grid.HasNumbers(row))
            return false;
        int data = FirstWithNumbers(row, row + HeaderRows + 1);
        if (data < 0 || IsDoubleSpaced(data))
            return false;
        int[] numeric = NumberColumns(data);
        bool IsName(int column) => grid.Read(row, column).Kind is CellKind.Text or CellKind.Number;
        string[] names = [.. numeric.Where(IsName).Select(column => grid.Text(row, column))];

        // An area may have one word, such as "suppressed", in place of all its numbers.
        bool isOneWord = names.Length > 1 && names.Distinct().Count() == 1 && data == row + 1;
        return names.Length > 0 && !isOneWord && !IsStandIn(row, numeric[0]);
    }

    private bool IsDoubleSpaced(int row) =>
        grid.FollowsEmptyRow(row) && row + 1 < grid.RowCount && grid.FollowsEmptyRow(row + 1);

    /// <summary>The columns after the key where the row has a number that is no year.</summary>
    private int[] NumberColumns(int row) =>
        [.. Enumerable.Range(1, grid.Width(row) - 1).Where(column => !grid.Read(row, column).CouldBeName)];

    /// <summary>Whether the row just above or below has the same word in that column.</summary>
    private bool IsStandIn(int row, int column)
    {
        string word = grid.Text(row, column);
        bool isAbove = word == grid.Text(row - 1, column);
        bool isBelow = grid.HasNumbers(row + 1) && word == grid.Text(row + 1, column);
        return !grid.IsEmpty(row, column) && (isAbove || isBelow);
    }

    /// <summary>Whether an empty row or a title stands above it.</summary>
    private bool IsSetOff(int row)
    {
        int above = row - 1;
        if (grid.FollowsEmptyRow(row))
            return true;
        return (grid.FollowsEmptyRow(above) || grid.Width(above) < grid.Width(row)) && !IsWide(above);
    }

    private bool IsWide(int row) => grid.Filled(row) > 1;

    /// <summary>
    /// Whether the numbers above a header are a table, as against a line such as "Sample size, 5000".
    /// </summary>
    private bool IsTable(int data, int end)
    {
        int rows = Enumerable.Range(data, end - data).Where(grid.HasNumbers).Take(HeaderlessRows).Count();
        bool hasHeader = Enumerable
            .Range(0, data)
            .TakeLast(HeaderRows)
            .Any(row => grid.Filled(row) >= grid.Filled(data) - 1 && IsWide(row));
        if (!hasHeader)
            return rows >= HeaderlessRows;
        return rows > 1 || NumberColumns(data).Length > 1;
    }

    /// <summary>
    /// Lone cells above a header are its titles, but for those that an empty row leaves with the table above.
    /// </summary>
    private int TopOfTitles(int header)
    {
        int top = header;
        while (top > 1 && !IsWide(top - 1))
            top--;
        return Enumerable.Range(top, header - top + 1).FirstOrDefault(grid.FollowsEmptyRow, top);
    }

    private int FirstWithNumbers(int from, int end) =>
        Enumerable.Range(from, Math.Min(end, grid.RowCount) - from).FirstOrDefault(grid.HasNumbers, -1);

    /// <summary>After an empty column, the key's name or its areas again, but not row for row.</summary>
    private IEnumerable<Block> SideBySide(Block block)
    {
        int data = FirstWithNumbers(block.Header, block.Header + HeaderFinder.SearchedRows);
        if (data <= block.Header || data >= block.End)
            return [block];
        int header = data - 1;
        int key = grid.FirstFilled(header);
        IEnumerable<int> rows = Enumerable.Range(header, block.End - header);
        bool StartsTable(int column) =>
            column > key + 1
            && rows.All(row => grid.IsEmpty(row, column - 1))
            && (grid.Text(header, column) == grid.Text(header, key) || ShareAreas(rows.Skip(1), key, column))
            && rows.Skip(1).Any(row => IsWide(row) && grid.Text(row, column) != grid.Text(row, key));

        int[] lefts = [0, .. Enumerable.Range(0, grid.Width(header)).Where(StartsTable)];
        int[] rights = [.. lefts.Skip(1).Select(left => left - 1), int.MaxValue];
        return lefts.Zip(rights, (left, right) => block with { Left = left, Right = right });
    }

    /// <summary>Whether a column has distinct names or codes, of which most are the key's.</summary>
    private bool ShareAreas(IEnumerable<int> rows, int key, int column)
    {
        int[] filled = [.. rows.Where(row => !grid.IsEmpty(row, column))];
        string[] areas = [.. filled.Select(row => grid.Text(row, column)).Distinct()];
        int shared = areas.Intersect(rows.Select(row => grid.Text(row, key))).Count();

        // Ranks are the numbers of a serial key in another order.
        bool areRanks = areas.Contains("1");
        return areas.Length == filled.Length && shared * 2 > areas.Length && !areRanks;
    }

    /// <summary>
    /// The rows from <paramref name="Top"/> and the columns from <see cref="Left"/>, each without its end.
    /// </summary>
    private sealed record Block(int Top, int Header, int End)
    {
        public int Left { get; init; }

        public int Right { get; init; } = int.MaxValue;
    }
}
