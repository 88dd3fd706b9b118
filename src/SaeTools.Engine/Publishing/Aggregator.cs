using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

public sealed record AggregateOptions(
    KeyColumns? Group,
    string? Weight,
    AggregateStatistic Statistic = AggregateStatistic.Mean
)
{
    /// <summary>The survey's own estimates of the groups; null to sum the areas' direct estimates.</summary>
    public Table? Direct { get; init; }
}

/// <summary>
/// Weighted means and totals over groups of areas, with errors that allow for the areas' correlation.
/// </summary>
public static class Aggregator
{
    private const string MseMethod = "BootstrapDirect";

    /// <returns>A row for each group, indicator and period that was received, in order of first appearance.</returns>
    public static SetCell[] Run(
        SetCell[] rows,
        AggregateOptions options,
        ReplicateOptions replicates,
        RunContext context
    )
    {
        Grouping grouping = Grouping.Of(options.Group, rows[0].Table).WithoutPeriod(rows[0].Table);
        RowGroup[] groups = RowGroup.OfDistinctAreas(rows, grouping, context);
        Array.ForEach(groups, group => group.RequireNoOverlap(rows));
        double[] weights = RowGroup.Weights(rows, options.Weight, context);
        if (options.Statistic == AggregateStatistic.Mean)
            RowGroup.WarnOfEqualWeights(options.Weight, context);
        else
            RequireTotals(rows);

        RowGroup[][] byRow =
        [
            .. groups.GroupBy(group => (group.Label, rows[group.Members[0]].Moment), (_, row) => row.ToArray()),
        ];
        GroupFigure[]? direct = options.Direct is { } table
            ? SurveyFigures(table, [.. byRow.SelectMany(row => row)], grouping, rows, context)
            : null;
        var errors = new JointErrors(rows, "The error of a sum", replicates, context);

        SetCell[] indicators = [.. rows.DistinctBy(row => row.Indicator, StringComparer.OrdinalIgnoreCase)];
        var layout = new CellLayout(byRow.Length, indicators.Length);
        WeightedSum[] sums = [.. Enumerable.Repeat(WeightedSum.Empty, layout.Cells)];
        List<int> emitted = [];
        for (int row = 0; row < byRow.Length; row++)
        {
            foreach (RowGroup group in byRow[row])
            {
                string name = rows[group.Members[0]].Indicator;
                int cell = layout.Cell(
                    Array.FindIndex(indicators, first => ColumnNames.Same(first.Indicator, name)),
                    row
                );
                double[] factors =
                    options.Statistic == AggregateStatistic.Mean
                        ? group.Shares(rows, weights, options.Weight)
                        : group.TotalFactors(rows, weights, options.Weight);
                sums[cell] = new WeightedSum(group.Members, factors);
                emitted.Add(cell);
            }
        }

        var origin = new AggregateRun
        {
            Rows = rows,
            Sums = sums,
            Indicators = indicators,
            Statistic = options.Statistic,
            Columns = (grouping.Columns is [string first, ..] ? first : null, options.Weight),
        };
        EstimateSet set = Publish(
            origin,
            GroupTable.Of(byRow, grouping, rows, options.Weight, weights),
            errors,
            replicates,
            context
        );
        foreach ((int cell, GroupFigure figure) in emitted.Zip(direct ?? []))
            (set.Direct[cell], set.DirectVariance[cell]) = figure;
        SetCell[] result = [.. emitted.Select(cell => new SetCell(set, cell))];
        SumWarnings.OfGaps(groups, rows, context);
        SumWarnings.OfNoError(result, context);
        SumWarnings.OfBias(result, context);
        return result;
    }

