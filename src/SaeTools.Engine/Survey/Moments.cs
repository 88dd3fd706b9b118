namespace SaeTools.Engine.Survey;

/// <summary>Σt and Σq·tt' of vectors t, from which the variance of any linear function of them follows.</summary>
internal sealed class Moments(int size)
{
    private readonly double[] _sums = new double[size],
        _products = new double[size * size];

    public void Add(ReadOnlySpan<double> t, double q)
    {
        for (int i = 0; i < size; i++)
        {
            _sums[i] += t[i];
            for (int j = 0; j < size; j++)
                _products[i * size + j] += q * t[i] * t[j];
        }
    }

    public double Sum(Linearised a) => a.OfWeight * _sums[a.Slot] + a.OfValue * _sums[a.Slot + 1];

    public double Product(Linearised a, Linearised b) => a.OfWeight * Row(a.Slot, b) + a.OfValue * Row(a.Slot + 1, b);

    private double Row(int row, Linearised b) =>
        b.OfWeight * _products[row * size + b.Slot] + b.OfValue * _products[row * size + b.Slot + 1];
}

/// <summary>An estimator's linearised variable, as a combination of the two sums that start at <paramref name="Slot"/>.</summary>
internal readonly record struct Linearised(int Slot, double OfWeight, double OfValue);
