using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Diagnostics;

/// <summary>The checks that are figures to read, not tests.</summary>
internal static class PlainFigures
{
    public static IEnumerable<CheckResult> Of(EstimateSet set, Indicator indicator, int index)
    {
        CheckResult Result(string check, (double Figure, string Advice) found) =>
            new(set.Origin.Names[index], check, found.Figure, double.NaN, CheckStatus.Info, found.Advice);

        const string Shrunk = "The coefficients are shrunk, so covariates that repeat each other do no harm.";
        bool isShrunk = set.Origin is ModelRun { Problem.Spec.Automatic: true };
        int[] cells = [.. set.Layout.CellsOf(index)];
        return
        [
            Result("VarianceInflation", isShrunk ? (double.NaN, Shrunk) : Inflation(indicator)),
            Result("Gain", Gain(set, cells)),
            Result("Range", Range(set, cells)),
        ];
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
        Observations observations = indicator.Observations;
        Basis basis = Basis.Of(indicator.Design, observations);
        // The basis is orthonormal, so with unit variances its coefficients' covariance is the identity.
        double[] identity = new double[basis.Count * basis.Count];
        for (int j = 0; j < basis.Count; j++)
            identity[j * basis.Count + j] = 1;
        Parameter[] unweighted = basis.Parameters(new double[basis.Count], identity, basis.Count);

        List<(string Name, double Factor)> factors = [];
        foreach ((Parameter parameter, DesignColumn column) in unweighted.Zip(indicator.Design.Columns))
        {
            double squares = observations.Rows.Select(row => column.Values[row]).Variance() * (observations.Count - 1);
            if (column.Term is not null)
                factors.Add((parameter.Term, Math.Pow(parameter.StandardError, 2) * squares));
        }
        if (factors.Count == 0)
            return (double.NaN, "The model has no covariates.");
        (string name, double factor) = factors.MaxBy(pair => pair.Factor);
        return (
            factor,
            $"The largest factor is that of {name}. Above 10, a coefficient is hard to interpret; "
                + "the estimates are not harmed."
        );
    }

    private static (double, string) Gain(EstimateSet set, int[] cells)
    {
        double gain = MedianGain(set, cells);
        if (double.IsNaN(gain))
            return (gain, "No direct estimate has a sampling error to compare with.");
        string percent = Wording.Number(Math.Round(100 * Math.Abs(gain)), 3);
        string side = gain < 0 ? "above" : "below";
        return (gain, $"In the median sampled area, the RMSE is {percent}% {side} the direct standard error.");
    }

    private static (double, string) Range(EstimateSet set, int[] cells)
    {
        (double low, double high, string where, string mend) = SoundRange(set, cells);
        bool IsOutside(int cell) => set.Estimate[cell] < low || set.Estimate[cell] > high;
        string[] outside = [.. cells.Where(IsOutside).Select(cell => set.Input.RowName(set.Layout.RowOf(cell)))];
        return outside.Length == 0
            ? (0, $"No estimate is {where}.")
            : (outside.Length, $"Estimates {where}: {Wording.FirstFew(outside)}. {mend}");
    }

    /// <summary>
    /// Shares belong in [0, 1] and amounts above 0; anything else is compared with the direct estimates' range.
    /// </summary>
    private static (double Low, double High, string Where, string Mend) SoundRange(EstimateSet set, int[] cells)
    {
        string Unless(string transformation) =>
            set.Transform == TransformKind.None
                ? transformation
                : "Check their covariates, and any benchmark's target.";

        double[] direct = [.. cells.Select(cell => set.Direct[cell]).Where(double.IsFinite)];
        if (direct.Min() < 0)
            return (direct.Min(), direct.Max(), "outside the range of the direct estimates", "Check their covariates.");
        return direct.Max() <= 1
            ? (0, 1, "outside [0, 1]", Unless("For a share, use -Transform Arcsin or Logit."))
            : (0, double.PositiveInfinity, "below 0", Unless("For an amount, use -Transform Log."));
    }
}
