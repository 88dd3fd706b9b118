namespace SaeTools.Engine.Survey;

/// <summary>
/// The mean and the centred products of vectors, by Welford's updates. The variance of any linear function of the
/// vectors follows from them, without a difference of large squares.
/// </summary>
internal sealed class Moments(int size)
{
    private readonly double[] _means = new double[size];
    private readonly double[][] _products = [.. Enumerable.Range(0, size).Select(_ => new double[size])];

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<double> vector)
    {
        Count++;
        double newShare = 1.0 / Count;
        Span<double> deviations = stackalloc double[size];
        for (int i = 0; i < size; i++)
        {
            deviations[i] = vector[i] - _means[i];
            _means[i] += newShare * deviations[i];
        }
        for (int i = 0; i < size; i++)
        {
            double scaled = (1 - newShare) * deviations[i];
            double[] row = _products[i];
            for (int j = 0; j < row.Length; j++)
                row[j] += scaled * deviations[j];
        }
    }

    public double Mean(Linearised a) => a.Of(_means);

    /// <summary>Σ(a − ā)(b − b̄).</summary>
    public double CentredProduct(Linearised a, Linearised b) => a.Product(b, _products);

    /// <summary>Σa².</summary>
    public double Squares(Linearised a) => CentredProduct(a, a) + Count * Mean(a) * Mean(a);
}
