namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests whether neighbours' residuals are more alike than the model makes them.</summary>
internal sealed class MoranTest(MoranIndex index) : IResidualTest
{
    public const string Check = "Moran";
    public const string Problem = "Neighbours' residuals are more alike than the model allows";
    public const string NoPairs = "No two sampled areas are neighbours.";

    public string Name => Check;

    public int Count => 1;

    public void Measure(Residuals residuals, Span<double> statistics) => statistics[0] = index.Of(residuals.AreaZ);

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies) =>
        new(
            ranks[0].Seen,
            ranks[0].UpperTail,
            residuals.EffectOfExplaining(index.Explained(residuals.Z, residuals.Marginal)),
            Problem,
            remedies.ForNeighbors()
        )
        {
            IsCause = true,
        };
}
