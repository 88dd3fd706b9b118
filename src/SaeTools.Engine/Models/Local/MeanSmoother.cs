namespace SaeTools.Engine.Models.Local;

/// <summary>P = 11'/n, which makes the area variance constant.</summary>
internal sealed class MeanSmoother(Observations observations) : ISmoother
{
    public double[] SelfWeights { get; } =
        Array.ConvertAll(observations.IsObserved, seen => seen ? 1.0 / observations.Count : 0);

    public void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false) =>
        result.Fill(Numerics.Kernels.Dot(values, SelfWeights) / (squared ? observations.Count : 1));
}
