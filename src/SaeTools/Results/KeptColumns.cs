using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools;

/// <summary>Gives a typed row the columns that follow its area: the period, and those of -Keep.</summary>
internal static class KeptColumns
{
    private const string Period = "Period";

    public static PSObject Around<T>(T result, SetCell source)
        where T : class
    {
        var row = new PSObject(result);
        IReadOnlyList<Column> kept = source.Set.Style.Kept;
        if (kept.Count == 0 && source.Table.Periods is null)
            return row;

        // PowerShell lists added properties first, and the area should still lead.
        row.Properties.Add(new PSNoteProperty(ColumnNames.Area, source.Area));
        HashSet<string> taken = ColumnNames.NewSet();
        taken.UnionWith(Own<T>.Names);
        if (source.Table.Periods is { } periods)
        {
            row.Properties.Add(new PSNoteProperty(ColumnNames.Claim(Period, taken), periods.Value(source.Row)));

            // This name selects the default view that has the column.
            row.TypeNames.Insert(0, $"{typeof(T).FullName}#{Period}");
        }
        foreach (Column column in kept)
            row.Properties.Add(new PSNoteProperty(ColumnNames.Claim(column.Name, taken), column[source.Row]));
        return row;
    }

    private static class Own<T>
    {
        public static readonly string[] Names = [.. typeof(T).GetProperties().Select(property => property.Name)];
    }
}
