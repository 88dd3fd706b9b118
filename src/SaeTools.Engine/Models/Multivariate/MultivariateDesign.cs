using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The indicators' designs and sampling errors. An area's X is block-diagonal, with a row for each indicator.
/// </summary>
internal sealed class MultivariateDesign
{
    private readonly int[] _firstCoefficient;

    /// <param name="correlations">
    /// The sampling errors', as a column for each of <see cref="SymmetricPacking.PairsOf"/>.
    /// </param>
    public MultivariateDesign(Basis[] bases, Observations[] observations, IReadOnlyList<double[]> correlations)
    {
        Bases = bases;
        Observations = observations;
        Packing = new SymmetricPacking(bases.Length);
        Layout = new CellLayout(observations[0].Areas, bases.Length);
        Sampling = new SamplingErrors(Packing, observations, correlations);
        Size = bases.Sum(basis => basis.Count);
        _firstCoefficient = [.. bases.Select((_, i) => bases[..i].Sum(basis => basis.Count))];
    }

    public Basis[] Bases { get; }

    public Observations[] Observations { get; }

    public SymmetricPacking Packing { get; }

    public CellLayout Layout { get; }

    public SamplingErrors Sampling { get; }

    public int Areas => Layout.Rows;

    /// <summary>The number of coefficients, of all indicators together.</summary>
    public int Size { get; }

    /// <summary>The number of areas that have both of a pair, for the pair that has fewest.</summary>
    public int FewestTogether => (int)Sampling.Observed.Packed.Min(column => Kernels.Sum(column));

    public double[] Direct => [.. Observations.SelectMany(indicator => indicator.Direct)];

    public AreaMatrices NewSymmetric() => AreaMatrices.Symmetric(Packing, Areas);

    public AreaMatrices NewSquare() => AreaMatrices.Square(Packing, Areas);

    public SaeException NotConverged() =>
        UnivariateFit.NotConverged(Packing.Order == 2 ? "bivariate fit" : "multivariate fit");

    /// <summary>Σ X'·middle·X over the areas.</summary>
    public void Gram(AreaMatrices middle, Span<double> result)
    {
        foreach ((int i, int j) in Packing.Entries)
        {
            ReadOnlySpan<double> weights = middle[i, j].AsSpan(0, Areas);
            ColumnKernels.Cross(Bases[i].Columns, weights, Bases[j].Columns, result[Corner(i, j)..], Size);
        }
        for (int row = 0; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
                result[row * Size + column] = result[column * Size + row];
        }
    }

    /// <summary>X·covariance·X' in each area.</summary>
    public void Leverage(ReadOnlySpan<double> covariance, AreaMatrices result)
    {
        foreach ((int i, int j) in Packing.Entries)
        {
            Span<double> forms = result[i, j].AsSpan(0, Areas);
            ColumnKernels.Forms(Bases[i].Columns, covariance[Corner(i, j)..], Size, Bases[j].Columns, forms);
        }
    }

    /// <summary>result = Σ X'·cells over the areas.</summary>
    public void ApplyTransposed(double[] cells, Span<double> result)
    {
        for (int i = 0; i < Bases.Length; i++)
        {
            for (int c = 0; c < Bases[i].Count; c++)
                result[_firstCoefficient[i] + c] = Kernels.Dot(Bases[i].Columns[c], Layout.Part(cells, i));
        }
    }

    /// <summary>cells = X·coefficients in each area.</summary>
    public void Apply(ReadOnlySpan<double> coefficients, double[] cells)
    {
        for (int i = 0; i < Bases.Length; i++)
            ColumnKernels.Combine(Bases[i].Columns, coefficients[_firstCoefficient[i]..], Layout.Part(cells, i));
    }

    /// <summary>The coefficients of the formulas' own terms.</summary>
    public IEnumerable<Parameter> Parameters(double[] coefficients, double[] covariance) =>
        Bases.SelectMany(
            (basis, i) =>
                basis.Parameters(coefficients.AsSpan(_firstCoefficient[i]), covariance.AsSpan(Corner(i, i)), Size, i)
        );

    /// <summary>Where the block of two indicators begins, in a row-major matrix of all coefficients.</summary>
    private int Corner(int i, int j) => _firstCoefficient[i] * Size + _firstCoefficient[j];
}
