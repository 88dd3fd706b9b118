using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.RootFinding;

namespace SaeTools.Engine.Numerics;

/// <summary>Nearest points of the sets that variances live in, in the metric of a positive definite matrix.</summary>
internal static class Cones
{
    /// <summary>Onto x ≥ 0, by coordinate descent.</summary>
    public static void ProjectOnOrthant(ReadOnlySpan<double> metric, Span<double> point)
    {
        int size = point.Length;
        Span<double> shift = stackalloc double[size];
        double moved = 1, first = 0;
        for (int sweep = 0; sweep < 1_000 && moved > 1e-26 * first; sweep++)
        {
            moved = 0;
            for (int i = 0; i < size; i++)
            {
                double best = Math.Max(-point[i], shift[i] - Kernels.Dot(shift, metric[(i * size)..]) / metric[i * size + i]);
                moved += (best - shift[i]) * (best - shift[i]) * metric[i * size + i];
                shift[i] = best;
            }
            first = sweep == 0 ? moved : first;
        }
        Kernels.AddScaled(point, 1, shift, point);
    }

    /// <summary>Onto the (σ₁², σ₂², σ₁₂) that make a positive semi-definite matrix.</summary>
    public static void ProjectOnCovariances(ReadOnlySpan<double> metric, Span<double> point)
    {
        if (point[0] >= 0 && point[1] >= 0 && point[0] * point[1] >= point[2] * point[2])
            return;

        // Whiten the metric and diagonalise the determinant σ₁²σ₂² − σ₁₂², which has one positive direction.
        // The cone becomes z₂ ≥ √(a₀z₀² + a₁z₁²).
        Matrix<double> root = CreateMatrix.Dense(3, 3, metric.ToArray()).Cholesky().Factor, unwhiten = InvertLower(root);
        Matrix<double> determinant = CreateMatrix.Dense(3, 3, [0, 0.5, 0, 0.5, 0, 0, 0, 0, -1]);
        Evd<double> axes = (unwhiten * determinant).TransposeAndMultiply(unwhiten).Evd(Symmetricity.Symmetric);
        Vector<double> z = axes.EigenVectors.TransposeThisAndMultiply(root.TransposeThisAndMultiply(CreateVector.Dense(point.ToArray())));
        Matrix<double> back = unwhiten.TransposeThisAndMultiply(axes.EigenVectors);
        double up = Math.Sign(back[0, 2]), height = up * z[2];
        double a0 = Math.Abs(axes.D[0, 0] / axes.D[2, 2]), a1 = Math.Abs(axes.D[1, 1] / axes.D[2, 2]);

        // With Lagrange multiplier m = t/(1 − t), zᵢ becomes zᵢ/(1 + m·aᵢ), and (1 − m) times the new height is the old.
        double Radius(double t) => Math.Sqrt(a0 * Math.Pow(z[0] / (1 - t + t * a0), 2) + a1 * Math.Pow(z[1] / (1 - t + t * a1), 2));
        double Excess(double t) => ((1 - 2 * t) * Radius(t) - height) / z.L2Norm();
        if (!(Excess(1) < 0))
        {
            point.Clear();
            return;
        }
        double at = 0;
        if (Excess(0) > 0)
            Brent.TryFindRoot(Excess, 0, 1, 1e-15, 200, out at);
        Vector<double> nearest = back * CreateVector.Dense([z[0] / (1 - at + at * a0), z[1] / (1 - at + at * a1), up * Radius(at)]) * (1 - at);

        // The result has rank one; make it so to the last bit, from the larger of its variances.
        int larger = nearest[0] * nearest[0] * metric[0] >= nearest[1] * nearest[1] * metric[4] ? 0 : 1;
        point[larger] = Math.Max(0, nearest[larger]);
        point[2] = point[larger] > 0 ? nearest[2] : 0;
        point[1 - larger] = point[larger] > 0 ? point[2] * point[2] / point[larger] : 0;
    }

    /// <summary>By substitution: pivoting would mix parameters of very different scales.</summary>
    private static Matrix<double> InvertLower(Matrix<double> l) => CreateMatrix.Dense(3, 3,
    [
        1 / l[0, 0], -l[1, 0] / (l[0, 0] * l[1, 1]), (l[1, 0] * l[2, 1] / l[1, 1] - l[2, 0]) / (l[0, 0] * l[2, 2]),
        0, 1 / l[1, 1], -l[2, 1] / (l[1, 1] * l[2, 2]),
        0, 0, 1 / l[2, 2],
    ]);
}
