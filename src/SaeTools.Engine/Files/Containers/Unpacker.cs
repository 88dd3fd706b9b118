using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>Finds the table inside gzip and zip.</summary>
internal static partial class Unpacker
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
            int[] tables = Tables(names);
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

    /// <summary>The members likeliest to be tables: a codebook counts only where there is nothing better.</summary>
    private static int[] Tables(string[] names)
    {
        int[] files = [.. Enumerable.Range(0, names.Length).Where(i => !NeverTable().IsMatch(names[i]))];
        int[] undocumented = Prefer(files, i => !Documentation().IsMatch(names[i].Split('/', '\\')[^1]));
        return Prefer(undocumented, i => TableExtension().IsMatch(names[i]));
    }

    private static int[] Prefer(int[] members, Func<int, bool> isBetter) =>
        members.Any(isBetter) ? [.. members.Where(isBetter)] : members;

    private static SaeException NoTable(string[] names) =>
        new(
            ErrorId.InvalidFile,
            $"The zip archive holds no table{(names.Length > 0 ? $", only {Wording.FirstFew(names)}" : "")}. "
                + "Download the data as CSV or as a workbook."
        );

    /// <summary>Folders, hidden files, documents, pictures, programs and the parts of a shapefile.</summary>
    [GeneratedRegex(
        @"[/\\]$|(^|[/\\])(\.[^./\\]|__MACOSX/|~\$)"
            + @"|\.(pdf|docx?|rtf|odt|pptx?|html?|xml|md|css|js|png|jpe?g|gif|svg)$"
            + @"|\.(do|dct|sas|sps|r|py|log|ini|db|map|frq|frw|shp|shx|dbf|prj|cpg)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NeverTable();

    [GeneratedRegex(
        @"read.?me|liesmich|lisez.?moi|licen[cs]e|copyright|citation|meta.?dat|code.?book|dictionary|layout"
            + "|datapackage|(?<![a-z])(foot)?notes?(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Documentation();

    /// <summary>Not .txt, which beside any of these is a document.</summary>
    [GeneratedRegex(
        @"\.(csv|tsv|tab|psv|dat|xls[xmb]?|ods|dta|z?sav|xpt|parquet|json|gz|zip|sas7bdat|rds)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TableExtension();
}
