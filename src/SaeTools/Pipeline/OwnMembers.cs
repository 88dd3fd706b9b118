using System.Collections.Specialized;
using System.Management.Automation;
using System.Reflection;

namespace SaeTools.Pipeline;

/// <summary>
/// An object's own member list. PowerShell's public view of it takes a global lock and consults the type table for each
/// property, which costs more than reading a file. The list is not public, so the view stands in if it is ever renamed.
/// </summary>
internal static class OwnMembers
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    private static readonly PropertyInfo? List = typeof(PSObject).GetProperty("InstanceMembers", Private);
    private static readonly FieldInfo? Store = List?.PropertyType.GetField("_members", Private);

    public static readonly Func<PSObject, PSMemberInfoCollection<PSMemberInfo>> Of = Getter()
        ?? (record => record.Members);

    /// <summary>
    /// What the list keeps its members in, to read under its lock or to fill while the record is new; null if that
    /// cannot be had. The list copies them all to enumerate them, and looks a name up three times to add it.
    /// </summary>
    public static OrderedDictionary? InPlace(PSObject record)
    {
        PSMemberInfoCollection<PSMemberInfo> members = Of(record);
        return members.GetType() == Store?.DeclaringType ? Store.GetValue(members) as OrderedDictionary : null;
    }

    private static Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>? Getter()
    {
        if (List?.GetMethod is not { } getter)
            return null;
        Type type = typeof(Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>);
        Delegate? bound = Delegate.CreateDelegate(type, getter, throwOnBindFailure: false);
        return bound as Func<PSObject, PSMemberInfoCollection<PSMemberInfo>>;
    }
}
