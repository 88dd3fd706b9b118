using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Spline;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>Fay-Herriot with effects of groups, neighbours and periods, in any combination and with splines.</summary>
internal static class MixedModel
{
    /// <summary>
    /// The progress bar shows a half after so many evaluations; how many are needed is not known ahead.
    /// </summary>
    private const double UsualEvaluations = 5;

    public static MixedFit Fit(
        Design design,
        Observations observations,
        Dependence dependence,
        FitMethod method,
        RunContext context,
        Optimum? known = null
    )
    {
        context.Report("Ordering the equations", 0);
        SplineTerm[] splines = [.. design.Curves.Select(column => new SplineTerm(column, observations))];
        SharedEffect[] effects =
        [
            .. design.Groups.Select(group => SharedEffect.OfGroup(group.Name, group.Levels)),
            .. dependence.Spatial is { } spatial ? new[] { spatial } : [],
            .. splines.Select(SharedEffect.OfSpline),
        ];
        var structure = new MixedStructure(Basis.Of(design, observations), observations, dependence, effects);
        MixedRules.RequireEnoughData(structure);

        int evaluations = 0;
        var likelihood = new MixedLikelihood(structure, method, context.Cancellation)
        {
            Evaluating = () =>
                context.Report("Fitting the variances", ++evaluations / (evaluations + UsualEvaluations)),
        };
        if (likelihood.Climber.Revisit(known) is { } optimum)
            return new MixedFit(likelihood, optimum.Point, method, optimum.Steps);
        var search = new MixedSearch(likelihood, PlainVariance(structure));
        MixedRules.RequireFreeOfCovariates(likelihood, search.UsualStart);
        double[] point = search.Maximise(method);
        return new MixedFit(likelihood, point, method, search.Steps);
    }

    /// <summary>
    /// The moment estimate of the model with independent rows, which only sets the scale of the starts.
    /// </summary>
    private static double PlainVariance(MixedStructure structure)
    {
        const double Tolerance = 1e-2;
        Observations observations = structure.Observations;
        var equation = new LinearEquation(structure.Basis, observations, FitMethod.Moment);
        equation.Load(observations.Direct);
        (double variance, _) = VarianceRoot.Find(equation, observations.TypicalVariance, Tolerance);
        return double.IsNaN(variance) ? observations.TypicalVariance : variance;
    }
}
