using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Resampling;

public enum BootstrapMethod
{
    Direct,
    TermToTerm,
    BiasCorrected,
}

/// <summary>The parametric bootstrap MSE, for any model. Estimates never change.</summary>
public static class Bootstrap
{
    /// <summary>An MSE below this share of the interval variance is warned of.</summary>
    private const double FarLess = 0.5;

    /// <summary>With few replicates, up to this share of the cells can fall that low by chance.</summary>
    private const double NoiseShare = 0.1;

    /// <param name="asked">Null for BiasCorrected where it applies.</param>
    public static EstimateSet Run(EstimateSet set, BootstrapMethod? asked, ReplicateOptions options, RunContext context)
    {
        ModelRun run = set.RequireRepeatable("The bootstrap");
        BootstrapMethod method = ChooseMethod(set, asked, context);
        double[] means = Replicator.Run(
            options,
            BootstrapSums.Length(set.Layout, withG1: method == BootstrapMethod.BiasCorrected),
            "Bootstrapping the MSE",
            () => method == BootstrapMethod.Direct ? new DirectReplicate(set, run) : new TermToTermReplicate(run.Fit),
            context
        );

        var mean = new BootstrapSums(means, set.Layout);
        Prediction fit = run.Fit.Prediction;
        double[] mse = new double[set.Layout.Cells];
        var methods = new BootstrapMethod[set.Layout.Cells];
        for (int cell = 0; cell < mse.Length; cell++)
        {
            methods[cell] = method;
            mse[cell] = Combine(method, fit.G1, mean.SquaredError, mean.G1, cell);
            if (method == BootstrapMethod.BiasCorrected && !(mse[cell] > 0))
            {
                // The correction overshot.
                methods[cell] = BootstrapMethod.TermToTerm;
                mse[cell] = Combine(methods[cell], fit.G1, mean.SquaredError, mean.G1, cell);
            }
            mse[cell] = Checked(set, cell, mse[cell]);
        }

        double[] crossTerms = new double[set.CrossTerms.Length];
        for (int row = 0; row < crossTerms.Length; row++)
        {
            BootstrapMethod first = methods[set.Layout.Cell(0, row)];
            BootstrapMethod second = methods[set.Layout.Cell(1, row)];
            BootstrapMethod shared = first == second ? first : BootstrapMethod.TermToTerm;
            crossTerms[row] = Combine(shared, fit.CrossG1, mean.CrossError, mean.CrossG1, row);
        }
        ModelPublisher.LimitCrossTerms(crossTerms, mse, set.Layout);

        string?[] labels = [.. methods.Select((used, cell) => double.IsNaN(mse[cell]) ? null : Label(used))];
        EstimateSet result = set with
        {
            Mse = mse,
            CrossTerms = crossTerms,
            MseMethod = labels,
            ExpectedSquaredError = MovedIntervals.ExpectedSquaredError(set),
        };
        WarnOfUnderstatement(result, context);
        return result;
    }

    /// <summary>
    /// Replicates are drawn at the fitted variances, so they know nothing of larger ones that the data allow.
    /// </summary>
    private static void WarnOfUnderstatement(EstimateSet set, RunContext context)
    {
        int[] understated =
        [
            .. Enumerable.Range(0, set.Mse.Length).Where(cell => set.Mse[cell] < FarLess * set.IntervalVariance(cell)),
        ];
        if (understated.Length <= NoiseShare * set.Mse.Length)
            return;
        context.WarnAreas(
            [.. understated.Select(set.Layout.RowOf).Distinct().Select(set.Input.RowName)],
            "where the bootstrap's Mse understates the error, by half or more",
            "It takes the fitted variances for the true ones. "
                + "Lower, Upper and Reliability allow for that: publish those."
        );
    }

    private static BootstrapMethod ChooseMethod(EstimateSet set, BootstrapMethod? asked, RunContext context)
    {
        // G₁ belongs to the model's own predictor on its own scale.
        bool hasG1 = set.Scale is null && set.Adjustments.Count == 0;
        if (hasG1)
            return asked ?? BootstrapMethod.BiasCorrected;
        if (asked is not (null or BootstrapMethod.Direct))
            context.Warn($"-Method {asked} does not apply to transformed or benchmarked estimates, so Direct is used.");
        return BootstrapMethod.Direct;
    }

    /// <summary>One MSE or cross term, from the fit's G₁ and the replicates' mean error product and mean G₁.</summary>
    private static double Combine(
        BootstrapMethod method,
        ReadOnlySpan<double> g1,
        ReadOnlySpan<double> meanProduct,
        ReadOnlySpan<double> meanG1,
        int i
    ) =>
        method switch
        {
            BootstrapMethod.Direct => meanProduct[i],
            BootstrapMethod.TermToTerm => g1[i] + meanProduct[i],
            _ => g1[i] + meanProduct[i] + (g1[i] - meanG1[i]),
        };

    private static double Checked(EstimateSet set, int cell, double mse)
    {
        if (set.Source[cell] == EstimateSource.None)
            return double.NaN;
        if (!double.IsFinite(mse))
        {
            throw new SaeException(
                ErrorId.NotConverged,
                $"The bootstrap gives no finite MSE for area {Wording.Quote(set.Area(cell))}. "
                    + "Check its covariates and the benchmark's targets."
            );
        }
        bool isExact = set.Origin.IsExact(cell);
        // G₁ is a difference, so rounding can take an MSE of 0 below it.
        return isExact ? 0 : Math.Max(0, mse);
    }

    private static string Label(BootstrapMethod method) =>
        method switch
        {
            BootstrapMethod.Direct => "BootstrapDirect",
            BootstrapMethod.TermToTerm => "BootstrapTermToTerm",
            _ => "BootstrapBiasCorrected",
        };
}
