using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests the largest standardised residual.</summary>
/// <param name="shifts">From <see cref="HeavyTails"/>.</param>
internal sealed class OutlierTest(AreaTable table, double[] shifts) : IResidualTest
{
    public string Name => "Outliers";

    public int Count => 1;

    public static int Farthest(ReadOnlySpan<double> z)
    {
        int farthest = 0;
        for (int i = 1; i < z.Length; i++)
        {
            if (Math.Abs(z[i]) > Math.Abs(z[farthest]))
                farthest = i;
        }
        return farthest;
    }

    public void Measure(Residuals residuals, Span<double> statistics) =>
        statistics[0] = Math.Abs(residuals.Z[Farthest(residuals.Z)]);

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies)
    {
        int farthest = Farthest(residuals.Z);
        // The outliers are the rows that would each set off the test.
        double[] drawn = [.. ranks[0].Drawn.Order()];
        double limit = drawn[(int)((1 - Finding.Level) * (drawn.Length - 1))];
        bool IsOutlier(int i) => i == farthest || Math.Abs(residuals.Z[i]) > limit;
        int others = Enumerable.Range(0, residuals.Count).Count(IsOutlier) - 1;

        double ownShift = Math.Abs(residuals.InRmses(shifts[farthest], farthest));
        string by = double.IsFinite(ownShift) ? $" by {Wording.Number(Math.Round(ownShift, 1))} times its RMSE" : "";
        // The shifts are those from a normal model, and heavy tails have made them already.
        string harm = remedies.IsAutomatic ? "" : $", which may shrink it too far{by}";
        return new Finding(
            ranks[0].Seen,
            ranks[0].UpperTail,
            remedies.IsAutomatic ? double.NaN : residuals.EffectOf(i => IsOutlier(i) ? shifts[i] : 0),
            $"Area {Wording.Quote(table.RowName(residuals.Rows[farthest]))} lies {Wording.Number(ranks[0].Seen, 3)} "
                + $"standard deviations from the model{harm}"
                + (others > 0 ? $" ({Wording.Number(others)} more far out)" : ""),
            remedies.ForOutlier()
        );
    }
}
