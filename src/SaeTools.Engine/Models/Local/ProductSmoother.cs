using System.Collections.Concurrent;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// The local polynomial smoother for two or three covariates, with a product kernel. Each row's coefficients are kept
/// and its weights recomputed, so memory is linear in the areas and time is quadratic.
/// </summary>
internal sealed class ProductSmoother : ISmoother
{
    /// <summary>A monomial whose variance the others inflate by more than this is taken to follow from them.</summary>
    private const double LargestInflation = 1e10;

    /// <summary>Enough to grow a window 10¹⁰ times.</summary>
    private const int MostGrowths = 60;

    private readonly double[][] _x;
    private readonly double[] _bandwidths;

    /// <summary>The observed areas, and their covariates.</summary>
    private readonly int[] _rows;
    private readonly double[][] _points;

    /// <summary>For each area, the multiple of the bandwidths to which its window was widened.</summary>
    private readonly double[] _stretch;
    private readonly double[][] _coefficients;

    /// <summary>Each monomial after the constant is an earlier one times a covariate.</summary>
    private readonly List<(int Earlier, int Covariate, int Degree)> _monomials = [(0, 0, 0)];
    private readonly ConcurrentBag<Workspace> _workspaces = [];

    public ProductSmoother(
        double[][] x,
        Observations observations,
        int degree,
        double[] bandwidths,
        CancellationToken cancellation
    )
    {
        _x = x;
        _bandwidths = bandwidths;
        _rows = [.. observations.Rows];
        _points = [.. x.Select(column => Array.ConvertAll(_rows, d => column[d]))];
        for (int m = 0; m < _monomials.Count && _monomials[m].Degree < degree; m++)
        {
            for (int c = _monomials[m].Covariate; c < x.Length; c++)
                _monomials.Add((m, c, _monomials[m].Degree + 1));
        }
        _stretch = new double[observations.Areas];
        _coefficients = new double[observations.Areas][];
        SelfWeights = new double[observations.Areas];
        int[] distinct = [.. _rows.DistinctBy(d => (x[0][d], x[1][d], x[^1][d]))];
        if (distinct.Length < NeededPoints)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"A local polynomial of degree {degree} in {x.Length} covariates needs at least {NeededPoints} "
                    + $"observed areas with distinct covariates, but there are {distinct.Length}. "
                    + "Lower the degree, or use fewer covariates."
            );
        }
        Workspace workspace = NewWorkspace();
        for (int d = 0; d < observations.Areas; d++)
        {
            cancellation.ThrowIfCancellationRequested();
            Solve(d, distinct, workspace);
        }
        _workspaces.Add(workspace);
    }

    public double[] SelfWeights { get; }

    private int NeededPoints => ISmoother.ValuesPerCoefficient * _monomials.Count;

    public void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false)
    {
        Workspace workspace = _workspaces.TryTake(out Workspace? spare) ? spare : NewWorkspace();
        for (int j = 0; j < _rows.Length; j++)
            workspace.Values[j] = values[_rows[j]];
        for (int d = 0; d < result.Length; d++)
        {
            Centre(d, workspace);
            Weigh(d, workspace);
            if (squared)
                Kernels.Multiply(workspace.Row, workspace.Row, workspace.Row);
            result[d] = Kernels.Dot(workspace.Row, workspace.Values);
        }
        _workspaces.Add(workspace);
    }

    private void Solve(int area, int[] distinct, Workspace workspace)
    {
        int size = _monomials.Count;
        double Distance(int other)
        {
            double largest = 0;
            for (int c = 0; c < _x.Length; c++)
                largest = Math.Max(largest, Math.Abs(_x[c][other] - _x[c][area]) / _bandwidths[c]);
            return largest;
        }

        bool isFull = distinct.Where(other => Distance(other) < 1).Skip(NeededPoints - 1).Any();
        _stretch[area] = isFull
            ? 1
            : ISmoother.Widening * distinct.Select(Distance).Order().ElementAt(NeededPoints - 1);
        // Enough points can still lie on one line; the window then grows until they do not.
        for (int growths = 0; growths < MostGrowths; growths++)
        {
            Centre(area, workspace);
            if (TryInvert(workspace) is { } inverse)
            {
                _coefficients[area] = inverse[..size];
                SelfWeights[area] = inverse[0];
                return;
            }
            _stretch[area] *= ISmoother.Growth;
        }
        throw LocalModel.Singular();
    }

    /// <summary>(X'KX)⁻¹, or null if that is singular or nearly so.</summary>
    private double[]? TryInvert(Workspace workspace)
    {
        int size = _monomials.Count;
        double[] gram = new double[size * size];
        ColumnKernels.Cross(workspace.Monomials, workspace.Kernel, workspace.Monomials, gram, size);
        var factor = new Cholesky(size);
        if (!factor.TryFactor(gram, size))
            return null;
        double[] inverse = factor.Inverse();
        bool IsApart(int m) => inverse[m * size + m] * gram[m * size + m] < LargestInflation;
        return Enumerable.Range(0, size).All(IsApart) ? inverse : null;
    }

    /// <summary>The kernel and the monomials of every observed area, as seen from this one.</summary>
    private void Centre(int area, Workspace workspace)
    {
        Array.Fill(workspace.Kernel, 1);
        for (int c = 0; c < _x.Length; c++)
        {
            double halfWidth = _stretch[area] * _bandwidths[c];
            Kernels.Epanechnikov(_points[c], _x[c][area], halfWidth, workspace.Offsets[c], workspace.Kernel);
        }
        for (int m = 1; m < _monomials.Count; m++)
        {
            (int earlier, int covariate, _) = _monomials[m];
            Kernels.Multiply(workspace.Monomials[earlier], workspace.Offsets[covariate], workspace.Monomials[m]);
        }
    }

    private void Weigh(int area, Workspace workspace)
    {
        ColumnKernels.Combine(workspace.Monomials, _coefficients[area], workspace.Row);
        Kernels.Multiply(workspace.Row, workspace.Kernel, workspace.Row);
    }

    private Workspace NewWorkspace()
    {
        double[] Ones() => [.. Enumerable.Repeat(1.0, _rows.Length)];
        return new Workspace([.. _monomials.Select(_ => Ones())], [.. _x.Select(_ => Ones())], Ones(), Ones(), Ones());
    }

    private sealed record Workspace(
        double[][] Monomials,
        double[][] Offsets,
        double[] Kernel,
        double[] Row,
        double[] Values
    );
}
