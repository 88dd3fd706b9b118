using System.Runtime.CompilerServices;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>What to compare with: at most one of an area, a number and a period, or else its group's mean.</summary>
public sealed record ComparisonOptions(
    string? Reference = null,
    double? Value = null,
    object? FromPeriod = null,
    string? Weight = null,
    KeyColumns? Group = null
);

/// <summary>Differences between estimates, with errors that allow for what the two sides share.</summary>
public static class AreaComparer
{
    /// <returns>A comparison for each row.</returns>
    public static Comparison[] Run(
        SetCell[] rows,
        ComparisonOptions options,
        ReplicateOptions replicates,
        RunContext context
    )
    {
        Baselines? baselines = options switch
        {
            { Value: not null } => null,
            { Reference: { } area } => Baselines.OfArea(rows, area, context),
            { FromPeriod: { } period } => Baselines.OfPeriod(rows, period, context),
            _ => Baselines.OfMean(rows, options.Group, options.Weight, context),
        };
        Comparison[] comparisons = baselines is null
            ? Array.ConvertAll(rows, row => Comparison.WithValue(row, options.Value!.Value))
            : Against(baselines, replicates, context);
        int[] open = [.. Enumerable.Range(0, rows.Length).Where(i => comparisons[i].Verdict is null)];
        string[] against = [.. open.Select(i => comparisons[i].Against).Distinct()];
        context.WarnAreas(
            [.. open.Select(i => rows[i].Name).Distinct()],
            $"that cannot be compared with {Wording.FirstFew(against)}",
            "One side has no estimate, or no error, so they get no verdict."
        );
        if (options.FromPeriod is not null && baselines is not null)
        {
            foreach (int i in UnlikeChanges.Find(rows, baselines, context))
                comparisons[i] = comparisons[i].WithoutVerdict();
        }
        return comparisons;
    }

    private static Comparison[] Against(Baselines baselines, ReplicateOptions replicates, RunContext context)
    {
        double[] estimate = [.. baselines.Rows.Select(row => row.Estimate)];
        var pooled = new PooledSums(baselines.Rows, baselines.Sums);
        double[] sums = pooled.Estimates([.. baselines.Sums.Select(sum => sum.Of(estimate))]);
        double[] baseline = Array.ConvertAll(baselines.SumOf, sum => sum < 0 ? double.NaN : sums[sum]);
        double[] sizes = [.. baseline.Select((value, i) => Math.Abs(estimate[i]) + Math.Abs(value))];

        var errors = new JointErrors(baselines.Rows, "The error of a difference", replicates, context);
        double Quantile(int i) => baselines.Rows[i].Set.Style.Quantile;
        IErrorDraw Differences(IErrorDraw rows) =>
            new DifferenceErrors(rows, errors.SumsOf(rows, [.. baselines.Sums], pooled), baselines);
        ErrorMoments moments = ErrorMoments.Of(
            () => Differences(errors.CreateDraw()),
            new CellLayout(baseline.Length),
            sizes,
            Quantile(0),
            replicates,
            context
        );
        Comparison Compare(double value, int i) =>
            Comparison.OfNormal(
                baselines.Names[i],
                estimate[i] - value,
                moments.Mse[i],
                moments.IntervalVariance[i],
                Quantile(i)
            );
        return [.. baseline.Select(Compare)];
    }

    /// <summary>Each row's error less its baseline's.</summary>
    private sealed class DifferenceErrors(IErrorDraw rows, IErrorDraw sums, Baselines baselines) : IErrorDraw
    {
        public double[] Error { get; } = new double[baselines.SumOf.Length];

        public double[] WideError { get; } = new double[baselines.SumOf.Length];

        public bool TryDraw(int replicate)
        {
            if (!sums.TryDraw(replicate))
                return false;
            Subtract(rows.Error, sums.Error, Error);
            Subtract(rows.WideError, sums.WideError, WideError);
            return true;
        }

        [MethodImpl(Kernels.Hot)]
        private void Subtract(double[] own, double[] ofSums, double[] difference)
        {
            int[] sumOf = baselines.SumOf;
            for (int i = 0; i < sumOf.Length; i++)
                difference[i] = sumOf[i] < 0 ? 0 : own[i] - ofSums[sumOf[i]];
        }
    }
}
