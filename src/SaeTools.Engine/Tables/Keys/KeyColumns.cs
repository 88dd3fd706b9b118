using System.Diagnostics.CodeAnalysis;

namespace SaeTools.Engine.Tables;

/// <summary>The column that names the areas, or several that do so together, such as state and county.</summary>
public sealed class KeyColumns
{
    public KeyColumns(IEnumerable<string> names)
    {
        Names = [.. names];
        if (Names.Count == 0 || Names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < Names.Count)
            throw new SaeException(ErrorId.InvalidArgument, "Name each column of the areas' key once.");
    }

    public IReadOnlyList<string> Names { get; }

    [return: NotNullIfNotNull(nameof(name))]
    public static implicit operator KeyColumns?(string? name) => name is null ? null : new KeyColumns([name]);

    [return: NotNullIfNotNull(nameof(names))]
    public static implicit operator KeyColumns?(string[]? names) => names is null ? null : new KeyColumns(names);

    /// <summary>This key if the table has all its columns; else null, which stands for the table's own key.</summary>
    public KeyColumns? IfIn(Table table) => Names.All(name => table.Find(name) is not null) ? this : null;

    /// <summary>As it is typed after -Area.</summary>
    public override string ToString() => string.Join(", ", Names);
}
