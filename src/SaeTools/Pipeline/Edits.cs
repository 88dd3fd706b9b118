using System.Management.Automation;
using System.Reflection;
using SaeTools.Engine;

namespace SaeTools.Pipeline;

/// <summary>A row's own columns are read-only, but Add-Member -Force hides one behind another value.</summary>
internal static class Edits
{
    /// <summary>The row's own columns that now show something else. A blank is null.</summary>
    public static IEnumerable<(string Column, object? Value)> Of<TRow>(PSObject row)
    {
        const BindingFlags AnyCase = BindingFlags.Instance | BindingFlags.Public | BindingFlags.IgnoreCase;
        foreach (PSPropertyInfo added in OwnMembers.Of(row).OfType<PSPropertyInfo>())
        {
            if (typeof(TRow).GetProperty(added.Name, AnyCase) is not { } own)
                continue;
            object? value = Records.Unwrap(added.Value) is { } given and not ("" or double.NaN) ? given : null;
            if (!Equals(value, own.GetValue(row.BaseObject)))
                yield return (own.Name, value);
        }
    }

    public static SaeException Refusal(string column, string area, string mend) =>
        Errors.InvalidArgument(
            $"The column {column} of area {Wording.Quote(area)} was changed, which cannot be published. {mend}"
        );
}
