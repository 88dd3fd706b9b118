using SaeTools.Engine.Estimation;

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
    /// <param name="asked">Null for BiasCorrected where it applies.</param>
    public static EstimateSet Run(EstimateSet set, BootstrapMethod? asked, ReplicateOptions options, RunContext context)
    {
        ModelRun run = set.RequireModel("The bootstrap");
        // G₁ belongs to the model's own predictor on its own scale.
        bool needsDirect = set.Scale is not null || set.Adjustments.Count > 0;
        if (needsDirect && asked is not (null or BootstrapMethod.Direct))
            context.Warn($"-Method {asked} does not apply to transformed or benchmarked estimates, so Direct is used.");
        BootstrapMethod method = needsDirect ? BootstrapMethod.Direct : asked ?? BootstrapMethod.BiasCorrected;

        int cells = set.Estimate.Length,
            terms = set.Mse.Length;
        double[] means = Replicator.Run(
            options,
            method == BootstrapMethod.BiasCorrected ? 2 * terms : terms,
            "Bootstrapping the MSE",
            () => new BootstrapReplicate(run.Fit, method, needsDirect ? new PublishingStep(set, run) : null),
            context
        );

        double[] g1 = run.Fit.Prediction.G1,
            mse = new double[terms];
        string?[] labels = new string?[cells];
        string label = $"Bootstrap{method}",
            fallback = $"Bootstrap{BootstrapMethod.TermToTerm}";
        for (int i = 0; i < terms; i++)
        {
            mse[i] = method == BootstrapMethod.Direct ? means[i] : g1[i] + means[i];
            bool isCorrected =
                method == BootstrapMethod.BiasCorrected
                && (
                    i < cells
                        ? mse[i] + g1[i] - means[terms + i] > 0
                        : labels[i - cells] == label && labels[i - cells + set.AreaCount] == label
                );
            mse[i] += isCorrected ? g1[i] - means[terms + i] : 0;
            if (i >= cells)
                continue;
            labels[i] = isCorrected || method != BootstrapMethod.BiasCorrected ? label : fallback;
            if (set.Source[i] == EstimateSource.None)
                (mse[i], labels[i]) = (double.NaN, null);
            else if (!double.IsFinite(mse[i]))
                throw new SaeException(
                    ErrorId.NotConverged,
                    $"The bootstrap gives no finite MSE for area {Wording.Quote(set.Area(i))}. Check its covariates and the benchmark's targets."
                );
            // G₁ is a difference, so rounding can take an MSE of 0 below it.
            else if (
                mse[i] < 0
                || (set.Adjustments.Count == 0 && run.Indicators[i / set.AreaCount].IsExact(i % set.AreaCount))
            )
                mse[i] = 0;
        }
        ModelPublisher.LimitCrossMse(mse, cells);
        return set with { Mse = mse, MseMethod = labels };
    }
}
