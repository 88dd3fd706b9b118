using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Tables;

/// <summary>
/// What a file calls a column in words, beside its name. The title belongs to the name's own string, which a pipeline
/// hands on with each record.
/// </summary>
internal static class ColumnTitles
{
    private static readonly ConditionalWeakTable<string, string> ByName = [];

    /// <summary>An equal name, which has the title if there is one.</summary>
    public static string Titled(string name, string? title)
    {
        if (string.IsNullOrWhiteSpace(title) || name == "" || title.Trim() == name)
            return name;
        string own = new(name.AsSpan());
        ByName.Add(own, title.Trim());
        return own;
    }

    public static string? Of(string name) => ByName.TryGetValue(name, out string? title) ? title : null;
}
