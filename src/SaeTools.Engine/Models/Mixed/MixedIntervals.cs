using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>The expected squared error of a mixed fit, with its variances and correlations averaged out.</summary>
internal static class MixedIntervals
{
    /// <summary>With fewer direct estimates the average is cheap, and one probe is too rough a guide to it.</summary>
    private const int LeastForProbe = 500;

    /// <summary>A variance that is 4% larger moves each end of an interval by 1% of its width.</summary>
    private const double NegligibleGrowth = 1.04;

    /// <summary>Each point costs a factorisation, and with many data the posterior is nearly normal.</summary>
    private const int PointsForEachWithMany = 16;
    private const int PointsForEachWithFew = 48;

    /// <param name="power">The prior is flat in each variance to this power.</param>
    public static double[] ExpectedSquaredError(MixedFit fit, RunContext context, double power = 1)
    {
        MixedStructure structure = fit.Structure;
        var equations = new MixedEquations(structure, context.Cancellation);
        bool hasMany = structure.Observations.Count >= LeastForProbe;
        if (hasMany && !MayMatter(fit, equations))
            return fit.Mse;

        double total = fit.Prediction.Variance.Average() + structure.Observations.TypicalVariance;
        FreeParameter[] parameters =
        [
            .. structure.Parameters.All.Select(k => Free(fit, k, total) with { Power = power }),
        ];
        int points = parameters.Length * (hasMany ? PointsForEachWithMany : PointsForEachWithFew);
        return VarianceSample.ExpectedSquaredError(equations, fit.Prediction.Estimate, parameters, points, context);
    }

    /// <summary>
    /// The number of levels that inform a variance, less those that coefficients and other variances take.
    /// </summary>
    private static int ResidualDegrees(MixedStructure structure, int parameter)
    {
        ParameterLayout parameters = structure.Parameters;
        int levels = structure.Levels(parameter);
        // Each other variance takes two from the tail of this one's posterior.
        int others = parameters.All.Count(k => k != parameter && !parameters[k].IsCorrelation);
        int ofAll = structure.Observations.Count - structure.Basis.Count - 2 * others;
        return Math.Min(ofAll, levels - 1);
    }

    private static FreeParameter Free(MixedFit fit, int k, double total)
    {
        ParameterLayout parameters = fit.Structure.Parameters;
        if (parameters[k].IsCorrelation)
            return FreeParameter.Correlation(parameters.IsIdle(fit.Point, k) ? 0 : fit.Point[k]);
        double error = Math.Min(fit.Errors.Guesses[k], fit.Point[k] + total);
        return FreeParameter.Variance(fit.Point[k], error, total, ResidualDegrees(fit.Structure, k));
    }

    /// <summary>Tries one point, with every variance at about its posterior mean.</summary>
    private static bool MayMatter(MixedFit fit, MixedEquations equations)
    {
        ParameterLayout parameters = fit.Structure.Parameters;
        double[] point = [.. fit.Point];
        double[] excesses = fit.Errors.Excesses;
        foreach (int k in parameters.All.Where(k => !parameters[k].IsCorrelation))
            point[k] += excesses[k];
        if (fit.Errors.Confounded.Count > 0 || !equations.TrySolve(point))
            return true;
        var average = new ErrorAverage(equations, fit.Prediction.Estimate);
        average.Add(1);
        return average.Mean().Zip(fit.Mse).Any(pair => pair.First > NegligibleGrowth * pair.Second);
    }
}
