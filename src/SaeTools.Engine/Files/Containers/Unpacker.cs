namespace SaeTools.Engine.Files;

/// <summary>Finds the table inside gzip and zip.</summary>
internal static class Unpacker
{
    /// <summary>Allows a zip of zips of gzip files, and stops an archive that holds itself.</summary>
    private const int DeepestNesting = 3;

    /// <returns>The table's content, and the options without a -Table that chose among a zip's members.</returns>
    public static (FileContent Content, ImportOptions Options) Unpack(
        FileContent content,
        ImportOptions options,
        RunContext context
    )
    {
        for (int depth = 0; depth <= DeepestNesting; depth++)
        {
            byte[] start = content.Start(4);
            if (!Gzip.Starts(start) && !Zip.Starts(start))
                return (content, options);
            content = content.Seekable(context);
            if (Gzip.Starts(start))
            {
                content = Gzip.Unpack(content, context);
                continue;
            }
            string[] names = Zip.Names(content);
            if (IsDocument(names))
                return (content, options);
            int[] tables = ZippedTables.Find(content, names, context);
            if (tables.Length == 0)
                throw NoTable(names);
            int? wanted = tables.Length > 1 ? options.Table : null;
            string[] tableNames = [.. tables.Select(table => names[table])];
            int member = tables[FileErrors.Choose("zip archive", tableNames, wanted, ", or unpack the archive")];
            context.Note($"Member: {Wording.Quote(names[member])}.");
            content = Zip.Member(content, member);
            if (tables.Length > 1)
                options = options with { Table = null };
        }
        throw new SaeException(ErrorId.InvalidFile, "The file is an archive within archives. Unpack it first.");
    }

    /// <summary>Workbooks and other office documents are zip archives too.</summary>
    private static bool IsDocument(string[] names) =>
        names.Contains("[Content_Types].xml")
        || names.Contains("xl/workbook.xml")
        || (names.Contains("content.xml") && (names.Contains("mimetype") || names.Contains("META-INF/manifest.xml")));

    private static SaeException NoTable(string[] names) =>
        new(
            ErrorId.InvalidFile,
            $"The zip archive holds no table{(names.Length > 0 ? $", only {Wording.FirstFew(names)}" : "")}. "
                + "Download the data as CSV or as a workbook."
        );
}
