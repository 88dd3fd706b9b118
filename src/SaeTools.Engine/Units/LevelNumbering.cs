using System.Runtime.InteropServices;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// Numbers the combinations of some columns' labels, from 0 in order of first appearance. The first table's labels are
/// taken as they are. A later table's are matched with them as keys are, so 01 is 1.
/// </summary>
internal sealed class LevelNumbering(IReadOnlyList<string> columns)
{
    /// <summary>The level of a record that lacks a label.</summary>
    public const int None = -1;

    /// <summary>For each column, the code of every label met so far.</summary>
    private readonly Dictionary<string, int>[] _codes = [.. columns.Select(_ => new Dictionary<string, int>())];

    /// <summary>For each column, how it splits the levels of the columns before it.</summary>
    private readonly Dictionary<(int Level, int Code), int>[] _splits =
    [
        .. columns.Select(_ => new Dictionary<(int, int), int>()),
    ];

    private readonly HashSet<int> _metLater = [];

    /// <summary>For each column, the first table's labels; null before it.</summary>
    private string[][]? _first;
    private int _firstCount;

    public IReadOnlyList<string> Columns => columns;

    public string Name => string.Join(':', columns);

    public int Count => columns.Count == 0 ? 1 : _splits[^1].Count;

    /// <summary>Whether the first table and the later ones each have a level that the other lacks.</summary>
    public bool AreUnlike => Count > _firstCount && _metLater.Count(level => level < _firstCount) < _firstCount;

    public int[] Number(Table table)
    {
        int[] levels = new int[table.RowCount];
        for (int c = 0; c < columns.Count; c++)
        {
            Column column = table.Require(columns[c]);
            for (int row = 0; row < levels.Length; row++)
                levels[row] =
                    levels[row] != None && column.Text(row) is { } label ? Split(c, levels[row], label) : None;
        }
        if (_first is not null)
        {
            _metLater.UnionWith(levels.Where(level => level != None));
            return levels;
        }
        _first = Array.ConvertAll(_codes, codes => codes.Keys.ToArray());
        _firstCount = Count;
        return levels;
    }

    /// <summary>The same where those rows, or else all, must have every label.</summary>
    public int[] Require(AreaTable table, int[]? rows = null)
    {
        int[] all = Number(table.Table);
        int[] levels = rows is null ? all : Array.ConvertAll(rows, row => all[row]);
        int place = Array.IndexOf(levels, None);
        if (place < 0)
            return levels;
        int lacking = rows?[place] ?? place;
        string column = columns.First(name => table.Table.Require(name).Text(lacking) is null);
        const string Complaint = "puts the record in no group. Fill it in, if need be with a label for the unknown";
        throw table.Invalid(column, lacking, Complaint, ErrorId.InvalidArgument);
    }

    private int Split(int column, int level, string label)
    {
        Dictionary<string, int> codes = _codes[column];
        if (!codes.TryGetValue(label, out int code))
        {
            int known = _first is null ? None : KeyMatcher.Match([label], _first[column])[0];
            codes[label] = code = known >= 0 ? known : codes.Count;
        }
        Dictionary<(int, int), int> splits = _splits[column];
        ref int split = ref CollectionsMarshal.GetValueRefOrAddDefault(splits, (level, code), out bool exists);
        return exists ? split : split = splits.Count - 1;
    }
}
