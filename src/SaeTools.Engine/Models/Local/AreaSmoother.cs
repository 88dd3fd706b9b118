using System.Buffers;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// A smoother with a bandwidth for each area: each row of P is taken from the smoother that its area chose.
/// </summary>
internal sealed class AreaSmoother : ISmoother
{
    private readonly (ISmoother Smoother, int[] Areas)[] _parts;

    public AreaSmoother((ISmoother Smoother, int[] Areas)[] parts)
    {
        _parts = parts;
        SelfWeights = new double[parts.Sum(part => part.Areas.Length)];
        foreach ((ISmoother smoother, int[] areas) in parts)
        {
            foreach (int d in areas)
                SelfWeights[d] = smoother.SelfWeights[d];
        }
    }

    public double[] SelfWeights { get; }

    public void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false)
    {
        double[] smooth = ArrayPool<double>.Shared.Rent(result.Length);
        foreach ((ISmoother smoother, int[] areas) in _parts)
        {
            smoother.Apply(values, smooth.AsSpan(0, result.Length), squared);
            foreach (int d in areas)
                result[d] = smooth[d];
        }
        ArrayPool<double>.Shared.Return(smooth);
    }
}
