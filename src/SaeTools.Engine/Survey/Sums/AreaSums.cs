namespace SaeTools.Engine.Survey;

/// <summary>All that is kept of one area's records.</summary>
internal sealed class AreaSums(SurveyReader survey, Estimand estimand)
{
    /// <summary>Sums of many terms are good to about twelve digits, so a smaller difference of them is 0.</summary>
    public const double RoundOff = 1e-12;

    private bool _hasWeightBelowOne;

    public ValueSums[] Values { get; } = [.. survey.Values.Select((_, k) => new ValueSums(k, estimand))];

    public DesignSums Design { get; } = DesignSums.For(survey);

    /// <summary>Σw(w − 1) needs weights that count the population.</summary>
    public bool HasUnusableWeights =>
        survey.Design.HasOnlyWeights && (_hasWeightBelowOne || survey.Weights.AreNormalised);

    /// <param name="terms">Room for the record's terms.</param>
    public void Add(SurveyBatch batch, int row, Span<double> terms)
    {
        double weight = batch.Weights[row];
        double x = batch.Denominators?[row] ?? 1;
        bool isWeightless = batch.IsWeightless(row);
        bool hasTerms = false;
        terms.Clear();
        for (int k = 0; k < Values.Length; k++)
        {
            double y = batch.Values[k][row];
            if (double.IsNaN(y))
                continue;
            if (isWeightless)
            {
                Values[k].AddWeightless();
                continue;
            }
            terms[Linearised.BaseTermOf(k)] = x;
            terms[Linearised.ValueTermOf(k)] = Values[k].Add(y, x, weight);
            hasTerms = true;
        }
        _hasWeightBelowOne |= weight is > 0 and < 1;
        if (hasTerms)
            Design.Add(terms, batch, row);
    }

    /// <summary>Whether the value rests on one sampling unit, which shows nothing of its variance.</summary>
    public bool HasSingleUnit(int value)
    {
        if (!Values[value].HasEstimate || Design.UnsampledShare(value) == 0)
            return false;
        if (Units(value) == 1)
            return true;

        // Replicate weights hide their clusters, but each leaves an area of one cluster either out or as it is.
        bool isSometimesLeftOut = Design.EmptyReplicates(Values[value].Variable) > 0;
        return isSometimesLeftOut && Values[value].Spread > 0 && DesignVariance(value) == 0;
    }

    /// <summary>NaN where the records cannot give one.</summary>
    public double Variance(int value) =>
        Values[value].HasEstimate && !HasSingleUnit(value) && !HasUnusableWeights ? DesignVariance(value) : double.NaN;

    public double Covariance(int first, int second) =>
        Design.Covariance(Values[first].Variable, Values[second].Variable);

    public long DegreesOfFreedom(int value) => Math.Max(1, Design.DegreesOfFreedom(value, Units(value)));

    private long Units(int value) => Design.Units(value, Values[value].WeightedRecords);

    /// <summary>
    /// Exactly 0 where round-off alone could leave as much: of the two parts that cancel, or of the values.
    /// </summary>
    private double DesignVariance(int value)
    {
        Linearised whole = Values[value].Variable;
        Linearised ofBase = whole with { OfValue = 0 };
        Linearised ofValue = whole with { OfBase = 0 };
        double parts = Design.Covariance(ofBase, ofBase) + Design.Covariance(ofValue, ofValue);
        double noise = RoundOff * Values[value].Magnitude;
        double variance = Design.Covariance(whole, whole);
        return variance <= RoundOff * parts + noise * noise ? 0 : variance;
    }
}
