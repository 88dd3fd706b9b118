namespace SaeTools.Engine.Survey;

/// <summary>The variance between replicates: Σ scale_r·(θ_r − θ)², about the full sample's estimate θ.</summary>
internal sealed class ReplicateSums(int termCount, double[] scales, int degreesOfFreedom) : DesignSums
{
    /// <summary>A replicate's Σwx is 0 if it is below this share of the full sample's, which is round-off.</summary>
    private const double EmptyShare = 1e-10;

    private readonly double[] _totals = new double[termCount];

    /// <summary>For each term, how far each replicate's total lies from the full sample's.</summary>
    private readonly double[][] _changes = [.. Enumerable.Range(0, termCount).Select(_ => new double[scales.Length])];

    public override void Add(ReadOnlySpan<double> terms, SurveyBatch batch, int row)
    {
        double weight = batch.Weights[row];
        for (int i = 0; i < termCount; i++)
        {
            if (terms[i] == 0)
                continue;
            _totals[i] += weight * terms[i];
            double[] changes = _changes[i];
            for (int r = 0; r < changes.Length; r++)
                changes[r] += (batch.Replicates[r][row] - weight) * terms[i];
        }
    }

    public override double Covariance(Linearised a, Linearised b) =>
        Enumerable.Range(0, scales.Length).Sum(r => scales[r] * Deviation(a, r) * Deviation(b, r));

    public override long DegreesOfFreedom(int value, long units) => degreesOfFreedom;

    public override int EmptyReplicates(Linearised a) => Enumerable.Range(0, scales.Length).Count(r => IsEmpty(a, r));

    /// <summary>θ_r − θ. A replicate without an estimate adds nothing.</summary>
    public double Deviation(Linearised a, int replicate)
    {
        if (IsEmpty(a, replicate))
            return 0;
        double linear = a.OfBase * _changes[a.BaseTerm][replicate] + a.OfValue * _changes[a.ValueTerm][replicate];

        // Exact for a ratio: Y_r/X_r − Y/X = (Y_r − (Y/X)·X_r)/X_r.
        return a.IsRatio ? linear / BaseShare(a, replicate) : linear;
    }

    private bool IsEmpty(Linearised a, int replicate) => a.IsRatio && Math.Abs(BaseShare(a, replicate)) < EmptyShare;

    /// <summary>X_r/X.</summary>
    private double BaseShare(Linearised a, int replicate) => 1 + _changes[a.BaseTerm][replicate] / _totals[a.BaseTerm];
}
