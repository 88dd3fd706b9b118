using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// Makes the set that follows an adjustment. A moved cell's errors are the model's own, plus its squared distance from
/// the model's own estimate, however many steps took it there.
/// </summary>
internal static class AdjustedSet
{
    private const string MseSuffix = "+Adjustment";

    public static EstimateSet Of(EstimateSet set, IEnumerable<(int Cell, double Estimate)> moves, IAdjustment step)
    {
        EstimateSet own = ModelsOwn(set);
        double[] estimate = [.. set.Estimate];
        double[] mse = [.. set.Mse];
        double[]? expected = set.ExpectedSquaredError?.ToArray();
        string?[] method = [.. set.MseMethod];
        bool[] isRowMoved = new bool[set.Layout.Rows];
        double Shift(int cell) => estimate[cell] - own.Estimate[cell];
        foreach ((int cell, double moved) in moves)
        {
            estimate[cell] = moved;
            double squaredShift = Shift(cell) * Shift(cell);
            mse[cell] = own.Mse[cell] + squaredShift;
            expected?[cell] = own.ExpectedSquaredError![cell] + squaredShift;
            method[cell] = own.MseMethod[cell] is { } label ? label + MseSuffix : null;
            isRowMoved[set.Layout.RowOf(cell)] = true;
        }

        double[] crossTerms = [.. set.CrossTerms];
        for (int row = 0; row < crossTerms.Length; row++)
        {
            if (isRowMoved[row])
                crossTerms[row] = own.CrossTerms[row] + Shift(set.Layout.Cell(0, row)) * Shift(set.Layout.Cell(1, row));
        }
        ModelPublisher.LimitCrossTerms(crossTerms, mse, set.Layout);
        return set with
        {
            Estimate = estimate,
            Mse = mse,
            CrossTerms = crossTerms,
            ExpectedSquaredError = expected,
            MseMethod = method,
            Adjustments = [.. set.Adjustments, step],
            Unadjusted = own,
        };
    }

    /// <summary>
    /// The set before any adjustment. A cell that never moved keeps an MSE that a later bootstrap gave it.
    /// </summary>
    private static EstimateSet ModelsOwn(EstimateSet set)
    {
        if (set.Unadjusted is not { } first)
            return set;
        bool HasLaterMse(int cell) =>
            set.Estimate[cell] == first.Estimate[cell]
            && set.MseMethod[cell]?.EndsWith(MseSuffix, StringComparison.Ordinal) == false;
        return first with
        {
            Mse = [.. first.Mse.Select((mse, cell) => HasLaterMse(cell) ? set.Mse[cell] : mse)],
            MseMethod = [.. first.MseMethod.Select((label, cell) => HasLaterMse(cell) ? set.MseMethod[cell] : label)],
        };
    }
}
