using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>The survey records' covariates, split into their areas' means and what varies within areas.</summary>
internal sealed class UnitSample
{
    /// <summary>
    /// The basis has unit length, so a direction with less than this inside areas has only round-off there.
    /// </summary>
    private const double NoVariation = 1e-10;

    /// <param name="basis">Orthonormal over the records.</param>
    /// <param name="rows">Each record's row in the basis.</param>
    /// <param name="areaOf">Each record's area, numbered from 0 without gaps.</param>
    public UnitSample(Basis basis, int[] rows, int[] areaOf)
    {
        Basis = basis;
        Columns = [.. basis.Columns.Select(column => Array.ConvertAll(rows, row => column[row]))];
        AreaOf = areaOf;
        Sizes = new double[areaOf.Max() + 1];
        foreach (int area in areaOf)
            Sizes[area]++;

        Means = new double[basis.Count][];
        Deviations = new double[basis.Count][];
        for (int j = 0; j < basis.Count; j++)
        {
            Means[j] = new double[Areas];
            Deviations[j] = [.. Columns[j]];
            Centre(Deviations[j], Means[j]);
        }
        WithinProducts = [.. Deviations.SelectMany(left => Deviations.Select(right => Kernels.Dot(left, right)))];
        Matrix<double> within = Matrix<double>.Build.Dense(basis.Count, basis.Count, [.. WithinProducts]);
        WithinRank = within.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real > NoVariation);
    }

    public Basis Basis { get; }

    /// <summary>x: for each column of the basis, each record's.</summary>
    public double[][] Columns { get; }

    public int[] AreaOf { get; }

    /// <summary>Each area's number of records, n.</summary>
    public double[] Sizes { get; }

    /// <summary>x̄: for each column of the basis, each area's mean.</summary>
    public double[][] Means { get; }

    /// <summary>x − x̄: for each column of the basis, each record's.</summary>
    public double[][] Deviations { get; }

    /// <summary>Σ(x − x̄)(x − x̄)'.</summary>
    public double[] WithinProducts { get; }

    public int Records => AreaOf.Length;

    public int Areas => Sizes.Length;

    /// <summary>The degrees of freedom for the units' variance.</summary>
    public int SpareRecords => Records - Areas - WithinRank;

    /// <summary>
    /// The degrees of freedom for the area variance: only coefficients constant within areas take one.
    /// </summary>
    public int AreaDegrees => Areas - (Basis.Count - WithinRank);

    private int WithinRank { get; }

    /// <summary>Takes a multiple of an area's x̄ from a vector; nothing for an area without records.</summary>
    public void SubtractMeans(Span<double> vector, double factor, int area)
    {
        if (area == NestedParameters.Unsampled)
            return;
        for (int j = 0; j < vector.Length; j++)
            vector[j] -= factor * Means[j][area];
    }

    /// <summary>Writes each area's mean of the records' values.</summary>
    public void Average(ReadOnlySpan<double> values, Span<double> means)
    {
        means.Clear();
        for (int i = 0; i < Records; i++)
            means[AreaOf[i]] += values[i];
        for (int d = 0; d < Areas; d++)
            means[d] /= Sizes[d];
    }

    /// <summary>Writes each area's mean, and takes it from the records' values.</summary>
    public void Centre(Span<double> values, Span<double> means)
    {
        Average(values, means);
        for (int i = 0; i < Records; i++)
            values[i] -= means[AreaOf[i]];
    }
}
