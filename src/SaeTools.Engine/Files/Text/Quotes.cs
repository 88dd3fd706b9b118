using CsvHelper;

namespace SaeTools.Engine.Files;

/// <summary>Finds quotation marks that draw later rows into one cell.</summary>
internal static class Quotes
{
    /// <summary>
    /// Whether a quoted cell runs to the end of the file, or over lines to a mark that opens another.
    /// </summary>
    public static bool AreLeftOpen(CsvMalformedRecord record, char separator)
    {
        // The reader names only a record's first fault, which may be a harmless 5" pipe.
        ReadOnlySpan<char> rest = record.RawRecord;
        while (!rest.IsEmpty)
        {
            if (rest.TrimStart(' ') is ['"', .. var quoted])
            {
                int close = ClosingMark(quoted);
                if (close < 0)
                    return record.Reason == CsvMalformedReason.UnterminatedQuote || quoted.ContainsAny('\n', '\r');
                rest = quoted[(close + 1)..];
                bool endsCell = rest.IsWhiteSpace() || rest[0] == separator || rest.TrimStart(' ')[0] == separator;
                if (!endsCell && quoted[..close].ContainsAny('\n', '\r'))
                    return true;
            }
            int next = rest.IndexOf(separator);
            rest = next < 0 ? [] : rest[(next + 1)..];
        }
        return record.Reason == CsvMalformedReason.UnterminatedQuote;
    }

    /// <summary>Whether a cell holds just the separators of whole rows, as it does between two ditto marks.</summary>
    /// <param name="width">The number of cells in its row.</param>
    public static bool SwallowRows(ReadOnlySpan<char> cell, char separator, int width)
    {
        int lineEnds = Math.Max(cell.Count('\n'), cell.Count('\r'));
        return lineEnds > 0 && width > 1 && cell.Count(separator) == lineEnds * (width - 1);
    }

    public static string SwallowedRowsWarning(long line) =>
        $"Quotation marks make one cell of what looks like whole rows, from line {line}, so those rows are lost. "
        + "If they are ditto or inch marks, write the values out.";

    /// <summary>The index of the first mark that is not doubled, or -1.</summary>
    private static int ClosingMark(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i..].StartsWith("\"\""))
                i++;
            else if (text[i] == '"')
                return i;
        }
        return -1;
    }
}
