using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Amounts that can be 0, such as a poverty gap or a survey's total. Each is taken as a Poisson count over the exposure
/// that gives it its variance.
/// </summary>
internal sealed class SparseAmountReader(AreaTable table, string column, ModelOptions options, RunContext context)
    : FamilyReader(table, column, options, context)
{
    protected override Response Read()
    {
        double[] amounts = ValuesOrBounds;
        Table.RequireNoNegative(Name, Values, "is negative. Correct the cell, or use -Family Normal");
        SamplingVariances variances = SamplingVariances.Read(Table, Name, amounts, 0, Options, Context)
            ?? throw new SaeException(
                ErrorId.NoUncertainty,
                $"-Family Poisson needs the -Exposure of {Wording.Quote(Name)}, or its -Variance or -StandardError."
            );
        var response = new Response(Name, amounts, variances.Values, [], [])
        {
            ZeroIsExact = variances.ZeroIsExact(Options),
        };

        double[]? guide = SampleSizeColumns.Any(Table, Name, Options, Context)
            ?? (Options.Size is { } size ? Table.Numbers(size, Context) : null);
        double[] smoothed = Exposures(amounts, variances.Values, guide);
        Context.Note($"The variances of {Wording.Quote(Name)} are smoothed as a multiple of its true value.");
        Context.WarnAreas(
            Table.AreasWhere(row => !double.IsNaN(Values[row]) && double.IsNaN(variances.Values[row])),
            $"with a value of {Wording.Quote(Name)} but no variance",
            "They are predicted from the model alone."
        );

        double[] exposures = WithExactSizes(
            response,
            [.. smoothed.Zip(variances.Values, (n, v) => double.IsNaN(v) ? 0 : n)]
        );
        double[] cases = [.. amounts.Zip(exposures, (amount, exposure) => amount * exposure)];
        return WithData(response, cases, exposures, Bounds.Map((row, bound) => bound * exposures[row]).OfCounts(null));
    }

    /// <summary>
    /// An amount over its variance, as a power of the size. An area's own ratio is of no use: one tiny record would
    /// make it huge.
    /// </summary>
    private double[] Exposures(double[] amounts, double[] variances, double[]? sizes)
    {
        // 1/CV² is about the number of cases behind an amount.
        double Weight(double amount, double variance) =>
            amount > 0 && variance > 0 ? amount * amount / (amount * amount + variance) : 0;
        double[] weights = [.. amounts.Zip(variances, Weight)];
        int[] informative = [.. Rows.Where(row => weights[row] > 0)];
        if (informative.Length == 0)
            return weights;
        double[] logRatios = [.. amounts.Zip(variances, (amount, variance) => Math.Log(amount / variance))];
        double[] relative = Array.ConvertAll(LogLine.Fit(logRatios, weights, sizes), Math.Exp);
        double level = informative.Sum(row => amounts[row]) / informative.Sum(row => variances[row] * relative[row]);
        return Array.ConvertAll(relative, value => level * value);
    }
}
