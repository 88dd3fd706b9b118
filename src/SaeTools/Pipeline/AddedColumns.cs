using System.Management.Automation;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>Carries the columns that Add-Member gave to rows of estimates through a saved fit.</summary>
internal static class AddedColumns
{
    public static AddedColumn[] Of(IReadOnlyList<PSObject> rows) =>
        [
            .. rows.SelectMany(
                    (row, position) =>
                        OwnMembers.Of(row).OfType<PSNoteProperty>().Select(note => (Position: position, Note: note))
                )
                .GroupBy(cell => cell.Note.Name, StringComparer.OrdinalIgnoreCase)
                .Select(cells => new AddedColumn(
                    [.. cells.Select(cell => cell.Position)],
                    Column.Of(cells.Key, cells.Select(cell => Records.Unwrap(cell.Note.Value)))
                )),
        ];

    public static void Give(AddedColumn[] columns, PSObject[] rows)
    {
        foreach ((int[] positions, Column values) in columns)
        {
            for (int i = 0; i < positions.Length; i++)
                rows[positions[i]].Properties.Add(new PSNoteProperty(values.Name, values[i]));
        }
    }
}
