using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Estimation;

/// <summary>How some sets were made: by which step, from which rows.</summary>
public sealed class Derivation
{
    /// <summary>Beside the sets and not in them, since a copy of a set must not inherit it.</summary>
    private static readonly ConditionalWeakTable<EstimateSet, Derivation> BySet = [];

    private readonly int _emitted;

    private Derivation(Step? step, string? command, SetCell[] received, SetCell[] emitted)
    {
        Step = step;
        Command = command;
        Received = received;
        Results = [.. emitted.Select(row => row.Set).Distinct()];
        _emitted = emitted.Length;
    }

    /// <summary>Null for one that cannot be saved.</summary>
    internal Step? Step { get; }

    /// <summary>The call, as its caller words it.</summary>
    internal string? Command { get; }

    internal SetCell[] Received { get; }

    internal EstimateSet[] Results { get; }

    internal IEnumerable<EstimateSet> Sources => Received.Select(row => row.Set).Distinct();

    /// <returns>The rows emitted.</returns>
    public static SetCell[] Record(Step? step, string? command, SetCell[] received, SetCell[] emitted)
    {
        var derivation = new Derivation(step, command, received, emitted);
        foreach (EstimateSet result in derivation.Results)
            BySet.AddOrUpdate(result, derivation);
        return emitted;
    }

    /// <summary>
    /// The pipeline that makes the set from one fit's input. What was filtered out or joined on the way cannot be
    /// written out, so from such a step on it is a comment.
    /// </summary>
    public static string? Pipeline(EstimateSet set, EstimateOrigin fit)
    {
        if (Of(set) is not { Command: { } command } derivation)
            return null;
        EstimateSet[] sources = [.. derivation.Sources];
        if (sources.Length == 0)
            return command;

        EstimateSet source = Array.Find(sources, one => one.Fits.Any(under => under.Origin == fit)) ?? sources[0];
        if (Pipeline(source, fit) is not { } before)
            return null;
        bool tookAll =
            sources.Length == 1 && derivation.Received.Distinct().Count() >= Of(source)!.RowsOfOneResult(source);
        return tookAll ? $"{before} | {command}" : $"{before} # and then, on other rows than these: {command}";
    }

    internal static Derivation? Of(EstimateSet set) => BySet.TryGetValue(set, out Derivation? found) ? found : null;

    /// <summary>Sums can leave cells empty, and those were never rows.</summary>
    private int RowsOfOneResult(EstimateSet result) => result.Origin.Parts.Count > 0 ? _emitted : result.Layout.Cells;
}
