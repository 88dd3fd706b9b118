using System.Text;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Tells the tables in a zip from the documents beside them, by their names and then their content.</summary>
internal static partial class ZippedTables
{
    /// <summary>Enough of a member to show a few rows.</summary>
    private const int OpeningBytes = 16_384;

    /// <summary>Opening a member reads the archive's whole directory, so any further ones count as tables.</summary>
    private const int MostOpened = 50;

    /// <summary>What -Table chooses among: members with a table's name, then those with its content.</summary>
    public static int[] Find(FileContent zip, string[] names, RunContext context)
    {
        string FileName(int member) => names[member].Split('/', '\\')[^1];
        bool IsDocumentation(int member) => Documentation().IsMatch(FileName(member));
        bool HasTableExtension(int member) => TableExtension().IsMatch(names[member]);

        int[] files = [.. Enumerable.Range(0, names.Length).Where(member => !NeverTable().IsMatch(names[member]))];
        int[] undocumented = Prefer(files, member =>
            !IsDocumentation(member) && !LegalWords().IsMatch(FileName(member))
        );
        int[] named = Prefer(undocumented, HasTableExtension);

        List<int> tables = [.. named];
        List<string> doubted = [];
        int opened = 0;
        foreach (int member in files.Except(named))
        {
            bool holdsNumbers = ++opened > MostOpened || HoldsRowsOfNumbers(Zip.Member(zip, member));
            if (!IsDocumentation(member) && (holdsNumbers || HasTableExtension(member)))
                tables.Add(member);
            else if (holdsNumbers)
                doubted.Add(names[member]);
        }
        if (doubted.Count > 0)
            context.Warn(
                $"The zip archive also holds numbers in {Wording.FirstFew(doubted)}, whose name is that of a "
                    + "document. To read it, unpack the archive."
            );
        return [.. tables];
    }

    private static int[] Prefer(int[] members, Func<int, bool> isBetter) =>
        members.Any(isBetter) ? [.. members.Where(isBetter)] : members;

    /// <summary>Whether most lines are equally wide under some separator, and have a number in the same cell.</summary>
    private static bool HoldsRowsOfNumbers(FileContent member)
    {
        // Without its zeros, UTF-16 shows its digits and separators too.
        string text = Encoding.Latin1.GetString([.. member.Start(OpeningBytes).Where(sign => sign != 0)]);
        string[] lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int MostAlike(char separator) =>
            lines
                .Select(line => line.Split(separator, StringSplitOptions.RemoveEmptyEntries))
                .Where(cells => cells.Length > 1)
                .SelectMany(cells => NumberPlaces(cells).Select(place => (cells.Length, place)))
                .GroupBy(shape => shape)
                .Select(alike => alike.Count())
                .DefaultIfEmpty()
                .Max();
        return ",;\t| ".Max(MostAlike) >= Math.Max(2, lines.Length / 2);
    }

    private static IEnumerable<int> NumberPlaces(string[] cells) =>
        Enumerable.Range(0, cells.Length).Where(i => NumberText.Read(cells[i].Trim('"')).Kind == CellKind.Number);

    /// <summary>Folders, hidden files, documents, pictures, programs and the parts of a shapefile.</summary>
    [GeneratedRegex(
        @"[/\\]$|(^|[/\\])(\.[^./\\]|__MACOSX/|~\$)"
            + @"|\.(pdf|docx?|rtf|odt|pptx?|html?|xml|md|css|js|png|jpe?g|gif|svg)$"
            + @"|\.(do|dct|sas|sps|r|py|log|ini|db|map|frq|frw|shp|shx|dbf|prj|cpg)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NeverTable();

    [GeneratedRegex(
        @"read.?me|liesmich|lisez.?moi|meta.?dat|code.?book|dictionary|layout"
            + "|datapackage|(?<![a-z])(foot)?notes?(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Documentation();

    /// <summary>These may as well be a table's subject, as in driving_licences.csv.</summary>
    [GeneratedRegex("licen[cs]e|copyright|citation", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LegalWords();

    /// <summary>Not .txt, which beside any of these is usually a document.</summary>
    [GeneratedRegex(
        @"\.(csv|tsv|tab|psv|dat|xls[xmb]?|ods|dta|z?sav|xpt|parquet|json|gz|zip|sas7bdat|rds)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TableExtension();
}
