using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Diagnostics;

/// <summary>What a fit warns of by itself, as checks. Here they warn at the checks' level, and so sooner.</summary>
internal static class MisfitChecks
{
    private const string OfCorrelation = "SamplingCorrelation";
    private const string TooSmall = "It is more than chance, but too small to harm the areas' estimates.";

    public static IEnumerable<CheckResult> Of(EstimateSet set, ModelRun run, int index)
    {
        string indicator = run.Names[index];
        foreach (Misfit misfit in Misfit.Of(set, run, index))
            yield return Result(indicator, misfit);
        if (run.Names.Count > 1)
            yield return Correlation(indicator, run.Problem!.UnknownCorrelations);
    }

    private static CheckResult Result(string indicator, Misfit misfit)
    {
        if (misfit.Obstacle is not null)
            return new CheckResult(indicator, misfit.Name, double.NaN, double.NaN, CheckStatus.Info, misfit.Obstacle);
        double effect = misfit.Shifts().Where(double.IsFinite).RootMeanSquare();
        var finding = new Finding(misfit.Statistic, misfit.PValue, effect, misfit.Problem, misfit.Step)
        {
            IsCause = misfit is PeriodShock,
        };
        CheckResult result = finding.AsResult(indicator, misfit.Name);
        return result.Status == CheckStatus.Warn && !misfit.Matters
            ? finding.AsResult(indicator, misfit.Name, warns: false) with
            {
                Advice = TooSmall,
            }
            : result;
    }

    /// <summary>The data can hardly tell this correlation from that of the area effects, so it is not tested.</summary>
    private static CheckResult Correlation(string indicator, IReadOnlyList<(string First, string Second)> unknown)
    {
        (string First, string Second)[] own =
        [
            .. unknown.Where(pair => indicator == pair.First || indicator == pair.Second),
        ];
        var finding = new Finding(
            own.Length,
            double.NaN,
            double.NaN,
            SamplingCorrelationReader.Unknown(own),
            SamplingCorrelationReader.Mend
        );
        return finding.AsResult(indicator, OfCorrelation, warns: own.Length > 0);
    }
}
