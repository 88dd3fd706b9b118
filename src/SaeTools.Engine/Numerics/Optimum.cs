namespace SaeTools.Engine.Numerics;

/// <summary>Where a search ended. A fit is its model evaluated there.</summary>
/// <param name="Point">The parameters that were searched for, in the model's own order.</param>
/// <param name="Steps">How many the search took.</param>
internal sealed record Optimum(double[] Point, int Steps);
