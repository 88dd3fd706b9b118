using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// Cubic B-splines on equal segments of one covariate. Each area has four basis values that are not 0.
/// </summary>
internal sealed class SplineTerm
{
    /// <summary>The number of B-splines that are not 0 on a segment.</summary>
    public const int Order = 4;

    private const int LeastDistinct = 4;

    /// <summary>
    /// Unless the formula says otherwise, a segment for every four distinct values, within these limits.
    /// </summary>
    private const int ValuesPerSegment = 4;
    private const int LeastSegments = 4;
    private const int MostSegments = 20;

    /// <summary>A row for each random effect, with its B-spline coefficients.</summary>
    private readonly double[] _loadings;

    public SplineTerm(DesignColumn column, Observations observations)
    {
        double[] x = column.Values;
        Text = column.Term!.Text;
        CurveRules.RequireDistinct(Text, column, observations, LeastDistinct);
        Segments = column.Term.Segments > 0 ? column.Term.Segments : DefaultSegments(x);
        int distinct = observations.Rows.Select(d => x[d]).Distinct().Take(Size).Count();
        Rank = distinct - 2;

        Segment = new int[x.Length];
        Rows = new double[Order * x.Length];
        double low = x.Min();
        double width = (x.Max() - low) / Segments;
        for (int d = 0; d < x.Length; d++)
            Place(d, (x[d] - low) / width);

        // Z = B·D'(DD')⁻¹, whose effects are the second differences of the B-spline coefficients.
        Matrix<double> differences = CreateMatrix.Dense<double>(Effects, Size, SecondDifference);
        _loadings = differences.TransposeAndMultiply(differences).Cholesky().Solve(differences).ToRowMajorArray();
    }

    public string Text { get; }

    public int Segments { get; }

    /// <summary>The number of B-splines.</summary>
    public int Size => Segments + 3;

    /// <summary>The number of random effects.</summary>
    public int Effects => Segments + 1;

    /// <summary>At most so many effects can be told from the straight line in the observed areas.</summary>
    public int Rank { get; }

    /// <summary>Each area's segment, which is also its first B-spline.</summary>
    public int[] Segment { get; }

    /// <summary>The four basis values, area by area.</summary>
    public double[] Rows { get; }

    /// <summary>One random effect's B-spline coefficients.</summary>
    public ReadOnlySpan<double> LoadingsOf(int effect) => _loadings.AsSpan(effect * Size, Size);

    /// <summary>From sums against the B-splines to sums against the random effects' columns.</summary>
    public void FromRaw(ReadOnlySpan<double> raw, Span<double> effects) =>
        RowDots.Compute(raw[..Size], _loadings, Size, effects);

    /// <summary>The value in one area of the curve with these B-spline coefficients.</summary>
    public double Curve(ReadOnlySpan<double> coefficients, int area)
    {
        ReadOnlySpan<double> a = coefficients.Slice(Segment[area], Order);
        ReadOnlySpan<double> b = Rows.AsSpan(Order * area, Order);
        return a[0] * b[0] + a[1] * b[1] + (a[2] * b[2] + a[3] * b[3]);
    }

    private static int DefaultSegments(double[] x)
    {
        int distinct = x.Distinct().Take(ValuesPerSegment * MostSegments).Count();
        return Math.Max(LeastSegments, distinct / ValuesPerSegment);
    }

    private static double SecondDifference(int row, int column) =>
        (column - row) switch
        {
            0 or 2 => 1,
            1 => -2,
            _ => 0,
        };

    /// <param name="position">In segments from the lowest value.</param>
    private void Place(int area, double position)
    {
        Segment[area] = Math.Min((int)position, Segments - 1);
        double t = position - Segment[area];
        double u = 1 - t;
        Span<double> values = Rows.AsSpan(Order * area, Order);
        values[0] = u * u * u / 6;
        values[1] = (4 - 3 * t * t * (1 + u)) / 6;
        values[2] = (4 - 3 * u * u * (1 + t)) / 6;
        values[3] = t * t * t / 6;
    }
}
