using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The linear Fay-Herriot model.</summary>
internal static class LinearModel
{
    public static LinearFit Fit(Design design, Observations observations, FitMethod method, RunContext context) =>
        Fit(Basis.Of(design, observations), observations, method, context);

    public static LinearFit Fit(
        Basis basis,
        Observations observations,
        FitMethod method,
        RunContext context,
        Optimum? known = null
    )
    {
        var equation = new LinearEquation(basis, observations, method);
        equation.Load(observations.Direct);
        Optimum optimum = known ?? Search(equation, observations, method, context);
        return new LinearFit(basis, observations, method, optimum, equation);
    }

    private static Optimum Search(
        LinearEquation equation,
        Observations observations,
        FitMethod method,
        RunContext context
    )
    {
        (double variance, int steps) =
            method == FitMethod.Moment
                ? VarianceRoot.Find(equation, observations.TypicalVariance, VarianceRoot.FitTolerance)
                : new LinearScan(equation, observations, method).HighestMaximum(context);
        return new Optimum([variance], steps);
    }
}
