using System.Globalization;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>Decodes the text of maps and neighbour files as that of tables, and writes their numbers as keys.</summary>
internal static class MapText
{
    private const string Plain = "0.############";

    public static ReadOnlyMemory<byte> ToUtf8(byte[] bytes, RunContext context)
    {
        RunContext decoding = context.WithOwnNotices();
        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(bytes, given: null, decoding);
        foreach (Notice doubt in decoding.TakeNotices().Where(notice => notice.IsWarning))
            Warn(doubt.Text, "save it again as UTF-8", context);
        return text;
    }

    /// <summary>A doubt about the encoding, with a mend in place of -Encoding, which no map takes.</summary>
    public static void Warn(string doubt, string mend, RunContext context) =>
        context.Warn(doubt.Replace("give -Encoding", mend, StringComparison.Ordinal));

    /// <summary>GDAL writes the code 1001 as 1001.000000000000000. Null for no number, such as inf or ****.</summary>
    public static string? OfNumber(string text)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number))
            return number.ToString(Plain, CultureInfo.InvariantCulture);
        return text != "" && text.All(char.IsAsciiDigit) ? text : null;
    }

    public static string? OfNumber(double number) => OfNumber(number.ToString("R", CultureInfo.InvariantCulture));
}
