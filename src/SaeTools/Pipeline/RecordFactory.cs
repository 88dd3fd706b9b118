using System.Management.Automation;
using System.Reflection;
using System.Runtime.CompilerServices;
using SaeTools.Engine.Tables;

namespace SaeTools.Pipeline;

/// <summary>Makes a table's rows into ordinary custom objects.</summary>
internal static class RecordFactory
{
    /// <summary>
    /// The public way to add a property checks and registers its name each time, which costs more than reading the file.
    /// Once the first row has done that, the others go straight to the member list. Null if PowerShell ever hides it.
    /// </summary>
    private static readonly Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>? MembersOf =
        typeof(PSObject).GetProperty("InstanceMembers", BindingFlags.Instance | BindingFlags.NonPublic)?.GetMethod is { } getter
            ? Delegate.CreateDelegate(typeof(Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>), getter, throwOnBindFailure: false) as Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>
            : null;

    public static IEnumerable<PSObject> Of(Table table)
    {
        Column[] columns = [.. table.Columns];
        for (int row = 0; row < table.RowCount; row++)
        {
            PSObject record = WithCapacity(columns.Length);
            PSMemberInfoCollection<PSMemberInfo> members = row > 0 && MembersOf is not null ? MembersOf(record) : record.Members;
            foreach (Column column in columns)
                members.Add(new PSNoteProperty(column.Name, column[row]), preValidated: true);
            yield return record;
        }
    }

    /// <summary>A public constructor of PowerShell 7 that PowerShellStandard.Library does not list.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PSObject WithCapacity(int members);
}