    private static void RequireTotals(SetCell[] rows)
    {
        if (rows.Where(row => !row.IsAdditive).Select(row => row.Indicator).FirstOrDefault() is { } name)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"{Wording.Quote(name)} has no total. Filter it out with Where-Object, or leave out -Statistic."
            );
        }
    }

    private static GroupFigure[] SurveyFigures(
        Table table,
        RowGroup[] groups,
        Grouping grouping,
        SetCell[] rows,
        RunContext context
    )
    {
        var survey = new GroupFigures(table, "-Direct", errorColumn: null, context);
        GroupFigure[] figures = survey.Match(groups, grouping, rows);
        if (!survey.HasPeriods && rows.DistinctBy(row => row.Moment).Skip(1).Any())
        {
            throw new SaeException(
                ErrorId.ColumnNotFound,
                $"-Direct has no periods. Give it a column {Wording.Quote(rows[0].Table.Periods!.Column.Name)}, "
                    + "or pipe in the rows of its one period."
            );
        }
        string[] without = [.. groups.Where((_, g) => double.IsNaN(figures[g].Value)).Select(g => g.Name).Distinct()];
        if (without.Length == 0)
            return figures;
        string lack = $"-Direct has no figure for {Wording.FirstFew(without)}";
        const string Mend = "Give each group a row, with its label in the column Area or in one named as in -Group.";
        if (Array.TrueForAll(figures, figure => double.IsNaN(figure.Value)))
            throw new SaeException(ErrorId.InvalidArgument, $"{lack}. {Mend}");
        context.Warn($"{lack}, so those sums have no direct estimate. {Mend}");
        return figures;
    }

    private static EstimateSet Publish(
        AggregateRun origin,
        AreaTable table,
        JointErrors errors,
        ReplicateOptions replicates,
        RunContext context
    )
    {
        double[] Sum(Func<SetCell, double> figure)
        {
            double[] figures = [.. origin.Rows.Select(figure)];
            return Array.ConvertAll(origin.Sums, sum => sum.Members.Length > 0 ? sum.Of(figures) : double.NaN);
        }

        var layout = new CellLayout(table.RowCount, origin.Names.Count);
        var style = new RowStyle(origin.Rows[0].Set.Style.Options with { Keep = [] }, table);
        var pooled = new PooledSums(origin.Rows, origin.Sums);
        double[] estimate = pooled.Estimates(Sum(row => row.Estimate));
        ErrorMoments moments = ErrorMoments.Of(
            () => errors.SumsOf(errors.CreateDraw(), origin.Sums, pooled),
            layout,
            Sum(row => Math.Abs(row.Estimate)),
            style.Quantile,
            replicates,
            context
        );
        ModelPublisher.LimitCrossTerms(moments.CrossTerms, moments.Mse, layout);
        var set = new EstimateSet
        {
            Input = table,
            Origin = origin,
            Style = style,
            Transform = origin.Rows[0].Set.Transform,
            Estimate = estimate,
            Mse = moments.Mse,
            CrossTerms = moments.CrossTerms,
            ExpectedSquaredError = moments.IntervalVariance,
            MseMethod = Array.ConvertAll(estimate, value => double.IsNaN(value) ? null : MseMethod),
            Direct = Array.ConvertAll(origin.Sums, sum => Direct(sum, origin.Rows).Value),
            DirectVariance = Array.ConvertAll(origin.Sums, sum => Direct(sum, origin.Rows).Variance),
            Synthetic = Sum(row => row.Set.Synthetic[row.Cell]),
            Shrinkage = Array.ConvertAll(estimate, _ => double.NaN),
            Source = Array.ConvertAll(origin.Sums, sum => SourceOf(sum, origin.Rows)),
        };
        foreach (int cell in pooled.Places)
            set.Direct[cell] = set.DirectVariance[cell] = set.Synthetic[cell] = double.NaN;
        return SumIntervals.Attach(set, origin);
    }

    /// <summary>Σwy and Σw²ψ, for areas that were sampled independently. One without weight needs neither.</summary>
    private static GroupFigure Direct(WeightedSum sum, SetCell[] rows)
    {
        double value = 0;
        double variance = 0;
        foreach ((int i, double weight) in sum.Members.Zip(sum.Weights).Where(member => member.Second != 0))
        {
            (EstimateSet set, int cell) = rows[i];
            value += weight * set.Direct[cell];
            variance += weight * weight * set.DirectVariance[cell];
        }
        return sum.Members.Length > 0 && !double.IsNaN(value) ? new GroupFigure(value, variance) : GroupFigure.None;
    }

    /// <summary>That of the best informed member, unless one has no estimate.</summary>
    private static EstimateSource SourceOf(WeightedSum sum, SetCell[] rows)
    {
        EstimateSource[] sources = Array.ConvertAll(sum.Members, i => rows[i].Set.Source[rows[i].Cell]);
        return sources.Length == 0 || sources.Contains(EstimateSource.None) ? EstimateSource.None : sources.Max();
    }
}
