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
        Optimum? known = null,
        NearbyFit? nearby = null
    )
    {
        MixedLikelihood likelihood = Likelihood(Structure(design, observations, dependence, context), method, context);
        if ((likelihood.Climber.Revisit(known) ?? ClimbFrom(nearby, likelihood)) is { } optimum)
            return new MixedFit(likelihood, optimum.Point, method, optimum.Steps);
        MixedSearch search = Search(likelihood);
        double[] point = search.Maximise(method);
        return new MixedFit(likelihood, point, method, search.Steps);
    }

    public static MixedStructure Structure(
        Design design,
        Observations observations,
        Dependence dependence,
        RunContext context
    )
    {
        context.Report("Ordering the equations", 0);
        SplineTerm[] splines = [.. design.Curves.Select(column => new SplineTerm(column, observations))];
        SharedEffect[] effects =
        [
            .. dependence.AreaEffects,
            .. design.Groups.Select(group => SharedEffect.OfGroup(group.Name, group.Levels)),
            .. dependence.Spatial is { } spatial ? new[] { spatial } : [],
            .. splines.Select(SharedEffect.OfSpline),
        ];
        var structure = new MixedStructure(Basis.Of(design, observations), observations, dependence, effects);
        MixedRules.RequireEnoughData(structure);
        return structure;
    }

    /// <summary>One that shows progress.</summary>
    public static MixedLikelihood Likelihood(MixedStructure structure, FitMethod method, RunContext context)
    {
        int evaluations = 0;
        return new MixedLikelihood(structure, method, context.Cancellation)
        {
            Evaluating = () =>
                context.Report("Fitting the variances", ++evaluations / (evaluations + UsualEvaluations)),
        };
    }

    public static MixedSearch Search(MixedLikelihood likelihood)
    {
        var search = new MixedSearch(likelihood, PlainVariance(likelihood.Equations.Structure));
        MixedRules.RequireFreeOfCovariates(likelihood, search.UsualStart);
        return search;
    }

    private static Optimum? ClimbFrom(NearbyFit? nearby, MixedLikelihood likelihood)
    {
        if (nearby is null)
            return null;
        MixedStructure structure = likelihood.Equations.Structure;
        ParameterLayout parameters = structure.Parameters;
        double Start(int k, Func<string, double> curveVariance) =>
            parameters.IsCurve(k)
                ? curveVariance(structure.Effects[parameters[k].Effect].Name)
                : nearby.Value(parameters[k].Term);
        return nearby.Climb(likelihood.Climber, structure.HasCurves, curves =>
            [.. parameters.All.Select(k => Start(k, curves))]
        );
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
