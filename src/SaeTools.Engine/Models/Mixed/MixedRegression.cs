using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Generalised least squares, by making the design's columns orthonormal under V⁻¹. With those columns x̃ⱼ,
/// X(X'V⁻¹X)⁻¹X' = Σ x̃ⱼx̃ⱼ', and P = V⁻¹ − Σ V⁻¹x̃ⱼx̃ⱼ'V⁻¹.
/// </summary>
internal sealed class MixedRegression(MixedStructure structure, MixedCovariance covariance)
{
    /// <summary>x̃, in every row.</summary>
    public double[][] Columns { get; } = Array.ConvertAll(structure.Basis.Columns, _ => new double[structure.Rows]);

    /// <summary>One for each of the <see cref="Columns"/>.</summary>
    public Solution[] Solutions { get; } = Array.ConvertAll(structure.Basis.Columns, _ => new Solution(structure));

    /// <summary>log det X'V⁻¹X.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>For the point that the covariance was last set to.</summary>
    public bool TryWeigh()
    {
        LogDeterminant = 0;
        for (int j = 0; j < Columns.Length; j++)
        {
            double[] column = Columns[j];
            structure.Basis.Columns[j].CopyTo(column, 0);
            Subtract(j, column);
            double squaredLength = covariance.SolveAndSquare(column, Solutions[j]);
            LogDeterminant += Math.Log(squaredLength);
            double scale = 1 / Math.Sqrt(squaredLength);
            Scale(column, scale);
            Scale(Solutions[j].Weighted, scale);
            Scale(Solutions[j].Shared, scale);
        }
        return double.IsFinite(LogDeterminant);
    }

    /// <summary>Leaves v − Xβ̂(v) in every row, and solves for it, which gives Pv.</summary>
    /// <returns>v'Pv.</returns>
    public double Fit(ReadOnlySpan<double> vector, Span<double> residual, Solution solution)
    {
        vector.CopyTo(residual);
        Subtract(Columns.Length, residual);
        return covariance.SolveAndSquare(residual, solution);
    }

    [MethodImpl(Kernels.Hot)]
    private static void Scale(double[] vector, double factor)
    {
        for (int i = 0; i < vector.Length; i++)
            vector[i] *= factor;
    }

    private void Subtract(int columns, Span<double> vector)
    {
        for (int j = 0; j < columns; j++)
            Kernels.AddScaled(vector, -Kernels.Dot(Solutions[j].Weighted, vector), Columns[j], vector);
    }
}
