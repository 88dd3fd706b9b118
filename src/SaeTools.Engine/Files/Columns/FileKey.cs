using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Gives a file's table its key: a first column Area, as text, beside the columns that it is made from.
/// </summary>
internal static class FileKey
{
    /// <summary>For a format that has its own names and types.</summary>
    public static Table WithKey(Table raw, ImportOptions options, RunContext context)
    {
        string[] names = [.. raw.Columns.Select(column => column.Name)];
        Column[] columns = [.. raw.Columns];
        int[] parts = Find(names, index => columns[index], options, context);
        foreach (int part in parts)
            columns[part] = Column.Of(names[part], Enumerable.Range(0, raw.RowCount).Select(columns[part].Text));
        return WithArea(columns, parts);
    }

    /// <summary>The file's names, or those of -Header, with a name of its own for each column.</summary>
    public static string[] UniqueNames(IReadOnlyList<string> found, ImportOptions options)
    {
        IReadOnlyList<string> given = options.Header ?? found;
        if (given.Count != found.Count)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Header gives {Wording.Count(given.Count, "name")}, but the table has "
                    + $"{Wording.Count(found.Count, "column")}. Give one name for each."
            );
        string[] wanted =
        [
            .. given.Select((name, i) => string.IsNullOrWhiteSpace(name) ? $"Column{i + 1}" : name.Trim()),
        ];

        // A name that the file has keeps its column, even if a repeat before it would be given the same.
        HashSet<string> taken = ColumnNames.NewSet();
        bool[] isFirst = [.. wanted.Select(taken.Add)];
        return [.. wanted.Select((name, i) => isFirst[i] ? name : ColumnNames.Claim(name, taken))];
    }

    /// <summary>The indexes of the key's columns; none if the table has to wait for a later cmdlet's -Area.</summary>
    public static int[] Find(string[] names, Func<int, Column> columnAt, ImportOptions options, RunContext context)
    {
        if (options.Area is { } given)
        {
            context.Note($"Area: {Wording.FirstFew(given.Names)}.");
            return [.. given.Names.Select(name => ColumnNames.IndexOf(name, names))];
        }
        var finder = new KeyFinder(names, columnAt);
        int index = finder.Likeliest();
        if (finder.Objection(index, mayRepeat: true) is not null)
        {
            // Survey records often begin with a measurement, and their cmdlets are told the area.
            if (finder.Objection(index, mayRepeat: false) is { } objection)
                context.Warn(objection);
            return [];
        }
        if (finder.NamedArea() < 0 && Doubt(index, names, columnAt, finder) is { } doubt)
            context.Warn(doubt);
        context.Note($"Area: column {Wording.Quote(names[index])}.");
        return [index];
    }

    /// <param name="parts">The indexes of the key's columns, which hold text.</param>
    public static Table WithArea(IReadOnlyList<Column> columns, int[] parts)
    {
        int rows = columns[0].Count;
        if (parts.Length == 0)
            return new Table(columns, rows);
        Column[] key = [.. parts.Select(part => columns[part])];
        Column areas = key is [Column only] ? only.Renamed(ColumnNames.Area) : KeyJoiner.Join(key, ColumnNames.Area);

        HashSet<string> taken = ColumnNames.Taken(columns);
        List<Column> result = [areas];
        foreach (Column column in columns)
        {
            if (!ColumnNames.Same(column.Name, ColumnNames.Area))
                result.Add(column);
            else if (parts.Length > 1 || column != columns[parts[0]])
                result.Add(column.Renamed(ColumnNames.Claim(column.Name, taken)));
        }
        return new Table(result, rows);
    }

    /// <summary>Whole numbers without a name may be codes or row numbers. Null if the choice is safe.</summary>
    private static string? Doubt(int key, string[] names, Func<int, Column> columnAt, KeyFinder finder)
    {
        if (names.Length < 2 || !RowNumbers.CouldBeIn(names[0], () => columnAt(0)))
            return null;
        if (key > 0 && RowNumbers.LookLikeCodes(columnAt(0)))
            return "The first column has no name and was taken for row numbers, so the key is "
                + $"{Wording.Quote(names[key])}. If it holds the areas' codes, give -Area {Wording.Quote(names[0])}.";
        if (key == 0 && names[1] != "Column2" && !finder.HoldsMeasurements(1) && finder.Traits.CouldBeKey(1))
            return "The first column has no name and was taken for the areas' codes. "
                + $"If it holds row numbers, name the key, as in -Area {Wording.Quote(names[1])}.";
        return null;
    }
}
