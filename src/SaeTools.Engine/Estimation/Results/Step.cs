using System.Diagnostics.CodeAnalysis;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// A fit or a later step, as plain data. A saved fit stores its public properties under their names, so those names are
/// part of the file's format.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "A keyword only in Visual Basic, which never sees the engine.")]
public abstract record Step
{
    /// <summary>Whether it holds the records of people or households.</summary>
    internal virtual bool HoldsRecords => false;

    /// <param name="rows">Those received; none for a fit.</param>
    /// <returns>Those to emit.</returns>
    public abstract SetCell[] Run(SetCell[] rows, RunContext context);

    /// <summary>The same for a saved step, whose stored figures replace these: it need not work out errors.</summary>
    internal virtual SetCell[] Restore(SetCell[] rows, Optimum? optimum, RunContext context) => Run(rows, context);

    /// <summary>The step with what it read from other files, and without data that it did not use.</summary>
    internal virtual Step SelfContained(EstimateSet result, RunContext context) => this;
}
