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

    /// <summary>
    /// Up to this growth the error is nearly linear in the variances, so its mean is that at their means.
    /// </summary>
    private const double LinearGrowth = 1.25;

    public static double[] ExpectedSquaredError(MixedFit fit, RunContext context)
    {
        var equations = new MixedEquations(fit.Structure, context.Cancellation);
        return Probe(fit, equations, power: 1) is { } probe && IsWithin(probe, fit, NegligibleGrowth)
            ? fit.Mse
            : Average(fit, equations, power: 1, context);
    }

    /// <summary>
    /// For a family's working model. Few cases say little of several variances, and flat priors on them all would
    /// favour a huge sum. Each standard deviation then has a flat prior, which for two is flat in the sum of the
    /// variances.
    /// </summary>
    public static double[] OfWorkingModel(MixedFit fit, RunContext context)
    {
        double power = fit.Reported.Count(k => !fit.Structure.Parameters[k].IsCorrelation) > 1 ? 0.5 : 1;
        var equations = new MixedEquations(fit.Structure, context.Cancellation);
        return Probe(fit, equations, power) is { } probe && IsWithin(probe, fit, LinearGrowth)
            ? probe
            : Average(fit, equations, power, context);
    }

    /// <param name="power">The prior is flat in each variance to this power.</param>
    private static double[] Average(MixedFit fit, MixedEquations equations, double power, RunContext context)
    {
        MixedStructure structure = fit.Structure;
        bool hasMany = structure.Observations.Count >= LeastForProbe;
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

    /// <summary>
    /// The error at one point, with every variance at about its posterior mean; null if that is no guide.
    /// </summary>
    private static double[]? Probe(MixedFit fit, MixedEquations equations, double power)
    {
        if (fit.Structure.Observations.Count < LeastForProbe || fit.Errors.Confounded.Count > 0)
            return null;
        ParameterLayout parameters = fit.Structure.Parameters;
        double[] point = [.. fit.Point];
        double[] excesses = fit.Errors.Excesses;

        // The posterior mean is about (1 + power)se²/s above the estimate, and an excess is 2se²/s.
        double share = (1 + power) / 2;
        foreach (int k in parameters.All.Where(k => !parameters[k].IsCorrelation))
            point[k] += share * excesses[k];
        if (!equations.TrySolve(point))
            return null;
        var average = new ErrorAverage(equations, fit.Prediction.Estimate);
        average.Add(1);
        return average.Mean();
    }

    private static bool IsWithin(double[] probe, MixedFit fit, double growth) =>
        !probe.Zip(fit.Mse).Any(pair => pair.First > growth * pair.Second);
}
