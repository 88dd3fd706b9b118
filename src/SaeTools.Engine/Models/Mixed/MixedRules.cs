namespace SaeTools.Engine.Models.Mixed;

/// <summary>Refuses the models whose variances the data could not give.</summary>
internal static class MixedRules
{
    /// <summary>
    /// Where the covariates leave less than this share of an effect's trace, what is left is rounding.
    /// </summary>
    private const double LeastFreeShare = 1e-8;

    public static void RequireEnoughData(MixedStructure structure)
    {
        Observations observations = structure.Observations;
        int least = structure.Basis.Count + structure.Parameters.Count;
        if (observations.Count < least)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The model has {least} coefficients, variances and correlations, so it needs at least as many direct "
                    + $"estimates, but there are {observations.Count}. Use a simpler model or more data."
            );
        }
        if (structure.Dependence.HasPeriods && structure.ObservedAreas == observations.Count)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                "No area has a direct estimate in more than one period, so what lasts cannot be told from what "
                    + "changes. Add periods, or fit one period without -Period."
            );
        }
        if (structure.ObservedAreas == 1)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                "Only one area has direct estimates, so the variance between areas is unknown. Add other areas, or "
                    + "check that -Area names the column of areas."
            );
        }
        foreach (SharedEffect group in structure.Effects.Where(effect => effect.Kind == EffectKind.Group))
            RequireSharedLevels(structure, group);
    }

    /// <summary>An effect that the covariates can reproduce leaves no mark on the residuals.</summary>
    public static void RequireFreeOfCovariates(MixedLikelihood likelihood, double[] point)
    {
        MixedEquations equations = likelihood.Equations;
        MixedStructure structure = equations.Structure;
        ParameterLayout parameters = structure.Parameters;
        // That takes at least one coefficient for each of its levels.
        int[] suspects =
        [
            .. parameters.All.Where(k => !parameters[k].IsCorrelation && structure.Levels(k) <= structure.Basis.Count),
        ];
        if (suspects.Length == 0 || !equations.TrySolve(point))
            return;
        equations.Inverse.Compute();
        foreach (int k in suspects)
        {
            if (likelihood.RegressionTrace(k) < (1 - LeastFreeShare) * equations.Inverse.Trace(k))
                continue;
            throw new SaeException(
                ErrorId.CollinearCovariates,
                $"The formula's coefficients already explain all that the effect with {parameters[k].Term} could: "
                    + $"it has {Wording.Count(structure.Levels(k), "level")} with a direct estimate. "
                    + "Leave out either that effect or the factor that repeats it."
            );
        }
    }

    private static void RequireSharedLevels(MixedStructure structure, SharedEffect group)
    {
        int levels = structure.ObservedLevels(group);
        if (levels == 1)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"All direct estimates are in one group of (1 | {group.Name}), so the variance between groups is "
                    + "unknown. Leave the term out, or add areas of other groups."
            );
        }
        int pairs = structure
            .Observations.Rows.DistinctBy(row => (group.First[row], structure.Blocks.AreaOfRow[row]))
            .Count();
        bool repeatsAreas = levels == pairs && levels == structure.ObservedAreas;
        if (repeatsAreas && structure.Parameters.AreaVariance != ParameterLayout.None)
        {
            throw new SaeException(
                ErrorId.CollinearCovariates,
                $"Each group of (1 | {group.Name}) has one area with a direct estimate, so it repeats the effect that "
                    + "every area already has. Leave it out, or use larger groups."
            );
        }
    }
}
