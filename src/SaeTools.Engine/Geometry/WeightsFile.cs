using System.Globalization;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads GeoDa's .gal and .gwt, and INLA's graphs. All start with the number of areas, alone or between a 0 and the
/// names of the map and its key.
/// </summary>
internal sealed partial class WeightsFile
{
    private readonly List<(int Number, string[] Words)> _lines;
    private readonly string[] _header;
    private readonly NeighborList _list;

    private WeightsFile(IEnumerable<(int Number, string Text)> lines)
    {
        _lines =
        [
            .. lines.Select(line => (line.Number, line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))),
        ];
        _header = _lines[0].Words;

        // spdep and libpysal write these where they were given no name.
        bool namesKey = _header.Length > 1 && _header[^1].ToUpperInvariant() is not ("NA" or "UNKNOWN" or "POLY_ID");
        _list = new NeighborList { MayBeRecordNumbers = !namesKey || RowNumbers.IsCounterName(_header[^1]) };
    }

    private string Promised => _header.Length == 1 ? _header[0] : _header[1];

    public static bool Starts(string text) => Header().IsMatch(text);

    public static NeighborList Read(IEnumerable<(int Number, string Text)> lines, RunContext context)
    {
        var file = new WeightsFile(lines);
        string[][] body = [.. file._lines.Skip(1).Select(line => line.Words)];
        bool hasLineForEachArea =
            file.Promised == $"{body.Length}" && body.DistinctBy(words => words[0]).Count() == body.Length;
        bool isSoundGraph = hasLineForEachArea && body.All(IsGraphLine);
        bool hasTriples = 2 * body.Count(words => words.Length == 3) > body.Length && body[0].Length == 3;
        bool startsAsGraph = body.FirstOrDefault(words => words is not [_, "0"])?.Length > 2;
        if (hasTriples && !isSoundGraph)
            file.ReadGwt(context);
        else if (startsAsGraph)
            file.ReadGraph();
        else
            file.ReadGal();
        return file._list;
    }

    public static SaeException Malformed(int line, string complaint) =>
        new(ErrorId.InvalidFile, $"Line {line} {complaint}. Correct it, or export the neighbours again.");

    /// <summary>Each area has a line with its key and a count, then one with so many neighbours.</summary>
    private void ReadGal()
    {
        int areas = 0;
        for (int next = 1; next < _lines.Count; areas++)
        {
            (int number, string[] words) = _lines[next++];
            if (words is not [string area, string written] || !IsCount(written, out int count))
                throw Malformed(number, "is not an area and its number of neighbours, as in a .gal file");
            Add(number, area, count, count > 0 && next < _lines.Count ? _lines[next++].Words : []);
        }
        RequireAreas(areas);
    }

    /// <summary>Each area has one line: its number, a count, and so many neighbours.</summary>
    private void ReadGraph()
    {
        foreach ((int number, string[] words) in _lines.Skip(1))
        {
            if (words is not [string area, string written, .. string[] neighbors] || !IsCount(written, out int count))
                throw Malformed(number, "is not an area, its number of neighbours and those, as in INLA's graphs");
            Add(number, area, count, neighbors);
        }
        RequireAreas(_lines.Count - 1);
    }

    /// <summary>Each pair has a line, which GeoDa ends with their distance. An island has none.</summary>
    private void ReadGwt(RunContext context)
    {
        foreach ((int number, string[] words) in _lines.Skip(1))
        {
            if (
                words is not [string area, string neighbor, string value]
                || NumberText.Read(value).Kind != CellKind.Number
            )
                throw Malformed(number, "is not two areas and their distance, as in a .gwt file");
            _list.Add(area, neighbor);
        }
        context.Note("Neighbours: a .gwt file, whose distances are not used as weights.");
        int areas = _list.Keys().Length;
        if (!IsCount(Promised, out int total) || total < areas)
            RequireAreas(areas);
    }

    private void Add(int line, string area, int count, string[] neighbors)
    {
        if (neighbors.Length != count)
            throw Malformed(line, $"promises {Wording.Count(count, "neighbour")}, but {neighbors.Length} follow");
        _list.Add(area, null);
        foreach (string neighbor in neighbors)
            _list.Add(area, neighbor);
    }

    private void RequireAreas(int areas)
    {
        if (!IsCount(Promised, out int total) || total != areas)
            throw Malformed(_lines[0].Number, $"promises {Promised} areas, but {areas} follow");
    }

    private static bool IsGraphLine(string[] words) =>
        words.Length > 1
        && IsCount(words[1], out int count)
        && count == words.Length - 2
        && (count != 1 || IsCount(words[2], out _));

    private static bool IsCount(string text, out int count) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);

    [GeneratedRegex(@"\A[ \t\r\n]*([0-9]+|0 +[0-9]+ +\S+ +\S[^\r\n]*?)[ \t]*[\r\n]")]
    private static partial Regex Header();
}
