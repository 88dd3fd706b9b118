using System.Runtime.InteropServices;

namespace SaeTools.Engine.Survey;

/// <summary>The variance between the totals z of sampling units: Σ (1 − f)·n/(n − 1)·Σ(z − z̄)² over strata.</summary>
internal sealed class StratifiedSums(int termCount, Strata strata) : DesignSums
{
    /// <summary>The moments of the area's own units, by stratum.</summary>
    private readonly Dictionary<int, Moments> _moments = [];

    /// <summary>The weighted totals of the terms, by cluster.</summary>
    private readonly Dictionary<int, double[]> _clusters = [];

    public override void Add(ReadOnlySpan<double> terms, SurveyBatch batch, int row)
    {
        if (batch.Clusters is not null)
        {
            ref double[]? totals = ref CollectionsMarshal.GetValueRefOrAddDefault(
                _clusters,
                batch.Clusters[row],
                out _
            );
            totals ??= new double[termCount];
            AddWeighted(terms, batch.Weights[row], totals);
            return;
        }
        Span<double> ownTotals = stackalloc double[termCount];
        AddWeighted(terms, batch.Weights[row], ownTotals);
        MomentsOf(batch.Strata[row]).Add(ownTotals);
    }

    public override void Close()
    {
        foreach ((int cluster, double[] totals) in _clusters)
            MomentsOf(strata.StratumOf(cluster)).Add(totals);
    }

    /// <summary>Units outside the area have z = 0. A stratum of one unit is centred on the grand mean.</summary>
    public override double Covariance(Linearised a, Linearised b)
    {
        double grandA = GrandMean(a);
        double grandB = GrandMean(b);
        double covariance = 0;
        double lonelyOutside = strata.LonelyFactorSum;
        foreach ((int stratum, Moments own) in _moments)
        {
            double factor = strata.Factor(stratum);
            if (strata.Size(stratum) == 1)
            {
                covariance += factor * (own.Mean(a) - grandA) * (own.Mean(b) - grandB);
                lonelyOutside -= factor;
                continue;
            }
            // The squares within the area's units, and those between them and the stratum's other units.
            double shareOutside = 1 - (double)own.Count / strata.Size(stratum);
            double between = own.Count * shareOutside * own.Mean(a) * own.Mean(b);
            covariance += factor * (own.CentredProduct(a, b) + between);
        }
        return covariance + lonelyOutside * grandA * grandB;
    }

    public override long Units(int value, long records) =>
        _clusters.Count == 0 ? records : _clusters.Values.Count(totals => HasValue(totals, value));

    public override long DegreesOfFreedom(int value, long units) =>
        units - _moments.Values.Count(own => own.Squares(Base(value)) > 0);

    public override double UnsampledShare(int value) => AverageOverStrata(value, strata.Unsampled);

    public override double CorrectionShare(int value) => AverageOverStrata(value, strata.Correction);

    private static Linearised Base(int value) => new(value, OfBase: 1, OfValue: 0);

    private static bool HasValue(double[] totals, int value) =>
        totals[Linearised.BaseTermOf(value)] != 0 || totals[Linearised.ValueTermOf(value)] != 0;

    private static void AddWeighted(ReadOnlySpan<double> terms, double weight, Span<double> totals)
    {
        for (int i = 0; i < terms.Length; i++)
            totals[i] += weight * terms[i];
    }

    private Moments MomentsOf(int stratum) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_moments, stratum, out _) ??= new Moments(termCount);

    private double GrandMean(Linearised a) => _moments.Values.Sum(own => own.Count * own.Mean(a)) / strata.Units;

    /// <summary>Each stratum counts by its units' squared weights, as it does in a variance.</summary>
    private double AverageOverStrata(int value, Func<int, double> ofStratum)
    {
        double weighted = _moments.Sum(pair => ofStratum(pair.Key) * pair.Value.Squares(Base(value)));
        return weighted / _moments.Values.Sum(own => own.Squares(Base(value)));
    }
}
