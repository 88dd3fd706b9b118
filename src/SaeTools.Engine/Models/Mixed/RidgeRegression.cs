using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// The part of a regression whose coefficients have a prior. Each column of Z is scaled so that its coefficient u is
/// standard normal, and is freed of the fixed columns. With G = I + Z'V⁻¹Z = LL', u has the covariance G⁻¹ given the
/// data, and the columns of ZL'⁻¹ serve as the x̃ of <see cref="MixedRegression"/>.
/// </summary>
internal sealed class RidgeRegression
{
    private readonly Regularisation _model;
    private readonly int[] _varianceOfRidge;
    private readonly MixedCovariance _covariance;
    private readonly double[][] _weighted;
    private readonly double[][] _shared;
    private readonly double[] _ones;
    private readonly Cholesky _factor;
    private readonly double[] _gram;
    private readonly double[] _products;

    /// <summary>Where each ridge's columns begin, and then where the loose ones do.</summary>
    private readonly int[] _starts;

    public RidgeRegression(MixedStructure structure, Regularisation model, MixedCovariance covariance)
    {
        _model = model;
        _varianceOfRidge = structure.Parameters.RidgeVariance;
        _covariance = covariance;
        _starts = new int[model.Ridges.Length + 1];
        for (int r = 0; r < model.Ridges.Length; r++)
            _starts[r + 1] = _starts[r] + model.Ridges[r].Columns.Length;

        int mostLoose = Math.Min(model.Covariates.Length, model.Included.Length + Regularisation.MostStrong);
        int size = _starts[^1] + mostLoose;
        Loose = new List<int>(mostLoose);
        Loose.AddRange([.. model.Included, .. model.Strong]);
        Columns = [.. Enumerable.Range(0, size).Select(_ => new double[structure.Rows])];
        Solutions = Array.ConvertAll(Columns, _ => new Solution(structure));
        Covariance = new double[size * size];
        Deviations = new double[size];
        _weighted = Array.ConvertAll(Solutions, solution => solution.Weighted);
        _shared = Array.ConvertAll(Solutions, solution => solution.Shared);
        _ones = [.. Enumerable.Repeat(1.0, structure.Rows)];
        _factor = new Cholesky(size);
        _gram = new double[size * size];
        _products = new double[size];
    }

    /// <summary>The covariates that are loose, from the next weighing on. The other loose columns are 0.</summary>
    public List<int> Loose { get; }

    public double[][] Columns { get; }

    public Solution[] Solutions { get; }

    /// <summary>G⁻¹.</summary>
    public double[] Covariance { get; }

    /// <summary>The prior standard deviation of each column's coefficient, by which the column is scaled.</summary>
    public double[] Deviations { get; }

    public int Size => Columns.Length;

    public int FirstLoose => _starts[^1];

    /// <summary>log det G.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>The effective number of coefficients.</summary>
    public double DegreesOfFreedom => DegreesOf(0, Size);

    public bool TryWeigh(ReadOnlySpan<double> point, MixedRegression fixedPart)
    {
        for (int r = 0; r < _model.Ridges.Length; r++)
            Deviations.AsSpan(_starts[r].._starts[r + 1]).Fill(Math.Sqrt(point[_varianceOfRidge[r]]));
        Deviations.AsSpan(FirstLoose).Fill(Math.Sqrt(_model.LooseVariance));
        for (int j = 0; j < Size; j++)
        {
            Array.Clear(Columns[j]);
            if (Source(j) is { } source)
                Kernels.AddScaled(Columns[j], Deviations[j], source, Columns[j]);
            fixedPart.SubtractFixed(Columns[j]);
            _covariance.Solve(Columns[j], Solutions[j]);
        }

        ColumnKernels.SymmetricCross(Columns, _ones, _weighted, _gram);
        for (int j = 0; j < Size; j++)
            _gram[j * Size + j] += 1;
        if (!_factor.TryFactor(_gram, Size))
            return false;
        LogDeterminant = _factor.LogDeterminant(Size);
        _factor.Invert(Covariance, Size);
        ColumnKernels.DivideByFactor(Columns, _factor);
        ColumnKernels.DivideByFactor(_weighted, _factor);
        ColumnKernels.DivideByFactor(_shared, _factor);
        return true;
    }

    /// <summary>Takes Zû out of a vector that is free of the fixed columns.</summary>
    /// <returns>The penalty û'û.</returns>
    [MethodImpl(Kernels.Hot)]
    public double Subtract(Span<double> vector)
    {
        for (int j = 0; j < Size; j++)
            _products[j] = Kernels.Dot(_weighted[j], vector);
        for (int j = 0; j < Size; j++)
            Kernels.AddScaled(vector, -_products[j], Columns[j], vector);
        _factor.SolveTransposed(_products);
        return Kernels.Dot(_products, _products);
    }

    /// <summary>A column as it was given; null for a loose one that is not in use.</summary>
    public double[]? Source(int column)
    {
        for (int r = 0; r < _model.Ridges.Length; r++)
        {
            if (column < _starts[r + 1])
                return _model.Ridges[r].Columns[column - _starts[r]];
        }
        return column - FirstLoose < Loose.Count ? _model.Covariates[Loose[column - FirstLoose]] : null;
    }

    /// <summary>The fitted coefficient of that column as it was given: τz'Py.</summary>
    public double Coefficient(int column, Solution projected) =>
        Source(column) is { } source
            ? Deviations[column] * Deviations[column] * Kernels.Dot(source, projected.Weighted)
            : 0;

    /// <summary>∂Γ/∂τ · Py in every row: the sum of z(z'Py) over the ridge's columns.</summary>
    public void MultiplyBySlope(int ridge, Solution projected, Span<double> result)
    {
        double[][] columns = _model.Ridges[ridge].Columns;
        for (int j = 0; j < columns.Length; j++)
            _products[j] = Kernels.Dot(columns[j], projected.Weighted);
        ColumnKernels.Combine(columns, _products, result);
    }

    /// <summary>tr(P · ∂V/∂τ), which is the ridge's degrees of freedom over τ.</summary>
    public double Trace(int ridge)
    {
        double deviation = Deviations[_starts[ridge]];
        return DegreesOf(_starts[ridge], _starts[ridge + 1]) / (deviation * deviation);
    }

    /// <summary>Σ 1 − G⁻¹ⱼⱼ.</summary>
    private double DegreesOf(int first, int end)
    {
        double degrees = 0;
        for (int j = first; j < end; j++)
            degrees += 1 - Covariance[j * Size + j];
        return degrees;
    }
}
