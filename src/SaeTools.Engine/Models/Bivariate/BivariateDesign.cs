using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Bivariate;

/// <summary>Two indicators' designs, pattern of missing values and sampling covariances, laid out for <see cref="PairKernels"/>.</summary>
internal sealed class BivariateDesign
{
    /// <param name="correlation">Of the sampling errors; read only where both are observed.</param>
    public BivariateDesign(Basis[] bases, Observations[] observations, double[] correlation)
    {
        (Bases, Observations, Areas) = (bases, observations, correlation.Length);
        (Observed, Sampling, SamplingRoot) = (new PairColumns(Areas), new PairColumns(Areas), new PairColumns(Areas));
        Array.Fill(Sampling.First, 1);
        Array.Fill(Sampling.Second, 1);
        HasSingular = observations.Any(indicator => indicator.HasExact);
        for (int d = 0; d < Areas; d++)
        {
            bool first = observations[0].IsObserved[d],
                second = observations[1].IsObserved[d];
            // Two sampled units give a correlation of exactly ±1; like an exact estimate, it is kept just inside.
            const double Largest = 1 - Models.Observations.ExactShare;
            double rho = first && second ? Math.Clamp(correlation[d], -Largest, Largest) : 0;
            double error1 = observations[0].StandardError[d],
                error2 = observations[1].StandardError[d];
            HasSingular |= Math.Abs(rho) == Largest;
            (Observed.First[d], Observed.Second[d], Observed.Cross[d]) = (
                first ? 1 : 0,
                second ? 1 : 0,
                first && second ? 1 : 0
            );
            (Sampling.First[d], Sampling.Second[d], Sampling.Cross[d]) = (
                first ? error1 * error1 : 1,
                second ? error2 * error2 : 1,
                rho * error1 * error2
            );
            (SamplingRoot.First[d], SamplingRoot.Second[d], SamplingRoot.Cross[d]) = (
                error1,
                error2 * Math.Sqrt(1 - rho * rho),
                error2 * rho
            );
        }
    }

    public Basis[] Bases { get; }

    public Observations[] Observations { get; }

    public int Areas { get; }

    public int Size => Bases[0].Count + Bases[1].Count;

    public PairColumns Observed { get; }

    public PairColumns Sampling { get; }

    /// <summary>The lower-triangular root of each sampling covariance matrix.</summary>
    public PairColumns SamplingRoot { get; }

    /// <summary>Whether some area's sampling covariance matrix is singular.</summary>
    public bool HasSingular { get; }

    /// <summary>Σ X'·middle·X, where an area's X is block-diagonal in the two designs.</summary>
    public void Gram(PairColumns middle, Span<double> result)
    {
        (double[][] x1, double[][] x2, int size) = (Bases[0].Columns, Bases[1].Columns, Size);
        ColumnKernels.Cross(x1, middle.First.AsSpan(0, Areas), x1, result, size);
        ColumnKernels.Cross(x2, middle.Second.AsSpan(0, Areas), x2, result[(x1.Length * (size + 1))..], size);
        ColumnKernels.Cross(x1, middle.Cross.AsSpan(0, Areas), x2, result[x1.Length..], size);
        for (int j = 0; j < x1.Length; j++)
        {
            for (int k = x1.Length; k < size; k++)
                result[k * size + j] = result[j * size + k];
        }
    }

    /// <summary>X·covariance·X' for each area.</summary>
    public void Leverage(ReadOnlySpan<double> covariance, PairColumns result)
    {
        (double[][] x1, double[][] x2, int size) = (Bases[0].Columns, Bases[1].Columns, Size);
        ColumnKernels.Forms(x1, covariance, size, x1, result.First.AsSpan(0, Areas));
        ColumnKernels.Forms(x2, covariance[(x1.Length * (size + 1))..], size, x2, result.Second.AsSpan(0, Areas));
        ColumnKernels.Forms(x1, covariance[x1.Length..], size, x2, result.Cross.AsSpan(0, Areas));
    }
}
