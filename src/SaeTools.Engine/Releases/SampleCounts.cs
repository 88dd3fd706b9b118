using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Releases;

/// <summary>How many records, and how many cases, stand behind an estimate. What is unknown counts as none.</summary>
/// <param name="column">The column of sample sizes, if the user has named it.</param>
internal sealed class SampleCounts(string? column, RunContext context)
{
    private const string UsualColumn = "n";

    private readonly Dictionary<(EstimateOrigin, int), double[]> _records = [];
    private readonly Dictionary<(EstimateOrigin, int), int[]> _cases = [];
    private readonly HashSet<(EstimateOrigin, int)> _knownShares = [];

    public double Records(SetCell row)
    {
        if (row.Set.Origin is AggregateRun sums)
            return Members(sums, row).Sum(Records);
        if (!_records.TryGetValue(SeriesOf(row), out double[]? records))
            _records[SeriesOf(row)] = records = ReadRecords(row);
        return ZeroIfUnknown(records[row.Row]);
    }

    public double Cases(SetCell row)
    {
        if (row.Set.Origin is AggregateRun sums)
            return Members(sums, row).Sum(Cases);
        if (row.Set.Origin is UnitRun units)
        {
            if (!_cases.TryGetValue(SeriesOf(row), out int[]? cases))
                _cases[SeriesOf(row)] = cases = CasesAmongRecords(units, row);
            return cases[row.Row];
        }
        // A count that a survey estimated stands for more cases than its sample held, which the likelihood has.
        if (ResponseOf(row) is { Count: { } counts, Data: { } data })
            return Math.Round(ZeroIfUnknown(Math.Min(counts[row.Row], data.Value[row.Row])));
        if (_knownShares.Add(SeriesOf(row)))
            RequireShares(row);
        // A published share is rounded, so its product with the sample size is only nearly whole.
        return Math.Round(ZeroIfUnknown(row.Set.Direct[row.Cell]) / row.Set.Origin.Per * Records(row));
    }

    private static (EstimateOrigin, int) SeriesOf(SetCell row) =>
        (row.Set.Origin, row.Set.Layout.IndicatorOf(row.Cell));

    private static IEnumerable<SetCell> Members(AggregateRun sums, SetCell sum) =>
        sums.Sums[sum.Cell].Members.Select(member => sums.Rows[member]);

    private static double ZeroIfUnknown(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>A count of records comes before the fit's own sample size, which may be an effective one.</summary>
    private double[] ReadRecords(SetCell row)
    {
        AreaTable table = row.Table;
        double[]? Read(string name) => table.Table.Find(name) is null ? null : Named(table, name);
        if (column is not null)
            return Named(table, column);
        if (row.Set.Origin is UnitRun units)
            return Array.ConvertAll(units.Domains.RecordCounts, count => (double)count);
        return Read($"{row.Indicator}_{UsualColumn}")
            ?? ResponseOf(row)?.SampleSize
            ?? Read(UsualColumn)
            ?? throw new SaeException(
                ErrorId.ColumnNotFound,
                $"-MinimumSample and -MinimumCount need the sample sizes of {Wording.Quote(row.Indicator)}, and the "
                    + $"fit's input has no column {Wording.Quote($"{row.Indicator}_{UsualColumn}")} or "
                    + $"'{UsualColumn}'. Name their column with -SampleSize."
            );
    }

    /// <summary>Each row's poor records, or its 1s. With weights, its share would not tell their number.</summary>
    private static int[] CasesAmongRecords(UnitRun run, SetCell row)
    {
        SurveyUnits survey = run.Survey;
        Figure figure = survey.Figures[run.Layout.IndicatorOf(row.Cell)];
        bool isShareOfOnes = figure.Statistic == UnitStatistic.Mean && survey.Values.All(value => value is 0 or 1);
        if (!figure.HasLine && !isShareOfOnes)
            throw NoShare(row);
        double LineOf(int record) => double.MinNumber(survey.Lines[figure.Line], survey.OwnLines[record]);
        bool IsCase(int record) => isShareOfOnes ? survey.Values[record] == 1 : survey.Values[record] < LineOf(record);

        int[] cases = new int[run.Layout.Rows];
        foreach (int record in Enumerable.Range(0, survey.Values.Length).Where(IsCase))
        {
            if (run.Domains.RowOfRecord[record] is var own and not UnitDomains.NoRow)
                cases[own]++;
        }
        return cases;
    }

    private double[] Named(AreaTable table, string name)
    {
        context.Note($"Sample sizes: column {Wording.Quote(name)}.");
        return table.Numbers(name, context);
    }

    private static Response? ResponseOf(SetCell row) =>
        (row.Set.Origin as ModelRun)?.Indicators[row.Set.Layout.IndicatorOf(row.Cell)].Response;

    private static void RequireShares(SetCell row)
    {
        CellLayout layout = row.Set.Layout;
        bool IsNoShare(int cell) => row.Set.Direct[cell] / row.Set.Origin.Per is < 0 or > 1;
        if (layout.CellsOf(layout.IndicatorOf(row.Cell)).Any(IsNoShare))
            throw NoShare(row);
    }

    private static SaeException NoShare(SetCell row) =>
        new(
            ErrorId.InvalidArgument,
            $"-MinimumCount counts the cases behind a share or a rate, and {Wording.Quote(row.Indicator)} was not "
                + "fitted as one. Use -MinimumSample, or give -MinimumCount as a hashtable of the other indicators."
        );
}
