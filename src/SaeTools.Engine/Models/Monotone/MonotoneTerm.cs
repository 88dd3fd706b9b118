using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// Where each area stands among the distinct observed values of a covariate, in the order of rising effect.
/// </summary>
internal sealed class MonotoneTerm
{
    public MonotoneTerm(DesignColumn column, int direction, Observations observations)
    {
        Text = column.Term!.Text;
        Direction = direction;
        // Adding 0 turns −0 into 0.
        double[] x = Array.ConvertAll(column.Values, value => direction * value + 0.0);
        double[] knots = [.. observations.Rows.Select(d => x[d]).Distinct()];
        Array.Sort(knots);

        KnotCount = knots.Length;
        Knot = new int[x.Length];
        Fraction = new double[x.Length];
        for (int d = 0; d < x.Length; d++)
            (Knot[d], Fraction[d]) = Locate(x[d], knots);
        Between = [.. Enumerable.Range(0, x.Length).Where(d => Fraction[d] > 0)];
    }

    public string Text { get; }

    public int Direction { get; }

    public int KnotCount { get; }

    /// <summary>The knot at or below each area.</summary>
    public int[] Knot { get; }

    /// <summary>How far each area lies towards the next knot; 0 for every observed one.</summary>
    public double[] Fraction { get; }

    /// <summary>The areas that lie between two knots.</summary>
    public int[] Between { get; }

    /// <summary>Between knots the curve is interpolated; beyond them it stays level.</summary>
    private static (int Knot, double Fraction) Locate(double x, double[] knots)
    {
        int found = Array.BinarySearch(knots, x);
        if (found >= 0)
            return (found, 0);
        int above = ~found;
        int below = above - 1;
        if (above == 0)
            return (0, 0);
        if (above == knots.Length)
            return (below, 0);
        return (below, (x - knots[below]) / (knots[above] - knots[below]));
    }
}
