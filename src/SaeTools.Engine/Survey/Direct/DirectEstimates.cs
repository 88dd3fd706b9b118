using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>A whole survey's direct estimates: what is doubtful in them, and their table.</summary>
internal sealed class DirectEstimates
{
    private readonly Estimand _estimand;

    public DirectEstimates(SurveyReader survey, Estimand estimand, IReadOnlyList<AreaSums> areas, DirectFigures figures)
    {
        _estimand = estimand;
        Survey = survey;
        Areas = areas;
        Values = [.. survey.Values.Select((_, k) => new DirectValue(survey, areas, k, figures))];
    }

    public SurveyReader Survey { get; }

    public IReadOnlyList<AreaSums> Areas { get; }

    public DirectValue[] Values { get; }

    public void Warn(RunContext context)
    {
        if (_estimand.IsTotal && Survey.Weights.AverageAboutOne)
            context.Warn(
                $"The weights in {Wording.Quote(Survey.Design.Weight)} average about 1 or less, so the totals are "
                    + "those of the sample, not of the population. Scale the weights to sum to the population."
            );
        context.WarnAreas(
            AreasWhere(area => Areas[area].HasUnusableWeights),
            "with weights that are below 1 or normalised",
            "The variance from weights alone needs weights that count the population, so they get none. "
                + "Scale the weights to sum to the population, or give -Stratum or -Cluster (a record's id will do)."
        );
        if (Survey.Design.Subpopulation is not null)
            context.WarnAreas(
                AreasWhere(area => Array.TrueForAll(Areas[area].Values, sums => sums.Records == 0)),
                "without a value in the subpopulation",
                "They keep their rows, with no direct estimate."
            );
        for (int k = 0; k < Values.Length; k++)
            WarnOfValue(k, context);
    }

    /// <summary>One record for each area, in order of first appearance.</summary>
    public Table ToTable(RunContext context)
    {
        HashSet<string> taken = ColumnNames.NewSet();
        List<Column> columns = [];
        void Add(string name, Func<int, object?> cell) =>
            columns.Add(Column.Of(ColumnNames.Claim(name, taken), Enumerable.Range(0, Areas.Count).Select(cell)));

        Add(ColumnNames.Area, area => Survey.AreaNames[area]);
        foreach (DirectValue value in Values)
        {
            Add(value.Name, area => value.Estimates[area]);
            Add(value.Name + "_var", area => value.Variances[area]);
            Add(value.Name + "_cv", area => value.Cv(area));
            Add(value.Name + "_n", area => value.Sums[area].Records);
        }
        for (int k = 0; k < Values.Length; k++)
        {
            DirectValue first = Values[k];
            foreach (DirectValue second in Values.Skip(k + 1))
                Add($"{first.Name}_{second.Name}_cov", area => first.Covariance(second, area));
        }
        for (int k = 0; k < Values.Length; k++)
        {
            DirectValue value = Values[k];
            double[] sizes = EffectiveSizes.Of(Areas, k, Survey, context);
            Add(value.Name + "_deff", area => value.DesignEffect(area));
            Add(value.Name + "_neff", area => sizes[area]);
        }
        return new Table(columns, Areas.Count);
    }

    private void WarnOfValue(int k, RunContext context)
    {
        DirectValue value = Values[k];
        ValueSums[] sums = value.Sums;
        string name = Wording.Quote(value.Name);
        const string NoEstimate = "They get no direct estimate.";
        context.WarnAreas(
            AreasWhere(area => sums[area].Records > 0 && sums[area].Weight == 0),
            $"whose weights for {name} sum to 0",
            NoEstimate
        );
        context.WarnAreas(
            AreasWhere(area => sums[area].Weight < 0),
            $"whose weights for {name} sum to less than 0",
            NoEstimate
        );
        context.WarnAreas(
            AreasWhere(area => sums[area].Weight > 0 && !sums[area].HasEstimate),
            $"where the total of {Wording.Quote(_estimand.Denominator)} is 0",
            $"They get no ratio for {name}."
        );
        context.WarnAreas(
            AreasWhere(area => Areas[area].HasSingleUnit(k)),
            $"with {name} from a single {(Survey.Design.MayBeClustered ? "cluster" : "record")}",
            "They get no variance; Add-SmoothedVariance can supply one."
        );
        context.WarnAreas(
            AreasWhere(area =>
                value.Variances[area] > 0 && Areas[area].Design.EmptyReplicates(sums[area].Variable) > 0
            ),
            $"where some replicates give {name} no weight",
            "Those replicates add nothing, so the variance is too small; Add-SmoothedVariance can replace it."
        );
        UnitStatistic statistic = Survey.Measures[k].Figure.Statistic;
        if (statistic == UnitStatistic.Gini)
            context.WarnAreas(
                AreasWhere(area => sums[area].Records == 0),
                $"without a positive mean of {Wording.Quote(Survey.Measures[k].Column)}",
                "They get no Gini coefficient."
            );
        if (statistic == UnitStatistic.Quantile)
            context.WarnAreas(
                AreasWhere(area => value.Variances[area] == 0 && Areas[area].Design.UnsampledShare(k) > 0),
                $"where the quantile of {name} lies among equal values, or is the largest",
                "Its variance comes out as 0, which does not make it exact."
            );
    }

    private string[] AreasWhere(Func<int, bool> test) => [.. Survey.AreaNames.Where((_, area) => test(area))];
}
