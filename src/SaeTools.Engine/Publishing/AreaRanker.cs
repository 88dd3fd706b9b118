using System.Runtime.CompilerServices;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Publishing;

/// <summary>An estimate's rank, from 1, and the interval that holds its true value's rank.</summary>
public sealed record RankInterval(int Rank, int Best, int Worst);

/// <summary>
/// Ranks with intervals. A replicate's errors, taken from the real estimates, give one plausible set of truths to rank.
/// </summary>
public static class AreaRanker
{
    /// <summary>The most ranks kept for the two tails together, which is 2 GB.</summary>
    private const long MostKept = 500_000_000;

    /// <returns>Each row's rank among those of its indicator, period and cell; null without an estimate.</returns>
    public static RankInterval?[] Run(
        SetCell[] received,
        bool isAscending,
        ReplicateOptions replicates,
        RunContext context
    )
    {
        context.WarnAreas(
            [.. received.Where(row => double.IsNaN(row.Estimate)).Select(row => row.Name).Distinct()],
            "without an estimate",
            "They get no rank, and the others are ranked without them."
        );
        int[][] leagues =
        [
            .. RowGroup
                .OfDistinctAreas(received, Grouping.ByCell, context)
                .Select(group => Array.FindAll(group.Members, i => !double.IsNaN(received[i].Estimate))),
        ];
        int[] order = [.. leagues.SelectMany(members => members)];
        SetCell[] rows = Array.ConvertAll(order, i => received[i]);
        var result = new RankInterval?[received.Length];
        if (rows.Length == 0)
            return result;

        var errors = new JointErrors(rows, "A rank's interval", replicates, context);
        int tail = TailLength(rows, replicates, context);
        var best = new LowestValues(rows.Length, tail);
        var negatedWorst = new LowestValues(rows.Length, tail);
        Leagues NewLeagues() => new(rows, [.. leagues.Select(members => members.Length)], isAscending);
        Replicator.Run(
            replicates,
            0,
            "Ranking",
            () => new Replicate(errors.CreateDraw(), NewLeagues(), best, negatedWorst),
            context
        );

        int[] ranks = NewLeagues().RankEstimates();
        for (int i = 0; i < rows.Length; i++)
            result[order[i]] = new RankInterval(
                ranks[i],
                Math.Min(ranks[i], best.Highest[i]),
                Math.Max(ranks[i], -negatedWorst.Highest[i])
            );
        return result;
    }

    /// <summary>The truth lies beyond the k-th of R draws with probability k/(R + 1).</summary>
    private static int TailLength(SetCell[] rows, ReplicateOptions replicates, RunContext context)
    {
        double outside = (1 - rows[0].Set.Style.Options.ConfidenceLevel) / 2;
        int tail = (int)(outside * (replicates.Replicates + 1));
        if (tail < 1)
        {
            context.Warn(
                $"{Wording.Count(replicates.Replicates, "replicate")} are too few for the ranks' confidence level, "
                    + "so their intervals are too short. "
                    + $"Use at least {Wording.Number((long)Math.Ceiling(1 / outside))}."
            );
        }
        if (2L * tail * rows.Length > MostKept)
            throw Limits.Exceeded("Ranking", (int)MostKept, "ranks in the intervals' tails", "Use fewer -Replicates.");
        return Math.Max(1, tail);
    }

    /// <summary>Ranks rows that stand league by league, each within its own.</summary>
    private sealed class Leagues(SetCell[] rows, int[] sizes, bool isAscending)
    {
        private readonly double _sign = isAscending ? 1 : -1;
        private readonly PlausibleTruths _truths = new(rows);
        private readonly double[] _signedTruth = new double[rows.Length];
        private readonly RankSorter[] _sorters = Array.ConvertAll(sizes, size => new RankSorter(size));
        private readonly int[] _ranks = new int[rows.Length];

        public int[] RankEstimates()
        {
            _truths.Estimate.CopyTo(_signedTruth);
            return RankTruths();
        }

        /// <returns>The ranks of the truths that these errors stand for, until the next call.</returns>
        public int[] Rank(double[] error)
        {
            _truths.Fill(error, _signedTruth);
            return RankTruths();
        }

        [MethodImpl(Kernels.Hot)]
        private int[] RankTruths()
        {
            for (int i = 0; i < _signedTruth.Length; i++)
                _signedTruth[i] *= _sign;
            int start = 0;
            for (int league = 0; league < sizes.Length; league++)
            {
                _sorters[league].Rank(_signedTruth.AsSpan(start, sizes[league]), _ranks.AsSpan(start, sizes[league]));
                start += sizes[league];
            }
            return _ranks;
        }
    }

    private sealed class Replicate(IErrorDraw draw, Leagues leagues, LowestValues best, LowestValues negatedWorst)
        : IReplicate
    {
        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            if (!draw.TryDraw(replicate))
                return false;
            int[] ranks = leagues.Rank(draw.WideError);
            lock (best)
                best.Offer(ranks, sign: 1);
            lock (negatedWorst)
                negatedWorst.Offer(ranks, sign: -1);
            return true;
        }
    }
}
