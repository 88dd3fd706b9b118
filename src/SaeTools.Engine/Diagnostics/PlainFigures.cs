using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Diagnostics;

/// <summary>The checks that are figures to read, not tests.</summary>
internal static class PlainFigures
{
    public static IEnumerable<CheckResult> Of(EstimateSet set, Indicator indicator, int index)
    {
        int[] cells = [.. set.Layout.CellsOf(index)];
        (string Check, (double Figure, string Advice) Result)[] figures =
        [
            ("VarianceInflation", Inflation(indicator)),
            ("Gain", Gain(set, cells)),
            ("Range", Range(set, cells)),
        ];
        return figures.Select(figure => new CheckResult(
            indicator.Response.Name,
            figure.Check,
            figure.Result.Figure,
            double.NaN,
            CheckStatus.Info,
            figure.Result.Advice
        ));
    }

    /// <summary>The median of 1 − RMSE/SE over the areas whose direct estimate has a variance.</summary>
    public static double MedianGain(EstimateSet set, IEnumerable<int> cells) =>
        cells
            .Where(cell => !double.IsNaN(set.Direct[cell]))
            .Select(cell => 1 - Math.Sqrt(set.Mse[cell] / set.DirectVariance[cell]))
            .Where(double.IsFinite)
            .Median();

    /// <summary>The largest (X'X)⁻¹ⱼⱼ·Σ(xⱼ − x̄ⱼ)².</summary>
    private static (double, string) Inflation(Indicator indicator)
    {
        Basis basis = Basis.Of(indicator.Design, indicator.Observations);
        double[] identity =
        [
            .. Enumerable.Range(0, basis.Count * basis.Count).Select(i => i % (basis.Count + 1) == 0 ? 1.0 : 0),
        ];
        (string Name, double Factor)[] factors =
        [
            .. basis
                .Parameters(new double[basis.Count], identity, basis.Count)
                .Zip(indicator.Design.Columns)
                .Where(pair => pair.Second.Term is not null)
                .Select(pair =>
                    (
                        pair.First.Term,
                        Math.Pow(pair.First.StandardError, 2)
                            * indicator.Observations.Rows.Select(d => pair.Second.Values[d]).Variance()
                            * (indicator.Observations.Count - 1)
                    )
                ),
        ];
        if (factors.Length == 0)
            return (double.NaN, "The model has no covariates.");
        (string name, double factor) = factors.MaxBy(pair => pair.Factor);
        return (
            factor,
            $"The largest factor is that of {name}. Above 10, a coefficient is hard to interpret; the estimates are not harmed."
        );
    }

    private static (double, string) Gain(EstimateSet set, int[] cells)
    {
        double gain = MedianGain(set, cells);
        return (
            gain,
            double.IsNaN(gain)
                ? "No direct estimate has a sampling error to compare with."
                : $"In the median sampled area, the RMSE is {Wording.Number(Math.Round(100 * Math.Abs(gain)), 3)}% {(gain < 0 ? "above" : "below")} the direct standard error."
        );
    }

    /// <summary>Shares belong in [0, 1] and amounts above 0; anything else is compared with the direct estimates' range.</summary>
    private static (double, string) Range(EstimateSet set, int[] cells)
    {
        double[] direct = [.. cells.Select(cell => set.Direct[cell]).Where(double.IsFinite)];
        (double least, double most) = (direct.Min(), direct.Max());
        (double low, double high, string where, string mend) =
            least < 0 ? (least, most, "outside the range of the direct estimates", "Check their covariates.")
            : most <= 1 ? (0, 1, "outside [0, 1]", "For a share, use -Transform Arcsin or Logit.")
            : (0, double.PositiveInfinity, "below 0", "For an amount, use -Transform Log.");
        string[] outside =
        [
            .. cells.Where(cell => set.Estimate[cell] < low || set.Estimate[cell] > high).Select(set.Area),
        ];
        return (
            outside.Length,
            outside.Length == 0 ? $"No estimate is {where}." : $"Estimates {where}: {Wording.FirstFew(outside)}. {mend}"
        );
    }
}
