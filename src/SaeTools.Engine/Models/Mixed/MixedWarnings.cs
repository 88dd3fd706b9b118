using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Tells the user where a fit with groups, neighbours or periods ended on a bound, or rests on little.
/// </summary>
internal static class MixedWarnings
{
    public static void Warn(MixedFit fit, FitSubject subject, RunContext context)
    {
        ParameterLayout parameters = fit.Structure.Parameters;
        string Terms(IEnumerable<int> chosen) => string.Join(" and ", chosen.Select(k => parameters[k].Term));
        string of = $"of {subject.Name}";

        int[] variances = [.. fit.Reported.Where(k => !parameters[k].IsCorrelation)];
        int[] zeros = [.. variances.Where(k => fit.Point[k] == 0)];
        if (zeros.Length > 0)
        {
            string consequence =
                zeros.Length == variances.Length
                    ? ", so every estimate is the regression's alone. Check the sampling variances."
                    : ", so the estimates rest on the model's other effects.";
            subject.WarnOfZeroVariance(context, consequence, [.. zeros.Select(k => parameters[k].Term)]);
        }

        foreach (int k in fit.Reported.Except(variances).Where(k => !parameters.IsIdle(fit.Point, k)))
        {
            if (!parameters.IsOffBounds(fit.Point, k))
            {
                context.Warn(
                    $"The {parameters[k].Term} {of} is at its limit of {Wording.Number(fit.Point[k])}. Either the data "
                        + "say little about it, or the formula lacks a trend."
                );
            }
        }

        if (fit.Errors.Confounded.Count > 0)
        {
            context.Warn(
                $"The data cannot tell the {Terms(fit.Errors.Confounded)} {of} apart, "
                    + "as happens with two periods or with effects that repeat each other. "
                    + "The values shown are one of many that fit equally well."
            );
        }
        WarnOfFewLevels(fit.Structure, variances, context);
    }

    /// <summary>
    /// Too few rows are the publisher's to warn of; this is for effects that have fewer levels than rows.
    /// </summary>
    private static void WarnOfFewLevels(MixedStructure structure, int[] variances, RunContext context)
    {
        foreach (int k in variances)
        {
            int levels = structure.Levels(k);
            if (levels < structure.Observations.Count && levels <= FreeParameter.LeastDegrees)
            {
                context.Warn(
                    $"The {structure.Parameters[k].Term} rests on {Wording.Count(levels, "level")} with a direct "
                        + "estimate, too few to bound it. The intervals of a level without any may be too short."
                );
            }
        }
    }
}
