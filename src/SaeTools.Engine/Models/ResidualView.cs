namespace SaeTools.Engine.Models;

/// <summary>How the checks and plots are to read one indicator's residuals.</summary>
/// <param name="Rows">The rows that have one.</param>
internal sealed record ResidualView(int[] Rows)
{
    /// <summary>Whether rows share effects. A row's residual is then from the prediction of all other rows.</summary>
    public bool AreCorrelated { get; init; }

    /// <summary>Where an area has a row for each of several periods, every row's area.</summary>
    public int[]? AreaOfRow { get; init; }

    /// <summary>Whether the model expects some residuals to lie far out.</summary>
    public bool HaveOutliers { get; init; }

    /// <summary>Whether the terms' effects add up on the residuals' scale, which they do not behind a link.</summary>
    public bool AreAdditive { get; init; } = true;
}
