using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Automatic;
using SaeTools.Engine.Models.Binomial;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Models.Monotone;
using SaeTools.Engine.Models.Multivariate;
using SaeTools.Engine.Models.Robust;
using SaeTools.Engine.Models.Spline;

namespace SaeTools.Engine.Estimation;

/// <summary>Picks the solver for a model, and runs it.</summary>
internal static class ModelPlanner
{
    /// <summary>The first case that matches has the solver. What it cannot fit, the rules have refused.</summary>
    public static IFittedModel Fit(ModelProblem problem, RunContext context)
    {
        ModelSpec spec = problem.Spec;
        ModelRules.Require(spec);
        (_, Design design, Observations observations) = problem.Indicators[0];
        context.Report("Fitting the model", double.NaN);
        return spec switch
        {
            { Indicators: > 1 } => Multivariate(problem, context),
            { IsPlainBinomial: true } => Binomial(problem, context),
            { HasWorkingData: true } => OfFamily(problem, context),
            { Local: { } local } => LocalModel.Fit(design, observations, local, context, problem.Known),
            { Robust: true } => Robust(problem, context),
            { SharesEffects: true } => Mixed(problem, context),
            { Shape: Shape.Spline } => SplineModel.Fit(
                design,
                observations,
                spec.Method,
                context,
                problem.Known,
                problem.Nearby
            ),
            { Shape: Shape.Monotone } => MonotoneModel.Fit(design, observations, context, problem.Nearby),
            _ => LinearModel.Fit(Basis.Of(design, observations), observations, spec.Method, context, problem.Known),
        };
    }

    private static MultivariateModel Multivariate(ModelProblem problem, RunContext context)
    {
        Basis[] bases = [.. problem.Indicators.Select(BasisOf)];
        Observations[] observations = [.. problem.Indicators.Select(indicator => indicator.Observations)];
        var design = new MultivariateDesign(bases, observations, problem.SamplingCorrelations);
        return new MultivariateModel(design, problem.Names, problem.Spec.Method, context, problem.Known);
    }

    private static BinomialFit Binomial(ModelProblem problem, RunContext context)
    {
        Indicator indicator = problem.Indicators[0];
        ShareData shares = BinomialShares.Of(indicator, problem.Table, problem.Spec.Per);
        Basis basis = BasisOf(indicator);
        BinomialShares.RequireFiniteFit(basis, shares, Wording.Quote(indicator.Response.Name), problem.Table);
        return BinomialModel.Fit(basis, shares, context, problem.Known);
    }

    private static FamilyFit OfFamily(ModelProblem problem, RunContext context)
    {
        (Response response, Design design, Observations observations) = problem.Indicators[0];
        RowLikelihood rows = FamilyModel.LikelihoodOf(
            problem.Spec.Family,
            response.Data!.Within(observations.IsObserved)
        );
        Dependence dependence = problem.Dependence ?? Dependence.Independent(design.RowCount);
        if (problem.Automatic is { } automatic)
            return AutomaticModel.Fit(design, rows, dependence, automatic, problem.Subject, context, problem.Known);
        return FamilyModel.Fit(design, rows, dependence, problem.Subject, context, problem.Known);
    }

    private static IFittedModel Robust(ModelProblem problem, RunContext context)
    {
        Indicator indicator = problem.Indicators[0];
        Basis basis = BasisOf(indicator);
        // The plain fit has one parameter.
        if (problem.Known is { Point.Length: > 1 } known)
            return new RobustFit(basis, indicator.Observations, known);
        if (problem.Known is null && RobustModel.Fit(basis, indicator.Observations, context) is { } mixture)
            return mixture;
        context.Warn(
            $"-Robust finds no outlying areas in {Wording.Quote(indicator.Response.Name)}: BIC prefers one normal "
                + $"distribution of the area effects, so this is the plain fit, by {problem.Spec.Method}."
        );
        return LinearModel.Fit(basis, indicator.Observations, problem.Spec.Method, context, problem.Known);
    }

    private static MixedFit Mixed(ModelProblem problem, RunContext context)
    {
        (_, Design design, Observations observations) = problem.Indicators[0];
        Dependence dependence = problem.Dependence ?? Dependence.Independent(design.RowCount);
        return MixedModel.Fit(
            design,
            observations,
            dependence,
            problem.Spec.Method,
            context,
            problem.Known,
            problem.Nearby
        );
    }

    private static Basis BasisOf(Indicator indicator) => Basis.Of(indicator.Design, indicator.Observations);
}
