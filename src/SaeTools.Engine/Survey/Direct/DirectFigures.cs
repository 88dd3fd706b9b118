using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Survey;

/// <summary>
/// Turns each record's value into the variable whose mean gives a figure its variance: the record's own gap, say, or
/// its influence on the Gini coefficient. For a quantile, it is whether the record lies at or below it.
/// </summary>
internal sealed class DirectFigures
{
    private readonly SurveyMeasure[] _measures;

    /// <summary>Each measure's poverty line; NaN for none, or for a column of lines.</summary>
    private readonly double[] _lines;

    /// <summary>By measure, then by area; empty for a mean over units.</summary>
    private readonly WeightedDistribution[][] _distributions;

    /// <summary>By measure, then by area; null for any other figure.</summary>
    private readonly double[]?[] _quantiles;

    /// <param name="held">All records, if <see cref="Estimand.NeedsAllRecords"/>; otherwise none.</param>
    public DirectFigures(IReadOnlyList<SurveyBatch> held, SurveyReader survey, Estimand estimand, RunContext context)
    {
        _measures = survey.Measures;
        Dictionary<string, double[]> linesOfColumn = [];
        Dictionary<string, WeightedDistribution[]> distributionsOfColumn = [];
        _lines = new double[_measures.Length];
        _distributions = new WeightedDistribution[_measures.Length][];
        _quantiles = new double[_measures.Length][];
        for (int k = 0; k < _measures.Length; k++)
        {
            (string column, Figure figure, _) = _measures[k];
            if (figure.HasLine && !linesOfColumn.ContainsKey(column))
                linesOfColumn[column] = estimand.Figures!.LinesAt(Median(held, k), context);
            if (!figure.IsAdditive && !distributionsOfColumn.ContainsKey(column))
                distributionsOfColumn[column] = Distributions(held, k, survey.AreaNames.Length);

            _lines[k] = figure.HasLine ? linesOfColumn[column][figure.Line] : double.NaN;
            _distributions[k] = figure.IsAdditive ? [] : distributionsOfColumn[column];
            if (figure.Statistic == UnitStatistic.Quantile)
                _quantiles[k] = Array.ConvertAll(_distributions[k], area => area.Quantile(figure.Share));
        }
    }

    /// <summary>Each area's estimate, where that is not the mean of the variable; otherwise null.</summary>
    public double[]? Quantiles(int measure) => _quantiles[measure];

    /// <summary>The batch with the variables in place of its values.</summary>
    public SurveyBatch Variables(SurveyBatch batch)
    {
        double[] ColumnOf(SurveyMeasure measure, int k) =>
            measure.Figure.Statistic == UnitStatistic.Mean
                ? batch.Values[k]
                : [.. Enumerable.Range(0, batch.Count).Select(row => Variable(k, batch, row))];
        return batch with { Values = [.. _measures.Select(ColumnOf)] };
    }

    /// <summary>Each area's change in the estimate for a change in the variable's mean.</summary>
    /// <param name="areas">The sums of <see cref="Variables"/>.</param>
    public double[] Slopes(int measure, IReadOnlyList<AreaSums> areas)
    {
        double Slope(AreaSums area, WeightedDistribution values) =>
            values.Slope(area.Values[measure].Estimate, area.Variance(measure), area.DegreesOfFreedom(measure));
        return _quantiles[measure] is null
            ? [.. areas.Select(_ => 1.0)]
            : [.. areas.Zip(_distributions[measure], Slope)];
    }

    private double Variable(int k, SurveyBatch batch, int row)
    {
        double y = batch.Values[k][row];
        int area = batch.Areas[row];
        if (double.IsNaN(y))
            return double.NaN;
        return _measures[k].Figure.Statistic switch
        {
            UnitStatistic.Quantile => y <= _quantiles[k]![area] ? 1 : 0,
            UnitStatistic.Gini => _distributions[k][area].GiniTerm(y),
            UnitStatistic statistic => Welfare.Of(y, batch.Lines?[row] ?? _lines[k])[statistic],
        };
    }

    /// <summary>Of the whole survey.</summary>
    private static double Median(IReadOnlyList<SurveyBatch> batches, int k) =>
        new WeightedDistribution([.. Records(batches, k).Select(record => record.Weighted)]).Quantile(0.5);

    private static WeightedDistribution[] Distributions(IReadOnlyList<SurveyBatch> batches, int k, int areaCount)
    {
        var byArea = Records(batches, k).ToLookup(record => record.Area, record => record.Weighted);
        return [.. Enumerable.Range(0, areaCount).Select(area => new WeightedDistribution([.. byArea[area]]))];
    }

    private static IEnumerable<(int Area, (double Value, double Weight) Weighted)> Records(
        IReadOnlyList<SurveyBatch> batches,
        int k
    ) =>
        from batch in batches
        from row in Enumerable.Range(0, batch.Count)
        where !double.IsNaN(batch.Values[k][row]) && batch.Weights[row] != 0
        select (batch.Areas[row], (batch.Values[k][row], batch.Weights[row]));
}
