using System.Management.Automation;
using System.Reflection;

namespace SaeTools.Pipeline;

/// <summary>
/// An object's own member list. PowerShell's public view of it takes a global lock and consults the type table for each
/// property, which costs more than reading a file. The list is not public, so the view stands in if it is ever renamed.
/// </summary>
internal static class OwnMembers
{
    public static readonly Func<PSObject, PSMemberInfoCollection<PSMemberInfo>> Of = Find()
        ?? (record => record.Members);

    private static Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>? Find() =>
        typeof(PSObject).GetProperty("InstanceMembers", BindingFlags.Instance | BindingFlags.NonPublic)?.GetMethod
            is { } getter
            ? Delegate.CreateDelegate(
                typeof(Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>),
                getter,
                throwOnBindFailure: false
            ) as Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>
            : null;
}
