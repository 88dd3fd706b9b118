using System.Text;

namespace SaeTools.Engine.Tables;

/// <summary>
/// Makes one name of a key's parts. Columns of digits are padded to their width and run together (01001); others are
/// joined by " / ". A width is known only after the last row, so a stream takes numbers first and names at its end.
/// </summary>
internal sealed class KeyJoiner(int partCount)
{
    private const string Separator = " / ";

    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);
    private readonly List<string[]> _areas = [];
    private readonly int[] _widths = new int[partCount];
    private readonly bool[] _holdsWords = new bool[partCount];
    private readonly StringBuilder _identity = new();

    /// <summary>Each row's name; null for a row that lacks a part.</summary>
    public static Column Join(IReadOnlyList<Column> parts, string name)
    {
        var joiner = new KeyJoiner(parts.Count);
        int[] numbers = new int[parts[0].Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            string[] texts = [.. parts.Select(part => part.Text(row)).OfType<string>()];
            numbers[row] = texts.Length == parts.Count ? joiner.Add(texts) : -1;
        }
        string[] names = joiner.Names();
        return Column.Of(name, numbers.Select(number => number < 0 ? null : names[number]));
    }

    /// <summary>The area's number, from 0 in order of first appearance. The parts 1 and 01 are the same.</summary>
    /// <param name="parts">Trimmed, and not empty.</param>
    public int Add(ReadOnlySpan<string> parts)
    {
        _identity.Clear();
        string[] plainParts = new string[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            string part = KeyMatcher.WithoutZeroFraction(parts[i]);
            bool isDigits = !part.AsSpan().ContainsAnyExceptInRange('0', '9');
            plainParts[i] = part;
            _holdsWords[i] |= !isDigits;
            _widths[i] = Math.Max(_widths[i], part.Length);
            _identity.Append(isDigits ? part.AsSpan().TrimStart('0') : part).Append('\0');
        }
        string identity = _identity.ToString();
        if (_numbers.TryAdd(identity, _areas.Count))
            _areas.Add(plainParts);
        return _numbers[identity];
    }

    /// <summary>The names of the areas so far, by number.</summary>
    public string[] Names() => [.. _areas.Select(Name)];

    private string Name(string[] parts)
    {
        var name = new StringBuilder();
        for (int i = 0; i < parts.Length; i++)
        {
            if (i > 0 && (_holdsWords[i - 1] || _holdsWords[i]))
                name.Append(Separator);
            name.Append(_holdsWords[i] ? parts[i] : parts[i].PadLeft(_widths[i], '0'));
        }
        return name.ToString();
    }
}
