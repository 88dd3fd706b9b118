using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Reads a table as it was downloaded or saved: bytes, grid, header, bounds, names, types.</summary>
public static class TableFile
{
    /// <summary>The table, with its key first as text, named Area.</summary>
    public static Table Read(string path, ImportOptions options, RunContext context)
    {
        try
        {
            return Read(FileBytes.Read(path, Limits.FileBytes, context), options, context);
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"{path}: {error.Message}", error.InnerException);
        }
    }

    internal static Table Read(byte[] bytes, ImportOptions options, RunContext context)
    {
        bytes = FileBytes.Gunzip(bytes, Limits.FileBytes, context);
        Grid grid = FileBytes.IsZip(bytes)
            ? Workbook.Read(bytes, options, context)
            : TextFile.Read(bytes, options, context);
        if (grid.RowCount == 0)
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The file is empty{(options.Skip > 0 ? " after the lines that -Skip passes" : "")}. Check that it was saved or downloaded whole."
            );
        if (
            grid.Separator is not null
            && grid.Raw(0, 0).TrimStart()
                is ['<', '!' or '?' or 'h' or 'H', ..]
                    or ['[', '[' or '{', ..]
                    or ['{', ..]
                    or ['[']
                    or ['%', 'P', 'D', 'F', ..]
        )
            throw new SaeException(
                ErrorId.InvalidFile,
                "The file is HTML, XML, JSON or PDF, not a table. Download it as CSV or .xlsx; pipe JSON through ConvertFrom-Json."
            );

        var kinds = new RowKinds(grid);
        Header header = new HeaderFinder(grid, kinds, options, context).Find();
        int end = new TableBounds(grid, kinds, header).FindEnd();
        if (end <= header.FirstDataRow)
            throw new SaeException(
                ErrorId.InvalidFile,
                "The file has a header but no rows: its table is empty. Check that it was saved or downloaded whole."
            );
        context.Note(
            $"Header: {(header.Row >= 0 ? grid.Place(header.Row) : "none")}. Data: {grid.Place(header.FirstDataRow)} to {grid.Place(end - 1)}. Notes below it: {grid.RowCount - end}."
        );

        List<SourceColumn> columns = SourceColumn.Of(grid, kinds, header, end);
        SourceColumn key = NameColumns(columns, options);
        context.Note($"Area: column {Wording.Quote(key.Name)}.");
        List<Column> typed = new ColumnTyper(grid.Separator, options.DecimalMark, context).Type([
            .. columns.Where(column => column != key),
        ]);
        Column areas = key.AsText(ColumnNames.Area, isKey: true);
        if (!ColumnNames.Same(key.Name, ColumnNames.Area))
            typed.Insert(columns.IndexOf(key), areas.Renamed(key.Name));
        return new Table([areas, .. typed], key.RowCount);
    }

    /// <summary>Gives each column a name of its own, and returns the key.</summary>
    private static SourceColumn NameColumns(List<SourceColumn> columns, ImportOptions options)
    {
        if (options.Header is { } given && given.Count != columns.Count)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Header gives {Wording.Count(given.Count, "name")}, but the table has {Wording.Count(columns.Count, "column")}. Give one name for each."
            );
        HashSet<string> taken = ColumnNames.NewSet();
        string[] wanted =
        [
            .. columns.Select(
                (column, i) =>
                    (options.Header?[i] ?? column.Name).Trim() is { Length: > 0 } name ? name : $"Column{i + 1}"
            ),
        ];
        // A name that the file has keeps its column, even if a repeat before it would be given the same.
        bool[] isFirst = [.. wanted.Select(taken.Add)];
        for (int i = 0; i < columns.Count; i++)
            columns[i].Name = isFirst[i] ? wanted[i] : ColumnNames.Claim(wanted[i], taken);

        SourceColumn key = columns[
            AreaKey.Find([.. columns.Select(column => column.Name)], options.Area, index =>
                AreaKey.HoldFractions(Enumerable.Range(0, columns[index].RowCount).Select(columns[index].Read))
            )
        ];
        if (columns.Find(column => column != key && ColumnNames.Same(column.Name, ColumnNames.Area)) is { } other)
            other.Name = ColumnNames.Claim(other.Name, taken);
        return key;
    }
}
