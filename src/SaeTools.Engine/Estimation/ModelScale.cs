namespace SaeTools.Engine.Estimation;

/// <summary>Estimates and MSEs on a transformed scale, beside what they first gave on the original one.</summary>
internal sealed record ModelScale(
    Transform Transform,
    double[] Estimate,
    double[] Mse,
    double[] PublishedEstimate,
    double[] PublishedMse
)
{
    /// <summary>
    /// An end of the model's interval, mapped back. If a later step moved the estimate or changed its MSE, the interval
    /// moves and stretches to match, on the model's scale, so that it stays inside the domain.
    /// </summary>
    public double Bound(int cell, double estimate, double mse, double quantile)
    {
        if (!(PublishedMse[cell] > 0))
            return Transform.Inverse(
                Transform.Forward(estimate)
                    + quantile * Math.Sqrt(Transform.IsOnEdge(estimate) ? 0 : Transform.ScaledVariance(estimate, mse))
            );
        double shift =
            estimate == PublishedEstimate[cell]
                ? 0
                : Transform.Forward(estimate) - Transform.Forward(PublishedEstimate[cell]);
        return Transform.Inverse(Estimate[cell] + shift + quantile * Math.Sqrt(Mse[cell] * (mse / PublishedMse[cell])));
    }
}
