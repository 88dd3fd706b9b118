using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// Fay-Herriot with monotone terms. It has one rule for the area variance, whatever the method asked for.
/// </summary>
internal static class MonotoneModel
{
    private const int LeastDistinct = 3;

    /// <summary>The projection must be finer than the search for the variance, which relies on it.</summary>
    private const double ProjectionTolerance = VarianceRoot.FitTolerance / 100;

    /// <summary>For both in a rough fit, whose count of steps may then be off by a few.</summary>
    private const double RoughTolerance = 1e-2;

    public static MonotoneFit Fit(
        Design design,
        Observations observations,
        RunContext context,
        NearbyFit? nearby = null
    )
    {
        MonotoneTerm[] terms = BuildTerms(design, observations, context);
        DesignColumn[] linearColumns = [.. design.Columns.Where(column => column.Shape == Shape.Linear)];
        Basis linear = Basis.Of(design, observations, linearColumns);

        var equation = new MonotoneEquation(linear, terms, observations, context.Cancellation);
        equation.Load(observations.Direct, nearby is null ? ProjectionTolerance : RoughTolerance / 10);
        double tolerance = nearby is null ? VarianceRoot.FitTolerance : RoughTolerance;
        (double variance, int steps) = VarianceRoot.Find(equation, nearby?.AreaVariance ?? 0, tolerance);
        if (double.IsNaN(variance))
            throw UnivariateFit.NotConverged("monotone fit");
        return new MonotoneFit(linear, terms, observations, new Optimum([variance], steps), equation);
    }

    private static MonotoneTerm[] BuildTerms(Design design, Observations observations, RunContext context)
    {
        foreach (DesignColumn column in design.Curves)
            CurveRules.RequireDistinct(column.Term!.Text, column, observations, LeastDistinct);
        LinearFit straight = LinearModel.Fit(design, observations, FitMethod.REML, context);

        List<MonotoneTerm> terms = [];
        foreach ((DesignColumn column, Parameter slope) in design.Columns.Zip(straight.Summary.Parameters))
        {
            if (column.Shape == Shape.Monotone)
                terms.Add(new MonotoneTerm(column, DirectionOf(column.Term!, slope.Estimate), observations));
        }
        return [.. terms];
    }

    /// <summary>As the formula gives it, or else that of the linear fit's slope.</summary>
    private static int DirectionOf(Term term, double slope)
    {
        if (term.Direction != 0)
            return term.Direction;
        return slope < 0 ? -1 : 1;
    }
}
