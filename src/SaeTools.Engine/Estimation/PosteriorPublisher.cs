using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Publishes the rows of a fit that knows their exact posteriors, which a normal on the model's scale only approaches.
/// The posteriors take the fitted variances as known, so each is widened by what the fit's errors add to its normal's.
/// </summary>
internal static class PosteriorPublisher
{
    /// <summary>Overwrites the set's estimates and errors, and gives it the posteriors' intervals.</summary>
    /// <param name="expected">The fit's expected squared errors, on the model's scale.</param>
    public static EstimateSet Publish(EstimateSet set, ModelRun run, RowPosterior[] posteriors, double[] expected)
    {
        double[] centre = new double[posteriors.Length];
        double[] intervalVariance = new double[posteriors.Length];
        for (int cell = 0; cell < posteriors.Length; cell++)
        {
            if (set.Source[cell] == EstimateSource.None || run.IsExact(cell))
                continue;
            RowPosterior posterior = posteriors[cell];
            double mseExcess = Math.Max(0, run.Fit.Mse[cell] - posterior.NormalVariance);
            double expectedExcess = Math.Max(0, expected[cell] - posterior.NormalVariance);
            double deviation = (posterior.Upper - posterior.Lower) / (2 * set.Style.Quantile);

            set.Estimate[cell] = posterior.Mean;
            set.Mse[cell] = Widened(posterior, mseExcess);
            set.ExpectedSquaredError![cell] = Widened(posterior, expectedExcess);
            centre[cell] = (posterior.Lower + posterior.Upper) / 2;
            intervalVariance[cell] = deviation * deviation + Math.Max(mseExcess, expectedExcess);
        }
        return set.WithScale(run.Transform, centre, intervalVariance);
    }

    /// <summary>The variance on the original scale grows by the same share as that on the model's.</summary>
    private static double Widened(RowPosterior posterior, double excess) =>
        posterior.Variance * (1 + excess / posterior.ScaledVariance);
}
