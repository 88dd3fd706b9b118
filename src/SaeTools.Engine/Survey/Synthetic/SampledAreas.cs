using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>A survey's records and direct estimates, set beside the population's table of areas.</summary>
internal sealed class SampledAreas
{
    /// <param name="population">Null for the sampled areas alone.</param>
    public SampledAreas(Table records, Table? population, string value, SurveyDesign design, RunContext context)
    {
        Units = AreaTable.OfUnits(records, design.Area);
        var estimator = new DirectEstimator([value], design);
        Records = estimator.Add(Units, context);
        Estimates = estimator.Close(context);

        string[] names = Estimates.Survey.AreaNames;
        KeyColumns key = population is null ? new KeyColumns([ColumnNames.Area]) : Units.KeyColumns;
        population ??= new Table([Column.Of(ColumnNames.Area, names)], names.Length);
        (Areas, RowOfSampled) = PopulationMeans.AllAreas(population, key, names, context);

        DirectValue own = Estimates.Values[0];
        Direct = ByRow(area => own.Estimates[area]);
        Variance = ByRow(area => own.Variances[area]);
        RoundOff.Clear(Variance);
        WeightSums = ByRow(area => own.Sums[area].Weight);
        IsCountedInFull = Array.ConvertAll(ByRow(area => Estimates.Areas[area].Design.UnsampledShare(0)), share =>
            share == 0
        );

        // An interval is the only use of the effective sizes here, and it needs no word about a column.
        double[] sizes = EffectiveSizes.Of(Estimates.Areas, 0, Estimates.Survey, context.WithOwnNotices());
        double[] spread = ByRow(area => own.Sums[area].SimpleRandomVariance * own.Sums[area].WeightedRecords);
        Evidence = new SurveyEvidence(Direct, Variance, spread, ByRow(area => sizes[area]));
    }

    public AreaTable Units { get; }

    public SurveyBatch Records { get; }

    public DirectEstimates Estimates { get; }

    /// <summary>
    /// The population's areas, then the sampled ones that it lacks. All vectors below follow its rows.
    /// </summary>
    public AreaTable Areas { get; }

    /// <summary>Each sampled area's row, by its number in the survey.</summary>
    public int[] RowOfSampled { get; }

    public double[] Direct { get; }

    public double[] Variance { get; }

    public double[] WeightSums { get; }

    /// <summary>Whether all the area's strata were taken whole, which makes its direct estimate exact.</summary>
    public bool[] IsCountedInFull { get; }

    public SurveyEvidence Evidence { get; }

    /// <summary>NaN for an area without a sample.</summary>
    public double[] ByRow(Func<int, double> ofSampled)
    {
        double[] values = [.. Areas.Areas.Select(_ => double.NaN)];
        for (int area = 0; area < RowOfSampled.Length; area++)
            values[RowOfSampled[area]] = ofSampled(area);
        return values;
    }
}
