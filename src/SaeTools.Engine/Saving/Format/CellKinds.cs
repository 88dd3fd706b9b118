using System.Globalization;

namespace SaeTools.Engine.Saving;

/// <summary>Writes a cell that is no floating-point number as a text and a kind, and reads it back.</summary>
internal static class CellKinds
{
    private const string Iso8601 = "O";

    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    /// <returns>No kind for a text, and for an object of which only the text can be kept.</returns>
    public static (string? Text, string? Kind) Write(object cell) =>
        cell switch
        {
            DateTime time => (time.ToString(Iso8601, Plain), "time"),
            DateTimeOffset time => (time.ToString(Iso8601, Plain), "zonedTime"),
            DateOnly date => (date.ToString(Iso8601, Plain), "date"),
            _ => (Convert.ToString(cell, Plain), KindOfValue(cell)),
        };

    public static object Read(string text, string kind) =>
        kind switch
        {
            "time" => DateTime.Parse(text, Plain, DateTimeStyles.RoundtripKind),
            "zonedTime" => DateTimeOffset.Parse(text, Plain),
            "date" => DateOnly.Parse(text, Plain),
            "logical" => bool.Parse(text),
            "integer" => int.Parse(text, Plain),
            "longInteger" => long.Parse(text, Plain),
            "decimal" => decimal.Parse(text, Plain),
            "shortReal" => float.Parse(text, Plain),
            _ => throw new InvalidDataException($"a cell is of the unknown kind {Wording.Quote(kind)}"),
        };

    private static string? KindOfValue(object cell) =>
        cell switch
        {
            bool => "logical",
            int or short or ushort or byte or sbyte => "integer",
            long or uint => "longInteger",
            decimal or ulong => "decimal",
            float => "shortReal",
            _ => null,
        };
}
