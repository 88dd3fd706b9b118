using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>Counts, shares, amounts and bounded values, with any of the effects of <see cref="MixedModel"/>.</summary>
internal static class FamilyModel
{
    public static RowLikelihood LikelihoodOf(Family family, RowData data) =>
        family switch
        {
            Family.Poisson => new PoissonLikelihood(data),
            Family.Binomial => new BinomialLikelihood(data),
            Family.Gamma => new GammaLikelihood(data),
            _ => new NormalLikelihood(data),
        };

    public static FamilyFit Fit(
        Design design,
        RowLikelihood rows,
        Dependence dependence,
        FitSubject subject,
        RunContext context,
        Optimum? known = null
    )
    {
        var working = new WorkingData(rows);
        MixedStructure structure = MixedModel.Structure(design, working.ToObservations(), dependence, context);
        FamilyRules.RequireFiniteFit(structure.Basis, rows, subject);
        FamilyFit FitAt(Optimum optimum, FitMethod method)
        {
            MixedStructure matched = structure.With(working.ToObservations());
            return new FamilyFit(new MixedLikelihood(matched, method, context.Cancellation), rows, optimum, method);
        }

        if (working.Unpack(known, structure.Parameters.Count + 1) is { } saved)
            return FitAt(saved with { Point = saved.Point[..^1] }, saved.Point[^1] > 0 ? FitMethod.REML : FitMethod.ML);
        if (Search(structure, working, subject, context) is { } found)
            return FitAt(found, subject.Method);

        // With no more cases than coefficients the restricted likelihood rises for ever. The full one may not.
        working = new WorkingData(rows);
        Optimum? unrestricted = Search(structure, working, subject with { Method = FitMethod.ML }, context);
        return FitAt(unrestricted ?? throw FamilyRules.NoLimit(subject), FitMethod.ML);
    }

    /// <summary>Finds the variances, and leaves the working data matched at them.</summary>
    /// <returns>Null if a variance grows without limit.</returns>
    private static Optimum? Search(
        MixedStructure structure,
        WorkingData working,
        FitSubject subject,
        RunContext context
    )
    {
        MixedLikelihood likelihood = MixedModel.Likelihood(structure, subject.Method, context);
        MixedSearch search = MixedModel.Search(likelihood);
        var propagation = new Propagation(likelihood, working, context);

        double[] point = search.UsualStart;
        bool isMatched = propagation.TryMatch(point, Propagation.RoughTolerance);
        if (isMatched && search.MayHaveSeveralMaxima)
        {
            propagation.Load();
            point = search.Maximise(subject.Method);
        }
        if (isMatched && propagation.TryMaximise(point, Propagation.FitTolerance))
            return new Optimum(point, propagation.Rounds);
        return propagation.HasRunAway ? null : throw FamilyRules.NotConverged(subject);
    }
}
