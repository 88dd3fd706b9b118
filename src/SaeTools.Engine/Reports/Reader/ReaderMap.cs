using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>The map of a release's finest places. A shape without a place is drawn, but not named.</summary>
internal sealed class ReaderMap
{
    private readonly AreaMap _map;
    private readonly string[] _keys;

    /// <summary>For each shape, the index of its place, or -1.</summary>
    private readonly int[] _places;

    public ReaderMap(string path, KeyColumns? mapKey, Gazetteer places, RunContext context)
    {
        int[] finest = places.Finest;
        _keys = [.. finest.Select(places.MapKey)];
        _map = AreaMap.Open(path, mapKey, _keys, context);
        int[] partners = KeyMatcher.Match(_map.Keys, _keys);
        _places = [.. partners.Select(partner => partner < 0 ? -1 : finest[partner])];
        context.WarnAreas(
            [.. KeyMatcher.Unmatched(partners, _keys.Length).Select(place => _keys[place])],
            "not on the map",
            "They are in the chart and the table only."
        );
    }

    /// <summary>By key, from that property or else from one that holds names. Null if there is none.</summary>
    public Dictionary<string, string>? Names(string? property) => _map.Labels(property, _keys);

    /// <summary>As map.js reads it.</summary>
    public object Data()
    {
        Outlines outlines = _map.Outlines;
        return new
        {
            outlines.Width,
            outlines.Height,
            Border = outlines.BorderWidth,
            Shapes = outlines.Paths.Select(shape => (object[])[_places[shape.Shape], shape.Path]),
            Insets = outlines.Frames,
        };
    }
}
