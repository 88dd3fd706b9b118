using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>A family's fit that expects some areas to lie far out, and that can say what it did.</summary>
internal sealed class AutomaticFit : FamilyFit
{
    /// <summary>
    /// Three normals whose variances are a factor 3.3 apart, with a mean of 1. That is close to Student's t with 8
    /// degrees of freedom, but unlike t it has a finite mean behind a log link.
    /// </summary>
    private static readonly NormalMixture HeavyTails = new([1 / 6.0, 4 / 6.0, 1 / 6.0], [0.2371, 0.7873, 2.6138]);

    /// <param name="likelihood">Of the matched working data.</param>
    public AutomaticFit(
        MixedLikelihood likelihood,
        RowLikelihood rows,
        Optimum optimum,
        AutomaticProblem problem,
        Decisions decisions
    )
        : base(likelihood, rows, optimum, FitMethod.REML)
    {
        Optimum = decisions.Pack(rows is NormalLikelihood, WorkingData.Pack(optimum, WorkingObservations));
        Summary = new AutomaticSummary(likelihood.Equations, problem, decisions).Extend(Summary);
    }

    public override Optimum Optimum { get; }

    protected override NormalMixture Tails => HeavyTails;

    /// <summary>With their priors, the variances are already near their posterior means.</summary>
    public override double[] ExpectedSquaredError(RunContext context) => Mse;

    /// <summary>No variance is on a bound, and the priors bound those that rest on few levels.</summary>
    public override void Warn(FitSubject subject, RunContext context) => WarnOfFewCases(subject, context);
}
