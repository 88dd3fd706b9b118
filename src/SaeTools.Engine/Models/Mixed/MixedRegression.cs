using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Generalised least squares, by making the design's columns orthonormal under V⁻¹. With those columns x̃ⱼ,
/// X(X'V⁻¹X)⁻¹X' = Σ x̃ⱼx̃ⱼ', and P = V⁻¹ − Σ V⁻¹x̃ⱼx̃ⱼ'V⁻¹.
/// </summary>
internal sealed class MixedRegression
{
    private readonly double[][] _basis;
    private readonly MixedCovariance _covariance;

    public MixedRegression(MixedStructure structure, MixedCovariance covariance)
    {
        _basis = structure.Basis.Columns;
        _covariance = covariance;
        Ridges = structure.Regularisation is { } model ? new RidgeRegression(structure, model, covariance) : null;
        Columns = [.. _basis.Select(_ => new double[structure.Rows]), .. Ridges?.Columns ?? []];
        Solutions = [.. _basis.Select(_ => new Solution(structure)), .. Ridges?.Solutions ?? []];
    }

    /// <summary>Null if no coefficient has a prior.</summary>
    public RidgeRegression? Ridges { get; }

    /// <summary>x̃, in every row: those of the fixed columns, then those of the <see cref="Ridges"/>.</summary>
    public double[][] Columns { get; }

    /// <summary>One for each of the <see cref="Columns"/>.</summary>
    public Solution[] Solutions { get; }

    /// <summary>log det X'V⁻¹X.</summary>
    public double LogDeterminant { get; private set; }

    /// <param name="point">The one that the covariance was last set to.</param>
    public bool TryWeigh(ReadOnlySpan<double> point)
    {
        LogDeterminant = 0;
        for (int j = 0; j < _basis.Length; j++)
        {
            double[] column = Columns[j];
            _basis[j].CopyTo(column, 0);
            Subtract(j, column);
            double squaredLength = _covariance.SolveAndSquare(column, Solutions[j]);
            LogDeterminant += Math.Log(squaredLength);
            double scale = 1 / Math.Sqrt(squaredLength);
            Scale(column, scale);
            Scale(Solutions[j].Weighted, scale);
            Scale(Solutions[j].Shared, scale);
        }
        if (Ridges is not null)
            LogDeterminant += Ridges.TryWeigh(point, this) ? Ridges.LogDeterminant : double.NaN;
        return double.IsFinite(LogDeterminant);
    }

    /// <summary>Leaves v − Xβ̂(v) in every row, and solves for it, which gives Pv.</summary>
    /// <returns>v'Pv.</returns>
    public double Fit(ReadOnlySpan<double> vector, Span<double> residual, Solution solution)
    {
        vector.CopyTo(residual);
        SubtractFixed(residual);
        double penalty = Ridges?.Subtract(residual) ?? 0;
        return _covariance.SolveAndSquare(residual, solution) + penalty;
    }

    public void SubtractFixed(Span<double> vector) => Subtract(_basis.Length, vector);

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
