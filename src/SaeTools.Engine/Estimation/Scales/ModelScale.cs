namespace SaeTools.Engine.Estimation;

/// <summary>
/// Intervals that are symmetric on a transformed scale, beside what was first published for each cell.
/// </summary>
/// <param name="Transforms">One for each indicator.</param>
/// <param name="Centre">The middle of each cell's interval, on its scale.</param>
/// <param name="Variance">The interval variance T on that scale.</param>
/// <param name="PublishedVariance">T on the original scale.</param>
internal sealed record ModelScale(
    IReadOnlyList<Transform> Transforms,
    double[] Centre,
    double[] Variance,
    double[] PublishedEstimate,
    double[] PublishedVariance
)
{
    /// <summary>One for each cell, in place of its indicator's, where they differ as totals of shares do.</summary>
    public Transform[]? OfCells { get; init; }

    /// <summary>
    /// The model's normal for a cell's truth. If a later step moved the estimate or changed its variance, the
    /// interval moves and stretches to match, on the model's scale, so that it stays inside the domain.
    /// </summary>
    public (double Centre, double Variance) Normal(Transform transform, int cell, double estimate, double variance)
    {
        if (!(PublishedVariance[cell] > 0))
        {
            double deltaVariance = transform.IsOnEdge(estimate) ? 0 : transform.ScaledVariance(estimate, variance);
            return (transform.Forward(estimate), deltaVariance);
        }
        bool hasMoved = estimate != PublishedEstimate[cell];
        double shift = hasMoved ? transform.Forward(estimate) - transform.Forward(PublishedEstimate[cell]) : 0;
        double stretch = variance / PublishedVariance[cell];
        return (Centre[cell] + shift, Variance[cell] * stretch);
    }
}
