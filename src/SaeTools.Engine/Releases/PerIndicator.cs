using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

/// <summary>A parameter's one value for all indicators, or its values by indicator.</summary>
/// <param name="Parameter">Its name, for messages.</param>
public sealed record PerIndicator<T>(string Parameter, T? ForAll, IReadOnlyDictionary<string, T>? ByName = null)
{
    /// <summary>The default of <typeparamref name="T"/> where there is none.</summary>
    public T? Of(string indicator) =>
        ByName is null ? ForAll : ByName.FirstOrDefault(entry => ColumnNames.Same(entry.Key, indicator)).Value;

    /// <summary>
    /// One table may serve several releases, so a spare entry is suspect only where an indicator lacks its own.
    /// </summary>
    /// <returns>Null if no name seems to be misspelt.</returns>
    internal string? Misspelling(IReadOnlyList<string> indicators)
    {
        if (ByName is null)
            return null;
        string[] spare = [.. ByName.Keys.Except(indicators, StringComparer.OrdinalIgnoreCase)];
        string[] lacking = [.. indicators.Except(ByName.Keys, StringComparer.OrdinalIgnoreCase)];
        if (spare.Length == 0 || lacking.Length == 0)
            return null;
        return $"-{Parameter} names {Wording.FirstFew(spare)}, which no row has, and has no entry for "
            + $"{Wording.FirstFew(lacking)}. Correct the name, or add an entry of $null.";
    }
}
