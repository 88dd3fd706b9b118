using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>Where each area stands among the distinct observed values of a covariate, in the order of rising effect.</summary>
internal sealed class MonotoneTerm
{
    public MonotoneTerm(DesignColumn column, int direction, Observations observations)
    {
        (Text, Direction) = (column.Term!.Text, direction);
        double[] x = Array.ConvertAll(column.Values, value => direction * value + 0.0);
        double[] knots = [.. observations.Rows.Select(d => x[d]).Distinct()];
        Array.Sort(knots);
        (KnotCount, Knot, Fraction) = (knots.Length, new int[x.Length], new double[x.Length]);
        for (int d = 0; d < x.Length; d++)
        {
            int found = Array.BinarySearch(knots, x[d]);
            int knot = Knot[d] = found >= 0 ? found : Math.Max(0, ~found - 1);
            // Between knots the curve is interpolated; beyond them it stays level.
            Fraction[d] =
                found >= 0 || ~found == 0 || ~found == knots.Length
                    ? 0
                    : (x[d] - knots[knot]) / (knots[knot + 1] - knots[knot]);
        }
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
}
