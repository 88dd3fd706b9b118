using System.Globalization;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// What each received row is compared with: a weighted sum of rows, which need not have been received.
/// </summary>
internal sealed class Baselines
{
    private const int NoBaseline = -1;

    private readonly SetCell[] _received;
    private readonly RowGroup[] _groups;

    private Baselines(SetCell[] received, Grouping grouping, RunContext context)
    {
        _received = received;
        _groups = RowGroup.OfDistinctAreas(received, grouping, context);
        Names = new string[received.Length];
        Rows = [.. received];
        SumOf = [.. received.Select(_ => NoBaseline)];
    }

    /// <summary>For each row received, what its baseline is called.</summary>
    public string[] Names { get; }

    /// <summary>The rows received, and then any others that the sums use.</summary>
    public List<SetCell> Rows { get; }

    public List<WeightedSum> Sums { get; } = [];

    /// <summary>For each row received, the index of its sum; negative if it has none.</summary>
    public int[] SumOf { get; }

    /// <summary>For a baseline that is one row: that row, or null if the row received has none.</summary>
    public SetCell? PartnerOf(int row) => SumOf[row] < 0 ? null : Rows[Sums[SumOf[row]].Members[0]];

    /// <summary>The weighted mean of the rows of the same group, indicator, period and cell.</summary>
    public static Baselines OfMean(SetCell[] rows, KeyColumns? groupColumns, string? weightColumn, RunContext context)
    {
        RowGroup.WarnOfEqualWeights(weightColumn, context);
        // A group that is one area holds several rows only if its cells stay together.
        var grouping = Grouping.Of(groupColumns, rows[0].Table);
        var baselines = new Baselines(rows, grouping with { SplitsCells = !grouping.IsByArea }, context);
        double[] weights = RowGroup.Weights(rows, weightColumn, context);
        foreach (RowGroup group in baselines._groups)
        {
            group.RequireNoOverlap(rows);
            Array.ForEach(group.Members, i => baselines.Names[i] = group.Labels is [] ? "Mean" : group.Label);
            RowGroup known = group with
            {
                Members = Array.FindAll(group.Members, i => !double.IsNaN(rows[i].Estimate)),
            };
            if (known.Members.Length > 0)
                baselines.Add(new WeightedSum(known.Members, known.Shares(rows, weights, weightColumn)), known.Members);
        }
        return baselines;
    }

    /// <summary>One area's row of the same indicator, period and cell.</summary>
    public static Baselines OfArea(SetCell[] rows, string area, RunContext context)
    {
        var baselines = new Baselines(rows, Grouping.ByCell, context);
        SetCell[] candidates = baselines.Candidates();
        string[] areas = [.. candidates.Select(row => row.Area).Distinct()];
        int match = KeyMatcher.Match([area], areas)[0];
        if (match < 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Reference {Wording.Quote(area)} is not an area of these fits. "
                    + $"Name one of {Wording.FirstFew(areas)}. To compare with a number, use -Value."
            );
        }
        Array.Fill(baselines.Names, areas[match]);
        baselines.Pair(candidates.Where(row => row.Area == areas[match]), row =>
            (row.Indicator, row.Subgroup, row.Moment)
        );
        return baselines;
    }

    /// <summary>The same area's row of the same indicator and cell, in one period.</summary>
    public static Baselines OfPeriod(SetCell[] rows, object period, RunContext context)
    {
        var baselines = new Baselines(rows, Grouping.ByCell, context);
        if (rows[0].Moment is null)
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-FromPeriod needs rows with periods. Fit them with Invoke-FayHerriot -Period."
            );

        static string Label(SetCell row) => row.Table.Periods!.Label(row.Row);
        string text = Convert.ToString(period, CultureInfo.InvariantCulture)!.Trim();
        bool IsWanted(SetCell row) =>
            Label(row).Equals(text, StringComparison.OrdinalIgnoreCase)
            || period.Equals(row.Table.Periods!.Value(row.Row));
        SetCell[] candidates = baselines.Candidates();
        int match = Array.FindIndex(candidates, IsWanted);
        if (match < 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-FromPeriod {Wording.Quote(text)} is not a period of these fits. "
                    + $"Name one of {Wording.FirstFew([.. candidates.Select(Label).Distinct()])}."
            );
        }
        Array.Fill(baselines.Names, Label(candidates[match]));
        baselines.Pair(candidates.Where(row => row.Moment == candidates[match].Moment), row =>
            (row.Indicator, row.Subgroup, row.Area)
        );
        return baselines;
    }

    /// <summary>
    /// The rows received, and after them every row of their sets, so that a filter need not keep the baseline.
    /// </summary>
    private SetCell[] Candidates() =>
        [.. _received.Concat(_received.Select(row => row.Set).Distinct().SelectMany(set => set.Rows)).Distinct()];

    /// <summary>Gives each row received the first of the baselines that has its key.</summary>
    private void Pair(IEnumerable<SetCell> baselines, Func<SetCell, (string, string?, string?)> key)
    {
        ILookup<(string, string?, string?), int> members = Enumerable
            .Range(0, _received.Length)
            .ToLookup(i => key(_received[i]));
        foreach (SetCell baseline in baselines.DistinctBy(key).Where(row => members.Contains(key(row))))
        {
            Rows.Add(baseline);
            Add(new WeightedSum([Rows.Count - 1], [1]), members[key(baseline)]);
        }
    }

    private void Add(WeightedSum sum, IEnumerable<int> rows)
    {
        foreach (int i in rows)
            SumOf[i] = Sums.Count;
        Sums.Add(sum);
    }
}
