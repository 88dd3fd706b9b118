using MathNet.Numerics.Distributions;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Where so many sorted values of a standard normal lie, at Blom's positions.</summary>
internal sealed class NormalScores(int count)
{
    public double[] Values { get; } =
    [.. Enumerable.Range(1, count).Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (count + 0.25)))];

    /// <summary>Shapiro and Francia's W′: the squared correlation of the sorted residuals with the scores.</summary>
    /// <param name="sorted">Room for as many values.</param>
    public double Agreement(ReadOnlySpan<double> residuals, Span<double> sorted)
    {
        residuals.CopyTo(sorted);
        sorted.Sort();
        double squares = Kernels.Dot(sorted, sorted) - Math.Pow(Kernels.Sum(sorted), 2) / count;
        double explained = Math.Pow(Kernels.Dot(sorted, Values), 2) / Kernels.Dot(Values, Values);
        return squares > 0 ? explained / squares : 1;
    }
}
