using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// The local polynomial smoother for two or three covariates, with a product kernel. Each row's coefficients are kept
/// and its weights recomputed, so memory is linear in the areas and time is quadratic.
/// </summary>
internal sealed class ProductSmoother : ISmoother
{
    private readonly double[][] _x,
        _points;
    private readonly double[] _bandwidths,
        _stretch;
    private readonly int[] _rows;
    private readonly double[][] _coefficients;

    /// <summary>Each monomial after the constant is an earlier one times a covariate.</summary>
    private readonly List<(int Earlier, int Covariate, int Degree)> _monomials = [(0, 0, 0)];
    private readonly System.Collections.Concurrent.ConcurrentBag<Workspace> _workspaces = [];

    public ProductSmoother(
        double[][] x,
        Observations observations,
        int degree,
        double[] bandwidths,
        CancellationToken cancellation
    )
    {
        (_x, _bandwidths, _rows) = (x, bandwidths, [.. observations.Rows]);
        _points = [.. x.Select(column => Array.ConvertAll(_rows, d => column[d]))];
        for (int m = 0; m < _monomials.Count && _monomials[m].Degree < degree; m++)
        {
            for (int c = _monomials[m].Covariate; c < x.Length; c++)
                _monomials.Add((m, c, _monomials[m].Degree + 1));
        }
        (_stretch, SelfWeights, _coefficients) = (
            new double[observations.Areas],
            new double[observations.Areas],
            new double[observations.Areas][]
        );
        int[] distinct = [.. _rows.DistinctBy(d => (x[0][d], x[1][d], x[^1][d]))];
        if (distinct.Length < 2 * _monomials.Count)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"A local polynomial of degree {degree} in {x.Length} covariates needs at least {2 * _monomials.Count} observed areas with distinct covariates, but there are {distinct.Length}. Lower the degree, or use fewer covariates."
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
        int size = _monomials.Count,
            needed = 2 * size;
        double Distance(int other)
        {
            double largest = 0;
            for (int c = 0; c < _x.Length; c++)
                largest = Math.Max(largest, Math.Abs(_x[c][other] - _x[c][area]) / _bandwidths[c]);
            return largest;
        }

        bool isFull = distinct.Where(other => Distance(other) < 1).Skip(needed - 1).Any();
        _stretch[area] = isFull ? 1 : ISmoother.Widening * distinct.Select(Distance).Order().ElementAt(needed - 1);
        var factor = new Cholesky(size);
        double[] gram = new double[size * size];
        // Enough points can still lie on one line; the window then grows until they do not.
        for (int attempt = 0; attempt < 60; attempt++, _stretch[area] *= 1.5)
        {
            Centre(area, workspace);
            ColumnKernels.Cross(workspace.Monomials, workspace.Kernel, workspace.Monomials, gram, size);
            if (!factor.TryFactor(gram, size))
                continue;
            double[] inverse = factor.Inverse();
            if (Enumerable.Range(0, size).All(m => inverse[m * size + m] * gram[m * size + m] < 1e10))
            {
                (_coefficients[area], SelfWeights[area]) = (inverse[..size], inverse[0]);
                return;
            }
        }
        throw LocalModel.Singular();
    }

    /// <summary>The kernel and the monomials of every observed area, as seen from this one.</summary>
    private void Centre(int area, Workspace workspace)
    {
        Array.Fill(workspace.Kernel, 1);
        for (int c = 0; c < _x.Length; c++)
            Kernels.Epanechnikov(
                _points[c],
                _x[c][area],
                _stretch[area] * _bandwidths[c],
                workspace.Offsets[c],
                workspace.Kernel
            );
        for (int m = 1; m < _monomials.Count; m++)
            Kernels.Multiply(
                workspace.Monomials[_monomials[m].Earlier],
                workspace.Offsets[_monomials[m].Covariate],
                workspace.Monomials[m]
            );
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
