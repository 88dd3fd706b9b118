using MathNet.Numerics.Distributions;
using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Even the true values leave a χ² of about one for each direct estimate, since those have sampling errors. A covariate
/// that leaves far less must share those errors.
/// </summary>
internal static class SameSurvey
{
    /// <summary>The chance of so small a χ², for a covariate that is the truth itself.</summary>
    private const double Level = 1e-4;

    /// <summary>Published variances are often somewhat too large, which alone would leave a smaller χ².</summary>
    private const double MostOverstated = 1.5;

    private const int LeastRows = 5;

    public static void Warn(Response response, IEnumerable<DesignColumn> columns, RunContext context)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, response.Direct.Length)
                .Where(row => response.Variance[row] > 0 && !double.IsNaN(response.Direct[row])),
        ];
        string[] suspects =
        [
            .. columns.Where(x => x.IsQuantity && FitsTooWell(x.Values, response, rows)).Select(x => x.Name),
        ];
        if (suspects.Length == 0)
            return;
        context.Warn(
            $"The direct estimates of {Wording.Quote(response.Name)} follow {Wording.FirstFew(suspects)} more closely "
                + "than their sampling errors allow. A covariate from the same survey shares those errors, and makes "
                + "the estimates look surer than they are: leave it out, or fit both in Invoke-MultivariateFH. "
                + "If it is from another source, check the sampling variances, which are then too large."
        );
    }

    /// <summary>By a weighted straight line, where the mean alone leaves no less than it should.</summary>
    private static bool FitsTooWell(double[] x, Response response, int[] rows)
    {
        int count = 0;
        double total = 0;
        double meanX = 0;
        double meanY = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        foreach (int row in rows)
        {
            if (double.IsNaN(x[row]))
                continue;

            // West's updates of weighted means and sums of squares, which do not cancel.
            double weight = 1 / response.Variance[row];
            double dx = x[row] - meanX;
            double dy = response.Direct[row] - meanY;
            double share = weight / (total + weight);
            xx += total * share * dx * dx;
            xy += total * share * dx * dy;
            yy += total * share * dy * dy;
            meanX += share * dx;
            meanY += share * dy;
            total += weight;
            count++;
        }
        int degrees = count - 2;
        double left = Math.Max(0, yy - xy * xy / xx);
        return count >= LeastRows
            && yy > degrees
            && MostOverstated * left < degrees
            && ChiSquared.CDF(degrees, MostOverstated * left) < Level;
    }
}
