namespace SaeTools.Engine.Files;

/// <summary>Tells a file's format by its content, and hands the file to that format's reader.</summary>
internal static class FileFormats
{
    public static Grid ReadGrid(FileContent content, ImportOptions options, RunContext context)
    {
        byte[] bytes = content.ReadAll(context);
        Grid grid = Zip.Starts(bytes) ? Workbook.Read(bytes, options, context) : TextFile.Read(bytes, options, context);
        if (
            grid is { RowCount: > 0, Separator: not null }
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

        return grid;
    }

    public static IRecordSource OpenRecords(FileContent content, ImportOptions options, RunContext context) =>
        Zip.Starts(content.Start(4))
            ? new GridRecords(ReadGrid(content, options, context), options, context)
            : TextRecords.Open(content, options, context);
}
