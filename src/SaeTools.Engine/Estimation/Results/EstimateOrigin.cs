using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>What a set of estimates came from. Sets that share one are one fit.</summary>
public abstract class EstimateOrigin
{
    /// <summary>The indicators' names.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>For each indicator, a formula that refits it.</summary>
    public abstract IReadOnlyList<string> Formulas { get; }

    public abstract FitSummary Summary { get; }

    /// <summary>The number of areas with a direct estimate that was used.</summary>
    public abstract int Observed { get; }

    /// <summary>The ranking, after a selection.</summary>
    public IReadOnlyList<CandidateScore> Candidates { get; internal set; } = [];

    /// <summary>For sums over areas, the sets whose rows were summed.</summary>
    public virtual IReadOnlyList<EstimateSet> Parts => [];

    /// <summary>Whether the value breaks a bound that the table has and the fit did not use.</summary>
    public virtual bool Contradicts(int cell, double value) => false;

    /// <summary>The distribution of an area-level model's direct estimates.</summary>
    public virtual Family? Family => null;

    /// <summary>The unit of shares and rates: 100 for percentages.</summary>
    public virtual double Per => 1;

    /// <summary>Whether the cell is known without error. No later step may move it.</summary>
    public virtual bool IsExact(int cell) => false;
}
