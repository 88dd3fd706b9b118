using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>Names the formats that are not read, each with a way to convert it.</summary>
internal static class UnreadFormats
{
    private const string ToCsv = "'data.csv', row.names = FALSE).";
    private const string FromRds = "In R: write.csv(readRDS('data.rds'), " + ToCsv;
    private const string FromRData = "In R: write.csv(get(load('data.RData')[1]), " + ToCsv;
    private const string Unpack = "Unpack it first, or pack it with zip or gzip.";

    /// <summary>The signatures are bytes, written as Latin-1.</summary>
    private static readonly (int Offset, string Signature, string What, string Mend)[] Binary =
    [
        (
            12,
            "\u00C2\u00EA\u0081\u0060\u00B3\u0014\u0011\u00CF",
            "a SAS data set (.sas7bdat)",
            "In R: write.csv(haven::read_sas('data.sas7bdat'), " + ToCsv + " In SAS: PROC EXPORT."
        ),
        (
            12,
            "\u00C2\u00EA\u0081\u0063\u00B3\u0014\u0011\u00CF",
            "a SAS catalog of formats (.sas7bcat)",
            "Import the data set that goes with it, as .xpt or CSV."
        ),
        (0, "**COMPRESSED**", "a SAS CPORT file", "In SAS: PROC CIMPORT, then PROC EXPORT to CSV."),
        (0, "X\n\0\0\0", "an R object (.rds)", FromRds),
        (0, "A\n2\n1", "an R object (.rds)", FromRds),
        (0, "A\n3\n2", "an R object (.rds)", FromRds),
        (0, "RDX2\n", "an R workspace (.RData)", FromRData),
        (0, "RDX3\n", "an R workspace (.RData)", FromRData),
        (8, "ENCRYPTEDSAV", "an SPSS file with a password", "Save it in SPSS without one."),
        (
            0,
            "ARROW1\0",
            "an Arrow or Feather file",
            "In R: arrow::write_parquet(arrow::read_feather('data.feather'), 'data.parquet')."
        ),
        (0, "SQLite format 3\0", "an SQLite database", "Export the table as CSV."),
        (4, "Standard Jet DB", "an Access database", "Export the table as CSV or .xlsx."),
        (4, "Standard ACE DB", "an Access database", "Export the table as CSV or .xlsx."),
        (0, "\u0089HDF\r\n", "an HDF5 or NetCDF file", "Export the table as CSV."),
        (0, "%PDF-", "a PDF", "Download the table as CSV or as a workbook."),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive", Unpack),
        (0, "Rar!\u001A", "a RAR archive", Unpack),
        (257, "ustar\0", "a tar archive", Unpack),
        (257, "ustar  \0", "a tar archive", Unpack),
        (0, "\u0028\u00B5\u002F\u00FD", "packed with Zstandard", Unpack),
        (0, "\u00FD7zXZ", "packed with xz, as an .rds or .RData file may be", Unpack + " " + FromRds),
        (4, "1AY&SY", "packed with bzip2, as an .rds or .RData file may be", Unpack + " " + FromRds),
    ];

    /// <param name="text">The same bytes, as ASCII.</param>
    public static void Refuse(byte[] start, string text)
    {
        string bytes = Encoding.Latin1.GetString(start);
        foreach ((int offset, string signature, string what, string mend) in Binary)
        {
            if (offset < bytes.Length && bytes.AsSpan(offset).StartsWith(signature))
                throw Error(what, mend);
        }
        if (bytes.Contains("SPSS PORT FILE", StringComparison.Ordinal))
            throw Error("an SPSS portable file (.por)", "In R: write.csv(haven::read_por('data.por'), " + ToCsv);
        string[] markup = ["<!", "<?", "<htm", "<head", "<body", "<table", "<div", "<meta", "<style"];
        if (markup.Any(tag => text.StartsWith(tag, StringComparison.OrdinalIgnoreCase)))
            throw Error(
                "HTML or XML, not a table",
                "If a spreadsheet program opens it, save it there as .xlsx; if not, download the data again as CSV."
            );
    }

    public static SaeException Error(string what, string mend) =>
        new(ErrorId.InvalidFile, $"The file is {what}, and cannot be read as it is. {mend}");
}
