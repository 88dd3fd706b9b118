using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Units;

/// <summary>
/// The fit scales the weights within areas, so it cannot see areas that were drawn by their outcome. An area's total
/// weight over its census size estimates one over its chance of being drawn. Under the model, that says nothing of its
/// residual.
/// </summary>
internal static class AreaSelection
{
    /// <summary>A warning needs a score this large, which chance gives once in a thousand fits.</summary>
    private const double LeastScore = 3.3;

    /// <summary>It also needs the weights to move the areas' mean residual by so many standard deviations.</summary>
    private const double LeastShift = 0.2;

    public static void Warn(MultilevelRun run, RunContext context)
    {
        if (run.Options is not { Weight: not null, Population: null })
            return;
        UnitDomains domains = run.Domains;
        double[] sizes = Totals(domains.Outline.Weights, domains.Table.AreaOf, domains.Areas.Length);
        int[] areaOf = Array.ConvertAll(run.Survey.AreaOf, sampled => domains.AreaOfSampled[sampled]);
        double[] weights = Totals(run.Survey.Sampling.Weights, areaOf, sizes.Length);
        int[] areas = Array.FindAll(domains.AreaOfSampled, area => sizes[area] > 0);

        double[] raising = Array.ConvertAll(areas, area => weights[area] / sizes[area]);
        double total = raising.Sum();
        double[] contrast = Array.ConvertAll(raising, factor => factor / total - 1.0 / areas.Length);
        double shift = Kernels.Dot(contrast, Array.ConvertAll(areas, run.Model.AreaResidual));
        if (Math.Abs(shift) <= Math.Max(LeastShift, LeastScore * Math.Sqrt(Kernels.Dot(contrast, contrast))))
            return;
        context.Warn(
            $"By its weights, the survey favoured areas with a {(shift < 0 ? "high" : "low")} "
                + $"{Wording.Quote(run.Survey.Name)}, beyond what the covariates explain. Areas with few records or "
                + "none are biased that way, which their errors do not show. Add what the weights depend on to the "
                + "formula, such as the strata, or benchmark to the rows of Get-DirectEstimate."
        );
    }

    private static double[] Totals(double[] values, int[] areaOf, int areas)
    {
        double[] totals = new double[areas];
        for (int i = 0; i < values.Length; i++)
            totals[areaOf[i]] += values[i];
        return totals;
    }
}
