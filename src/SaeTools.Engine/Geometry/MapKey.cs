using System.Globalization;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>One property of one layer, or several together, as a candidate for the key of its features.</summary>
internal sealed partial class MapKey(MapLayer layer, string name, string?[] values)
{
    public MapKey(MapLayer layer, string name)
        : this(layer, name, layer.Values(name)) { }

    public MapLayer Layer { get; } = layer;

    public string Name { get; } = name;

    /// <summary>For each feature; null where it has none.</summary>
    public string?[] Values { get; } = values;

    public bool IsId => Name == JsonMap.OwnId || ColumnNames.Same(Name, JsonMap.Id);

    /// <summary>
    /// Row numbers that a program added: so named, or an id that counts from 0, as GeoPandas writes it.
    /// </summary>
    public bool IsRowNumber =>
        RowNumbers.IsCounterName(Name)
            ? Values.All(value => value?.All(char.IsAsciiDigit) == true)
            : IsId && CountsFrom(0);

    /// <summary>
    /// An id of 1, 2, 3 in the file's order, which may be the areas' codes or only their row numbers.
    /// </summary>
    public bool MayBeRowNumber => IsId && CountsFrom(1);

    /// <summary>Fractions, as in a table, or numbers under a name such as AREA, ALAND or POP2020.</summary>
    public bool HoldsMeasurements
    {
        get
        {
            var finder = new KeyFinder([Name], _ => Column.Of(Name, Values));
            return finder.HoldsMeasurements(0) || (MeasureName().IsMatch(Name) && finder.Traits.HoldsNumbers(0));
        }
    }

    /// <summary>Whole numbers of several lengths, in no order and under no key's name.</summary>
    public bool MayBeCounts
    {
        get
        {
            string[] keys = Keys();
            if (KeyFinder.NamesKeys(Name) || !keys.All(key => key is [not '0', ..] && key.All(char.IsAsciiDigit)))
                return false;
            string[] rising = [.. keys.OrderBy(key => key.Length).ThenBy(key => key, StringComparer.Ordinal)];
            bool isDense = rising.Length == 0 || rising[^1].Length <= $"{rising.Length}".Length;
            return !isDense && rising[0].Length < rising[^1].Length && !rising.SequenceEqual(keys);
        }
    }

    /// <summary>
    /// Several properties, joined as a table's columns are. A table of part of the map may pad the last one to another
    /// width, so each width is a candidate, the map's own first.
    /// </summary>
    public static IEnumerable<MapKey> Joined(MapLayer layer, string[] names)
    {
        Column[] parts = [.. names.Select(name => Column.Of(name, layer.Values(name)))];
        IEnumerable<int> features = Enumerable.Range(0, layer.Features.Count);
        MapKey Key(Column last) =>
            new(layer, string.Join(", ", names), [.. features.Select(KeyJoiner.Join([.. parts[..^1], last], "").Text)]);

        yield return Key(parts[^1]);
        string?[] codes = [.. layer.Values(names[^1]).Select(code => code?.TrimStart('0'))];
        const int WidestCode = 8;
        bool areDigits = codes.All(code => code?.All(char.IsAsciiDigit) != false);
        for (int width = 1; areDigits && width <= WidestCode; width++)
            yield return Key(
                Column.Of("", codes.Select(code => code?.Length <= width ? code.PadLeft(width, '0') : null))
            );
    }

    /// <summary>The distinct values, in order of first appearance.</summary>
    public string[] Keys() => [.. Values.OfType<string>().Distinct()];

    /// <summary>For each feature, the index of its area, or -1.</summary>
    public int[] AreasOfFeatures(IReadOnlyList<string> areas) =>
        KeyMatcher.MatchEach([.. Values.Select(value => value ?? "")], areas);

    private bool CountsFrom(int first) =>
        Values.SequenceEqual(
            Enumerable.Range(first, Values.Length).Select(n => n.ToString(CultureInfo.InvariantCulture))
        );

    [GeneratedRegex(
        @"^(perimeter|aland|awater|pop|population|area_?(sq)?k?m)_?\d*$|^shape_*len|area$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MeasureName();
}
