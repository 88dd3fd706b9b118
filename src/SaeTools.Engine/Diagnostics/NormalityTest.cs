namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests whether the standardised residuals are as nearly normal as the model makes them.</summary>
/// <param name="shifts">From <see cref="HeavyTails"/>.</param>
internal sealed class NormalityTest(double[] shifts) : IResidualTest
{
    private readonly NormalScores _scores = new(shifts.Length);

    public string Name => "Normality";

    public int Count => 1;

    public void Measure(Residuals residuals, Span<double> statistics) =>
        statistics[0] = _scores.Agreement(residuals.Z, residuals.Scratch);

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies) =>
        new(
            ranks[0].Seen,
            ranks[0].LowerTail,
            residuals.EffectOf(i => shifts[i]),
            "The residuals are not normal, so intervals may mislead",
            remedies.ForShape()
        );
}
