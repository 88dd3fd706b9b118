using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>Fay-Herriot with P-spline terms, as a mixed model.</summary>
internal static class SplineModel
{
    /// <summary>A later start must be higher by more than the climbs' own error.</summary>
    private const double ClearGain = 1e-7;

    /// <summary>From a straight line to a rough curve: the likelihood can have a maximum near each.</summary>
    private static readonly (double Area, double Spline)[] Starts = [(1, 0), (0.5, 1e-3), (0.5, 1e-1), (0, 3)];

    public static SplineFit Fit(
        Design design,
        Observations observations,
        FitMethod method,
        RunContext context,
        Optimum? known = null,
        NearbyFit? nearby = null
    )
    {
        SplineDesign splines = BuildDesign(design, observations);
        var likelihood = new SplineLikelihood(splines, observations, method);
        likelihood.Equations.Load(observations.Direct);
        Optimum optimum = likelihood.Climber.Revisit(known)
            ?? ClimbFrom(nearby, likelihood, splines)
            ?? Maximise(likelihood, splines, observations, context);
        return new SplineFit(splines, observations, method, optimum, likelihood.Equations);
    }

    private static SplineDesign BuildDesign(Design design, Observations observations)
    {
        SplineTerm[] terms = [.. design.Curves.Select(column => new SplineTerm(column, observations))];
        var splines = new SplineDesign(terms, Basis.Of(design, observations));
        int needed = splines.Linear.Count + terms.Length + 2;
        if (observations.Count < needed)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The splines need at least {needed} areas with a direct estimate, but there are {observations.Count}. "
                    + "Use linear terms."
            );
        return splines;
    }

    private static Optimum? ClimbFrom(NearbyFit? nearby, SplineLikelihood likelihood, SplineDesign splines) =>
        nearby?.Climb(likelihood.Climber, hasCurves: true, curveVariance =>
            [nearby.AreaVariance, .. splines.Terms.Select(term => curveVariance(term.Text))]
        );

    /// <summary>Leaves the likelihood at the highest maximum.</summary>
    private static Optimum Maximise(
        SplineLikelihood likelihood,
        SplineDesign splines,
        Observations observations,
        RunContext context
    )
    {
        double linear = LinearModel.Fit(splines.Linear, observations, FitMethod.REML, context).Prediction.Variance[0];
        double total = linear + observations.TypicalVariance;
        IEnumerable<double[]> starts = Starts.Select(
            double[] (start) => [start.Area * linear, .. splines.Terms.Select(_ => start.Spline * total)]
        );
        return new MultiStart(likelihood.Climber, ClearGain).Search(starts, context)
            ?? throw UnivariateFit.NotConverged("spline fit");
    }
}
