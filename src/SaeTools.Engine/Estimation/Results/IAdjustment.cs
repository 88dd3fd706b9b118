using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// A step that moved published estimates, such as a benchmark. It is kept so that a replicate can repeat it.
/// </summary>
internal interface IAdjustment
{
    /// <summary>What was done, in a few words for the report.</summary>
    string Description { get; }

    /// <summary>Why one fit's replicates cannot repeat it, and what to do instead; null if they can.</summary>
    string? Obstacle { get; }

    /// <summary>
    /// Moves a replicate's estimates as the real ones were moved. All three are on the original scale.
    /// </summary>
    /// <param name="stream">For the errors of targets that are themselves estimates.</param>
    void Repeat(
        Span<double> estimate,
        ReadOnlySpan<double> direct,
        ReadOnlySpan<double> truth,
        ref NormalStream stream
    );
}
