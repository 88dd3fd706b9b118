using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>A named index of whole numbers in even steps, which pandas describes and does not store.</summary>
internal sealed record RangeIndex(string Name, long Start, long Step);

/// <summary>What pandas says of its data frame in a Parquet file: the index, and types that Parquet lacks.</summary>
internal sealed partial class PandasMetadata
{
    private static readonly DateTime Epoch = DateTime.UnixEpoch;

    private readonly List<string> _index = [];
    private readonly Dictionary<string, (string Type, string? Zone)> _columns = [];

    /// <param name="json">Null for a file that pandas did not write.</param>
    public PandasMetadata(string? json)
    {
        if (json is null)
            return;
        using var document = JsonDocument.Parse(json);
        foreach (JsonElement column in document.RootElement.GetProperty("columns").EnumerateArray())
        {
            string name = Text(column, "field_name") ?? Text(column, "name") ?? "";
            string? zone = column.TryGetProperty("metadata", out JsonElement more) ? Text(more, "timezone") : null;
            _columns[name] = (Text(column, "numpy_type") ?? "", zone);
            Names.Add(name);
        }
        foreach (JsonElement index in document.RootElement.GetProperty("index_columns").EnumerateArray())
        {
            if (index.ValueKind == JsonValueKind.String)
                _index.Add(index.ToString());
            else if (Text(index, "name") is { } name)
                Range = new RangeIndex(
                    name,
                    index.GetProperty("start").GetInt64(),
                    index.GetProperty("step").GetInt64()
                );
        }
    }

    /// <summary>The frame's columns, in their order. A partitioned file lacks some of them.</summary>
    public List<string> Names { get; } = [];

    public RangeIndex? Range { get; }

    /// <summary>
    /// Whether the column is an index that may name the areas: no time, and no row numbers that a filter has left.
    /// </summary>
    public bool IsKey(string name)
    {
        string type = TypeOf(name);
        bool isRowNumber = name.StartsWith("__index_level_", StringComparison.Ordinal) && IntegerType().IsMatch(type);
        bool isTime = TimeType().IsMatch(type) || TimeName().IsMatch(name);
        return (_index.Contains(name) || name == Range?.Name) && !isRowNumber && !isTime;
    }

    /// <summary>A period is stored as its count from 1970. Null for any other column.</summary>
    public Func<double, string?>? PeriodWriter(string name)
    {
        const int YearsFrom1960 = 10;
        const int Week = 7;
        Match period = PeriodType().Match(TypeOf(name));
        Func<double, string?> InSteps(double seconds) => steps => DateText.After(Epoch, steps * seconds);

        // Week 0 ends on its weekday between 28 December 1969, a Sunday, and 3 January 1970.
        int lastDay = Array.IndexOf(["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"], period.Groups["end"].Value) - 4;
        double FirstDay(double week) => Week * week + lastDay - (Week - 1);
        return period.Groups["unit"].Value switch
        {
            "Y" or "A" => years => (Epoch.Year + years).ToString(CultureInfo.InvariantCulture),
            "Q" => quarters => DateText.Period(quarters + 4 * YearsFrom1960, 4, "Q"),
            "M" => months => DateText.Period(months + 12 * YearsFrom1960, 12, ""),
            "W" => weeks => DateText.After(Epoch, FirstDay(weeks) * DateText.SecondsPerDay),
            "D" => InSteps(DateText.SecondsPerDay),
            "h" or "H" => InSteps(3_600),
            "min" or "T" => InSteps(60),
            "s" or "S" => InSteps(1),
            _ => null,
        };
    }

    /// <summary>Moments are stored in UTC, where 1 September in Berlin is still August. Null for no zone.</summary>
    public TimeZoneInfo? Zone(string name, RunContext context)
    {
        if (_columns.GetValueOrDefault(name).Zone is not { } zone)
            return null;
        if (DateTimeOffset.TryParseExact(zone, "zzz", CultureInfo.InvariantCulture, default, out DateTimeOffset moment))
            return TimeZoneInfo.CreateCustomTimeZone(zone, moment.Offset, zone, zone);
        if (ZoneName().IsMatch(zone) && TimeZoneInfo.TryFindSystemTimeZoneById(zone, out TimeZoneInfo? known))
            return known;
        context.Warn($"The time zone {Wording.Quote(zone)} is not known, so column {Wording.Quote(name)} is in UTC.");
        return null;
    }

    private string TypeOf(string name) => _columns.GetValueOrDefault(name).Type ?? "";

    private static string? Text(JsonElement parent, string member) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(member, out JsonElement value)
        && value.ValueKind == JsonValueKind.String
            ? value.GetString()
            : null;

    [GeneratedRegex(@"^period\[\d*(?<unit>[A-Za-z]+)(-(?<end>[A-Z]{3}))?\]$")]
    private static partial Regex PeriodType();

    [GeneratedRegex("^(period|datetime)")]
    private static partial Regex TimeType();

    [GeneratedRegex("^u?int")]
    private static partial Regex IntegerType();

    [GeneratedRegex("^(year|quarter|month|week|date|time|period|wave)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    /// <summary>The system looks a zone up as a file, so its name must be no other path.</summary>
    [GeneratedRegex(@"^[A-Za-z][\w+/-]*$")]
    private static partial Regex ZoneName();
}
