namespace SaeTools.Engine.Survey;

/// <summary>
/// The areas' quantiles, which need every record. A quantile's variance comes from that of a mean: the share of
/// records at or below it.
/// </summary>
internal sealed class SurveyQuantiles
{
    /// <summary>By value, then by area.</summary>
    private readonly WeightedDistribution[][] _distributions;

    public SurveyQuantiles(IReadOnlyList<SurveyBatch> batches, SurveyReader survey, double share)
    {
        _distributions = [.. survey.Values.Select((_, k) => Distributions(batches, k, survey.AreaNames.Length))];
        Estimates = [.. _distributions.Select(areas => areas.Select(area => area.Quantile(share)).ToArray())];
    }

    /// <summary>By value, then by area.</summary>
    public double[][] Estimates { get; }

    /// <summary>The batch with each value made 1 if it is at or below its area's quantile, and else 0.</summary>
    public SurveyBatch Indicators(SurveyBatch batch)
    {
        double Indicator(int value, int row)
        {
            double y = batch.Values[value][row];
            if (double.IsNaN(y))
                return double.NaN;
            return y <= Estimates[value][batch.Areas[row]] ? 1 : 0;
        }
        double[] Column(int value) => [.. Enumerable.Range(0, batch.Count).Select(row => Indicator(value, row))];
        return batch with { Values = [.. Enumerable.Range(0, Estimates.Length).Select(Column)] };
    }

    /// <summary>Each area's change in the quantile for a change in the share.</summary>
    /// <param name="indicators">The sums of <see cref="Indicators"/>.</param>
    public double[] Slopes(int value, IReadOnlyList<AreaSums> indicators) =>
        [
            .. indicators.Zip(_distributions[value], (area, distribution) =>
                distribution.Slope(area.Values[value].Estimate, area.Variance(value), area.DegreesOfFreedom(value))
            ),
        ];

    private static WeightedDistribution[] Distributions(IReadOnlyList<SurveyBatch> batches, int value, int areaCount)
    {
        var records = new List<(double Value, double Weight)>[areaCount];
        for (int area = 0; area < areaCount; area++)
            records[area] = [];
        foreach (SurveyBatch batch in batches)
        {
            for (int row = 0; row < batch.Count; row++)
            {
                if (!double.IsNaN(batch.Values[value][row]) && batch.Weights[row] != 0)
                    records[batch.Areas[row]].Add((batch.Values[value][row], batch.Weights[row]));
            }
        }
        return [.. records.Select(own => new WeightedDistribution(own))];
    }
}
