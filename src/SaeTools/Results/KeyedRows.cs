using System.Management.Automation;
using SaeTools.Engine.Tables;

namespace SaeTools;

/// <summary>Gives the rows of a release their period and cell.</summary>
internal static class KeyedRows
{
    public const string Period = "Period";

    /// <summary>Every row gets every column, since Export-Csv writes only those of the first.</summary>
    public static IEnumerable<PSObject> Of<TRow>(
        IReadOnlyList<(TRow Row, IReadOnlyList<(string Column, object? Value)> Keys)> rows
    )
        where TRow : class
    {
        string[] columns =
        [
            .. rows.SelectMany(row => row.Keys.Select(key => key.Column))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .OrderBy(column => column != Period),
        ];
        if (columns.Length == 0)
            return rows.Select(row => new PSObject(row.Row));

        HashSet<string> taken = ColumnNames.NewSet();
        taken.UnionWith(typeof(TRow).GetProperties().Select(property => property.Name));
        string[] names = [.. columns.Select(column => ColumnNames.Claim(column, taken))];
        Func<TRow, object?[], TRow> widen = WiderRow<TRow>.With(columns is [Period] ? Period : "Cells", names);
        object?[] Values(IReadOnlyList<(string Column, object? Value)> keys) =>
            [.. columns.Select(column => keys.FirstOrDefault(key => ColumnNames.Same(key.Column, column)).Value)];
        return rows.Select(row => new PSObject(widen(row.Row, Values(row.Keys))));
    }
}
