using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>Cells of one indicator whose units are taken together.</summary>
/// <param name="Shares">Each cell's part of the whole.</param>
internal sealed record CellPool(int[] Cells, double[] Shares);

/// <summary>Figures of larger areas that are no mean of their parts' figures, such as a median.</summary>
internal interface IPooledFigures
{
    /// <summary>One for each pool; NaN where one of its cells has none.</summary>
    double[] Estimates { get; }

    /// <summary>A workspace for one thread.</summary>
    IPooledDraw CreateDraw();
}

internal interface IPooledDraw
{
    /// <summary>
    /// Estimate − truth of each pool, in the same world as the fit's simulator draws from that stream.
    /// </summary>
    void Errors(NormalStream stream, Span<double> errors);
}
