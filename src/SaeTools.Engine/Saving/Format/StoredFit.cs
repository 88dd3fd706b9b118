using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Saving;

/// <summary>The content of about.json, which every version can read.</summary>
internal sealed record About(string Format, int Version, string WrittenBy);

/// <summary>The content of fit.json. docs/saved-fits.md describes it.</summary>
/// <param name="Steps">Each after those whose results it takes.</param>
/// <param name="Rows">Those that were saved.</param>
internal sealed record StoredFit(StoredStep[] Steps, StoredRows Rows, AddedColumn[] Added);

internal sealed record StoredStep(Step Step, string? Command, StoredRows Received, StoredSet[] Results)
{
    public Optimum? Optimum { get; init; }

    /// <summary>The ranking, where a search chose the model.</summary>
    public IReadOnlyList<CandidateScore>? Candidates { get; init; }
}

/// <summary>Each row's result, counted through all the steps from 0, and its cell in that result.</summary>
internal sealed record StoredRows(int[] Results, int[] Cells);
