using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>One model that holds every covariate and effect, whose variances decide what matters.</summary>
internal sealed class AutomaticModel
{
    /// <summary>With fewer, the priors and not the data would set the intervals.</summary>
    private const int LeastObserved = 8;

    private readonly AutomaticStructure _parts;
    private readonly WorkingData _working;
    private readonly FitSubject _subject;
    private readonly RunContext _context;
    private int _rounds;

    private AutomaticModel(AutomaticStructure parts, WorkingData working, FitSubject subject, RunContext context)
    {
        _parts = parts;
        _working = working;
        _subject = subject;
        _context = context;
    }

    /// <param name="design">The intercept, and the formula's groups.</param>
    public static AutomaticFit Fit(
        Design design,
        RowLikelihood rows,
        Dependence dependence,
        AutomaticProblem problem,
        FitSubject subject,
        RunContext context,
        Optimum? known
    )
    {
        var working = new WorkingData(rows);
        Observations start = working.ToObservations();
        RequireEnoughRows(start, subject);
        FamilyRules.RequireFiniteFit(Basis.Of(design, start), rows, subject);

        var parts = new AutomaticStructure(design, dependence, problem, rows.Data, start);
        var model = new AutomaticModel(parts, working, subject, context);
        Solved solved = model.Restore(known, problem) ?? model.Search();
        MixedStructure structure = solved.Structure.With(working.ToObservations()).WithStrong(solved.Decisions.Strong);
        var likelihood = new MixedLikelihood(structure, FitMethod.REML, context.Cancellation);
        return new AutomaticFit(likelihood, rows, solved.Optimum, problem, solved.Decisions);
    }

    private static void RequireEnoughRows(Observations observations, FitSubject subject)
    {
        if (observations.Count >= LeastObserved)
            return;
        throw new SaeException(
            ErrorId.TooFewAreas,
            $"-Automatic needs at least {LeastObserved} direct estimates of {subject.Name}, and there are "
                + $"{observations.Count}. Fit a model with one covariate or none in Invoke-FayHerriot."
        );
    }

    /// <returns>Null unless that is a saved fit of this model.</returns>
    private Solved? Restore(Optimum? known, AutomaticProblem problem)
    {
        if (Decisions.Unpack(known, problem.Covariates.All.Count) is not var (decisions, rest))
            return null;
        if (decisions.SizePower > 0 && !_parts.Sizes.Varies)
            return null;
        MixedStructure structure = _parts.Build(decisions.SizePower);
        return _working.Unpack(rest, structure.Parameters.Count) is { } optimum
            ? new Solved(structure, optimum, decisions)
            : null;
    }

    /// <summary>The strong covariates and the power of the size are judged from rough fits.</summary>
    private Solved Search()
    {
        int power = _parts.Sizes.UsualPower;
        Stage stage = Begin(_parts.Build(power), earlier: null);
        var strong = new StrongCovariates(stage.Likelihood.Equations, stage.Structure.Regularisation!);
        do
        {
            Maximise(stage, Propagation.RoughTolerance);
        } while (strong.TryFindAnother());

        int chosen = _parts.Sizes.ChoosePower(_working, stage.Propagation.Others, OwnVariances(stage, power));
        if (chosen != power)
            stage = Begin(_parts.Build(chosen).WithStrong(strong.Found), stage);
        Maximise(stage, Propagation.FitTolerance);

        ParameterLayout parameters = stage.Structure.Parameters;
        if (stage.Structure.HasOnlyEvenGaps)
            stage.Point[parameters.Autocorrelation] = Math.Abs(stage.Point[parameters.Autocorrelation]);
        return new Solved(stage.Structure, new Optimum(stage.Point, _rounds), new Decisions(chosen, strong.Found));
    }

    /// <summary>Each parameter starts where the earlier stage left it, if that had it.</summary>
    private Stage Begin(MixedStructure structure, Stage? earlier)
    {
        ParameterLayout parameters = structure.Parameters;
        double[] point =
        [
            .. parameters.All.Select(k => earlier?.Value(parameters[k].Term) ?? _parts.StartOf(structure, k)),
        ];
        MixedLikelihood likelihood = MixedModel.Likelihood(structure, FitMethod.REML, _context);
        return new Stage(likelihood, new Propagation(likelihood, _working, _context), point);
    }

    private void Maximise(Stage stage, double tolerance)
    {
        int before = stage.Propagation.Rounds;
        if (!stage.Propagation.TryMaximise(stage.Point, tolerance))
            throw stage.Propagation.HasRunAway ? FamilyRules.NoLimit(_subject) : FamilyRules.NotConverged(_subject);
        _rounds += stage.Propagation.Rounds - before;
    }

    private double[] OwnVariances(Stage stage, int power)
    {
        double common = ParameterLayout.Value(stage.Point, stage.Structure.Parameters.AreaVariance);
        double bySize = stage.Value(SizeVariance.Term) ?? 0;
        double[] factors = power > 0 ? _parts.Sizes.Factors(power) : new double[stage.Structure.Rows];
        return Array.ConvertAll(factors, factor => common + bySize * factor);
    }

    private sealed record Solved(MixedStructure Structure, Optimum Optimum, Decisions Decisions);

    /// <summary>The fit of one structure, as far as it has come.</summary>
    private sealed record Stage(MixedLikelihood Likelihood, Propagation Propagation, double[] Point)
    {
        public MixedStructure Structure => Likelihood.Equations.Structure;

        /// <returns>Null if the structure has no such parameter.</returns>
        public double? Value(string term) =>
            Structure
                .Parameters.All.Where(k => Structure.Parameters[k].Term == term)
                .Select(k => (double?)Point[k])
                .FirstOrDefault();
    }
}
