using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Automatic;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From a table to the estimates of Select-SaeModel -Automatic.</summary>
internal sealed class AutomaticEstimator
{
    private readonly AreaTable _table;
    private readonly ModelOptions _options;
    private readonly DependenceOptions _dependenceOptions;
    private readonly RunContext _context;
    private readonly Dependence? _dependence;
    private readonly Design _design;
    private readonly AutomaticProblem _problem;

    private AutomaticEstimator(
        AreaTable table,
        Formula formula,
        ModelOptions options,
        DependenceOptions dependence,
        RunContext context
    )
    {
        _table = table;
        _options = options;
        _dependenceOptions = dependence;
        _context = context;
        (Formula full, HashSet<string> included) = IncludedTerms.Add(formula, options.Include, table.Table);
        ModelRules.Require(ModelSpec.Of([full], options, dependence));
        var covariates = new AutomaticCovariates(new Covariates(table, context), options, context);
        _design = covariates.DesignOf(full);
        _problem = covariates.ProblemOf(full, included);
        _dependence = dependence.Over(table, context);
    }

    public static EstimateSet Estimate(
        AreaTable table,
        Formula formula,
        ModelOptions options,
        DependenceOptions dependence,
        RunContext context
    )
    {
        if (!formula.HasIntercept)
            throw new SaeException(ErrorId.InvalidFormula, "-Automatic always has an intercept. Leave out '- 1'.");
        FamilyChoice family = FamilyChoice.Of(table, formula.Response, options, context);
        FamilyArguments.Require(options with { Family = family.Family });
        var style = new RowStyle(options.Rows, table);
        Trial trial = new AutomaticEstimator(table, formula, options, dependence, context).Best(family);
        context.Pass(trial.Notices);
        RoughDirects.Warn(table, trial.Run, context);
        return ModelPublisher.Publish(trial.Run, table, style, context);
    }

    private Trial Best(FamilyChoice family)
    {
        if (family != FamilyChoice.Amount)
            return Try(family);
        if (_options.Saved is { Optimum: { } saved })
            return Try(Decisions.IsOfNormal(saved) ? FamilyChoice.NormalAmount : family);

        Trial gamma = Try(family);
        Response response = gamma.Run.Indicators[0].Response;
        double[]? sizes = SampleSizeColumns.Any(_table, response.Name, _options, _context.WithOwnNotices());
        var comparison = new AmountComparison(response, gamma.Fit, sizes ?? _problem.Sizes);
        if (!comparison.IsOpen)
            return gamma;
        Trial normal = Try(FamilyChoice.NormalAmount);
        return comparison.Prefers(normal.Fit) ? normal : gamma;
    }

    private Trial Try(FamilyChoice family)
    {
        RunContext own = _context.WithOwnNotices();
        ModelOptions options = _options with { Family = family.Family };
        Response response = Response.Read(_table, _design.Formula.Response, 0, options, own);
        Notice[] reading = [.. own.TakeNotices()];
        IEnumerable<string> ofErrors = reading.Where(notice => !notice.IsWarning).Select(notice => notice.Text);

        var indicator = new Indicator(response, _design, Indicator.Observe(response, _design.CanPredict));
        var problem = new ModelProblem(
            ModelSpec.Of([_design.Formula], options, _dependenceOptions),
            _table,
            [indicator]
        )
        {
            Dependence = _dependence,
            Saved = options.Saved,
            Automatic = _problem with { Choices = [family.Reason, .. ofErrors, .. _problem.Choices] },
        };
        ModelRun run = ModelRun.Of(problem, own);
        return new Trial(run, [.. reading, .. own.TakeNotices()]);
    }

    /// <summary>A fit whose notices are held back until it is known to be the one that is published.</summary>
    private sealed record Trial(ModelRun Run, Notice[] Notices)
    {
        public FamilyFit Fit => (FamilyFit)Run.Fit;
    }
}
