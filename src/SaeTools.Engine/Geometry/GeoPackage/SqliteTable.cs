using System.Text.RegularExpressions;

namespace SaeTools.Engine.Geometry;

/// <summary>A table of an SQLite database. Its columns are named only in the statement that created it.</summary>
internal sealed partial class SqliteTable
{
    private static readonly string[] Constraints = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];

    private readonly SqliteFile _file;
    private readonly long _rootPage;
    private readonly List<string> _columns = [];

    /// <summary>The column that stands for the row's number, and is stored as null; -1 if there is none.</summary>
    private readonly int _rowIdColumn = -1;

    private SqliteTable(SqliteFile file, long rootPage, string statement)
    {
        _file = file;
        _rootPage = rootPage;
        foreach (List<string> words in Definitions(statement))
        {
            if (words.Count == 0 || Constraints.Contains(words[0], StringComparer.OrdinalIgnoreCase))
                continue;
            string[] upper = [.. words.Skip(1).Select(word => word.ToUpperInvariant())];
            if (upper is ["INTEGER", ..] && upper.Contains("PRIMARY"))
                _rowIdColumn = _columns.Count;
            _columns.Add(Unquoted(words[0]));
        }
    }

    /// <summary>By name, without regard to case. Views and virtual tables have no rows of their own.</summary>
    public static Dictionary<string, Lazy<SqliteTable>> All(SqliteFile file)
    {
        Dictionary<string, Lazy<SqliteTable>> tables = new(StringComparer.OrdinalIgnoreCase);
        foreach ((_, List<object?> entry) in file.Rows(rootPage: 1))
        {
            if (entry is ["table", string name, _, long rootPage and > 0, string statement])
                tables[name] = new(() => new SqliteTable(file, rootPage, statement));
        }
        return tables;
    }

    /// <summary>Each row's values by column, without the nulls.</summary>
    public IEnumerable<Dictionary<string, object>> Rows()
    {
        foreach ((long rowId, List<object?> values) in _file.Rows(_rootPage))
        {
            Dictionary<string, object> row = new(StringComparer.OrdinalIgnoreCase);
            for (int i = 0; i < Math.Min(_columns.Count, values.Count); i++)
            {
                if ((values[i] ?? (i == _rowIdColumn ? rowId : null)) is { } value)
                    row[_columns[i]] = value;
            }
            yield return row;
        }
    }

    /// <summary>The words of each part between the commas of the outer brackets.</summary>
    private static List<List<string>> Definitions(string statement)
    {
        List<List<string>> parts =
        [
            [],
        ];
        int depth = 0;
        foreach (string word in Word().Matches(statement).Select(match => match.Value))
        {
            bool isComment = word is ['-', '-', ..] or ['/', '*', ..];
            if (word is "(" or ")")
                depth += word == "(" ? 1 : -1;
            else if (depth == 1 && word == ",")
                parts.Add([]);
            else if (depth == 1 && !isComment)
                parts[^1].Add(word);
        }
        return parts;
    }

    private static string Unquoted(string name) =>
        name is ['"' or '\'' or '`' or '[', .., char close]
            ? name[1..^1].Replace($"{close}{close}", $"{close}", StringComparison.Ordinal)
            : name;

    [GeneratedRegex(
        """(?>"[^"]*"?)+|(?>'[^']*'?)+|`[^`]*`?|\[[^\]]*\]?|--[^\n]*|/\*(?s:.*?)(\*/|\z)|[(),]|[^\s(),"'`\[]+"""
    )]
    private static partial Regex Word();
}
