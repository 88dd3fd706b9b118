using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Spline;

/// <summary>Cubic B-splines on equal segments of one covariate. Each area has four basis values that are not 0.</summary>
internal sealed class SplineTerm
{
    private const int LeastDistinct = 4;

    public SplineTerm(DesignColumn column, Observations observations)
    {
        double[] x = column.Values;
        Text = column.Term!.Text;
        CurveRules.RequireDistinct(Text, column, observations, LeastDistinct);
        Segments =
            column.Term.Segments > 0 ? column.Term.Segments : Math.Clamp(x.Distinct().Take(80).Count() / 4, 4, 20);
        int distinct = observations.Rows.Select(d => x[d]).Distinct().Take(Size).Count();
        Rank = distinct - 2;

        double low = x.Min(),
            width = (x.Max() - low) / Segments;
        (Segment, Rows) = (new int[x.Length], new double[4 * x.Length]);
        for (int d = 0; d < x.Length; d++)
        {
            double position = (x[d] - low) / width;
            Segment[d] = Math.Min((int)position, Segments - 1);
            double t = position - Segment[d],
                u = 1 - t;
            Rows[4 * d] = u * u * u / 6;
            Rows[4 * d + 1] = (4 - 3 * t * t * (1 + u)) / 6;
            Rows[4 * d + 2] = (4 - 3 * u * u * (1 + t)) / 6;
            Rows[4 * d + 3] = t * t * t / 6;
        }
        Values =
        [
            .. Enumerable.Range(0, 4).Select(a => Enumerable.Range(0, x.Length).Select(d => Rows[4 * d + a]).ToArray()),
        ];

        // Z = B·D'(DD')⁻¹, whose effects are the second differences of the B-spline coefficients.
        Matrix<double> differences = CreateMatrix.Dense<double>(Effects, Size, (i, j) => (j - i) switch
            {
                0 or 2 => 1,
                1 => -2,
                _ => 0,
            });
        Loadings = differences.TransposeAndMultiply(differences).Cholesky().Solve(differences).ToRowArrays();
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

    /// <summary>The same as four columns.</summary>
    public double[][] Values { get; }

    /// <summary>For each random effect, its B-spline coefficients.</summary>
    public double[][] Loadings { get; }
}
