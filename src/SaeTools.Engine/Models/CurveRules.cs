using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models;

/// <summary>What every kind of curve asks of its covariate.</summary>
internal static class CurveRules
{
    public static void RequireDistinct(string curve, DesignColumn column, Observations observations, int least)
    {
        int distinct = observations.Rows.Select(d => column.Values[d]).Distinct().Take(least).Count();
        if (distinct < least)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"{curve} needs at least {least} distinct values of {Wording.Quote(column.Name)} among the observed "
                    + $"areas, but there are {distinct}. "
                    + "Use it in Invoke-FayHerriot as a linear term, or inside factor()."
            );
        }
    }

    /// <summary>A flexible curve says little beyond its data.</summary>
    public static bool[] Extrapolated(IEnumerable<DesignColumn> columns, Observations observations)
    {
        bool[] outside = new bool[observations.Areas];
        foreach (double[] x in columns.Select(column => column.Values))
        {
            (double low, double high) = observations.RangeOf(x);
            for (int d = 0; d < x.Length; d++)
                outside[d] |= x[d] < low || x[d] > high;
        }
        return outside;
    }
}
