using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>
/// Prepares an .xlsx workbook for ExcelDataReader. It checks the parts' sizes and checksums, marks what the library
/// would pass over in silence, and respells valid forms that the library does not know.
/// </summary>
internal static partial class XlsxParts
{
    /// <summary>An element's name may have a prefix, as in x:row.</summary>
    private const string Prefix = @"(?:\w+:)?";

    private const RegexOptions Options = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string Strict = "http://purl.oclc.org/ooxml/";
    private const string Transitional = "http://schemas.openxmlformats.org/";

    public static byte[] Prepare(FileContent workbook, RunContext context)
    {
        bool awaitsCalculation = Zip.ReadAll(workbook, name => name == "xl/workbook.xml", context)
            .Any(part => CalculateOnLoad().IsMatch(Encoding.Latin1.GetString(part.Bytes)));
        using var prepared = new MemoryStream();
        using (var archive = new ZipArchive(prepared, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, byte[] part) in Zip.ReadAll(workbook, name => NeededPart().IsMatch(name), context))
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                // Latin-1 keeps every byte as it is, and all that is looked for or put in is ASCII.
                string xml = Encoding.Latin1.GetString(part);
                if (awaitsCalculation)
                    xml = WithoutPlaceholders(xml);
                entry.Write(Encoding.Latin1.GetBytes(Respell(xml)));
            }
        }
        return prepared.ToArray();
    }

    /// <summary>A program that cannot calculate, such as XlsxWriter, stores 0 as the value of every formula.</summary>
    private static string WithoutPlaceholders(string xml) =>
        FormulaWithOtherValue().IsMatch(xml) ? xml : xml.Replace("</f><v>0</v>", "</f>", StringComparison.Ordinal);

    private static string Respell(string xml)
    {
        xml = xml.Replace(Strict + "spreadsheetml/", Transitional + "spreadsheetml/2006/", StringComparison.Ordinal);
        xml = xml.Replace(Strict + "officeDocument/", Transitional + "officeDocument/2006/", StringComparison.Ordinal);
        xml = Date1904().Replace(xml, "date1904=\"1\"");
        xml = Superfluous().Replace(xml, "");
        xml = ErrorCell().Replace(xml, "${start} t=\"str\"");
        xml = FormulaWithoutValue().Replace(xml, MarkUncalculated);
        return RaisedRun()
            .Replace(xml, $"${{start}}{Escaped(CellMarks.RaisedStart)}${{text}}{Escaped(CellMarks.RaisedEnd)}");
    }

    /// <summary>A formula that gives text may well give an empty one.</summary>
    private static string MarkUncalculated(Match cell)
    {
        string attributes = cell.Groups["attributes"].Value;
        if (cell.Groups["empty"].Success && TypeAttribute().Match(attributes).Groups["type"].Value == "str")
            return cell.Value;
        string prefix = cell.Groups["prefix"].Value;
        return $"<{prefix}c{TypeAttribute().Replace(attributes, "")} t=\"str\">"
            + $"<{prefix}v>{Escaped(CellMarks.Uncalculated[0])}</{prefix}v></{prefix}c>";
    }

    private static string Escaped(char sign) => $"&#{(int)sign};";

    [GeneratedRegex(
        @"^xl[/\\]((_rels[/\\])?[^/\\]+|worksheets[/\\][^/\\]+)\.(xml|rels)$",
        Options | RegexOptions.IgnoreCase
    )]
    private static partial Regex NeededPart();

    [GeneratedRegex("""fullCalcOnLoad=["'](1|true)""", Options)]
    private static partial Regex CalculateOnLoad();

    [GeneratedRegex("</f><v>(?!0?<)", Options)]
    private static partial Regex FormulaWithOtherValue();

    [GeneratedRegex("""date1904=["']true["']""", Options)]
    private static partial Regex Date1904();

    /// <summary>
    /// Widths of columns, which the library requires to be complete; and empty cells far to the right.
    /// </summary>
    [GeneratedRegex($"""<{Prefix}(col\s|c\sr="[A-Z][A-Z][A-Z])[^<>]*/>""", Options)]
    private static partial Regex Superfluous();

    /// <summary>The library gives nothing for #DIV/0!.</summary>
    [GeneratedRegex($"""(?<start><{Prefix}c(\s[^<>]*)?)\st=["']e["']""", Options)]
    private static partial Regex ErrorCell();

    [GeneratedRegex("""\st=["'](?<type>\w*)["']""", Options)]
    private static partial Regex TypeAttribute();

    [GeneratedRegex(
        $@"<(?<prefix>{Prefix})c(?<attributes>\s[^<>]*)?>\s*<{Prefix}f(\s[^<>]*)?(/>|>[^<]*</{Prefix}f>)\s*"
            + $@"(?<empty><{Prefix}v\s*/>\s*|<{Prefix}v></{Prefix}v>\s*)?</{Prefix}c>",
        Options
    )]
    private static partial Regex FormulaWithoutValue();

    /// <summary>From a run's property of being raised, past its other properties, to its text.</summary>
    [GeneratedRegex(
        $"""(?<start><{Prefix}vertAlign\sval=["']superscript["'][^<>]*>(\s*<(?!/{Prefix}(rPr|font)>)[^<>]*>)"""
            + $@"{{0,30}}\s*</{Prefix}rPr>\s*<{Prefix}t(\s[^<>/]*)?>)(?<text>[^<]*)",
        Options
    )]
    private static partial Regex RaisedRun();
}
