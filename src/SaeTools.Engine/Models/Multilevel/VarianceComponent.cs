using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>Some of the unknowns, whose prior precision is Q over one variance.</summary>
/// <param name="Term">What the model's parameters call that variance.</param>
/// <param name="Entries">Q's, among the unknowns.</param>
/// <param name="LogDeterminant">log |Q|.</param>
internal sealed record VarianceComponent(string Term, int[] Unknowns, PrecisionEntry[] Entries, double LogDeterminant)
{
    /// <param name="precision">Q's diagonal.</param>
    public static VarianceComponent Independent(string term, int[] unknowns, double precision = 1) =>
        new(
            term,
            unknowns,
            Array.ConvertAll(unknowns, unknown => new PrecisionEntry(unknown, unknown, precision, 0, 0)),
            unknowns.Length * Math.Log(precision)
        );

    /// <summary>
    /// BYM's smooth effect, made proper: Q is the graph's Laplacian, scaled as for areas' estimates, plus 1/n on the
    /// diagonal of a connected part of n areas. Each part's mean then has the variance that an island has.
    /// </summary>
    /// <param name="first">The unknown of the graph's first area.</param>
    public static VarianceComponent Spatial(NeighborGraph graph, int first, RunContext context)
    {
        int[] areas = [.. Enumerable.Range(0, graph.AreaCount)];
        double[] scales = SpatialEffects.Of(SpatialModel.BYM, graph, areas, context).Loadings;
        List<Contrast> contrasts = [];
        foreach (int[] part in SpatialEffects.Parts(graph))
        {
            foreach (int area in part)
            {
                contrasts.Add(new Contrast([area], [1 / Math.Sqrt(part.Length)]));
                foreach (int neighbor in graph.Neighbors(area))
                {
                    if (neighbor > area)
                        contrasts.Add(new Contrast([area, neighbor], [1 / scales[area], -1 / scales[area]]));
                }
            }
        }
        var precision = new EffectPrecision(graph.AreaCount, contrasts, []);
        var prior = new EffectPrior(precision, context.Cancellation);
        if (!prior.TrySet(0))
            throw new InvalidOperationException("A proper spatial precision has no factor.");
        return new VarianceComponent(
            "(SpatialVariance)",
            Array.ConvertAll(areas, area => first + area),
            Array.ConvertAll(precision.Entries, entry => entry with { A = first + entry.A, B = first + entry.B }),
            prior.LogDeterminant
        );
    }
}
