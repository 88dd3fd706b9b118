using System.Collections.Specialized;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>Makes a table's rows into ordinary custom objects. More threads only make that slower.</summary>
internal static class RecordFactory
{
    public static IEnumerable<PSObject> Of(Table table)
    {
        Column[] columns = [.. table.Columns];
        for (int row = 0; row < table.RowCount; row++)
        {
            PSObject record = WithCapacity(columns.Length);
            // The first row goes through the public view, which registers the names with PowerShell's binder.
            OrderedDictionary? members = row == 0 ? null : OwnMembers.InPlace(record);
            foreach (Column column in columns)
            {
                var note = new PSNoteProperty(column.Name, column[row]);
                if (members is null)
                    record.Members.Add(note, preValidated: true);
                else
                    members.Add(column.Name, note);
            }
            yield return record;
        }
    }

    /// <summary>A public constructor of PowerShell 7 that PowerShellStandard.Library does not list.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PSObject WithCapacity(int members);
}
