namespace SaeTools.Engine.Models;

/// <summary>Where a search ended. A fit is its model evaluated there.</summary>
/// <param name="Point">The parameters that were searched for, in the model's own order.</param>
/// <param name="Steps">How many the search took.</param>
internal sealed record Solution(double[] Point, int Steps);
