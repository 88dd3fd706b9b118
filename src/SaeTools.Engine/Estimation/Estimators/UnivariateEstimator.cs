using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From a table to estimates of one indicator.</summary>
public sealed class UnivariateEstimator
{
    private readonly ModelOptions _options;
    private readonly DependenceOptions? _dependence;
    private readonly RunContext _context;
    private readonly RowStyle _style;

    internal UnivariateEstimator(
        Table input,
        string response,
        ModelOptions options,
        RunContext context,
        DependenceOptions? dependence = null
    )
    {
        AreaTable table = Open(input, options, context);
        _options = options;
        _dependence = dependence;
        _context = context;
        _style = new RowStyle(options.Rows, table);
        Response = Response.Read(table, response, 0, options, context);
        Covariates = new Covariates(table, context);
        Dependence = (dependence ?? new DependenceOptions()).Over(table, context);
    }

    internal Response Response { get; }

    internal Covariates Covariates { get; }

    /// <summary>Null for a table of independent areas.</summary>
    internal Dependence? Dependence { get; }

    public static EstimateSet FayHerriot(
        Table input,
        Formula formula,
        ModelOptions options,
        RunContext context,
        DependenceOptions? dependence = null
    )
    {
        if (options.Automatic)
            return AutomaticEstimator.Estimate(
                Open(input, options, context),
                formula,
                options,
                dependence ?? new(),
                context
            );
        FamilyArguments.Require(options);
        ModelRules.Require(ModelSpec.Of([formula], options, dependence));
        return new UnivariateEstimator(input, formula.Response, options, context, dependence).FayHerriot(formula);
    }

    public static EstimateSet LocalPolynomial(
        Table input,
        Formula formula,
        ModelOptions options,
        LocalOptions local,
        RunContext context
    ) => FayHerriot(input, formula, options with { Local = local }, context);

    internal ModelSpec SpecOf(Formula formula) => ModelSpec.Of([formula], _options, _dependence);

    /// <summary>A trial fit of the response, which gives no warnings.</summary>
    internal IFittedModel Fit(
        Design design,
        Observations observations,
        FitMethod method,
        RunContext context,
        NearbyFit? nearby = null
    )
    {
        ModelSpec spec = SpecOf(design.Formula) with { Method = method };
        ModelProblem problem = Problem(spec, new Indicator(Response, design, observations));
        return ModelPlanner.Fit(problem with { Nearby = nearby }, context);
    }

    internal EstimateSet FayHerriot(Formula formula)
    {
        Indicator indicator = Indicator.Prepare(formula, Response, Covariates, _context);
        ModelRun run = ModelRun.Of(Problem(SpecOf(formula), indicator), _context);
        return ModelPublisher.Publish(run, Covariates.Table, _style, _context);
    }

    private static AreaTable Open(Table input, ModelOptions options, RunContext context)
    {
        if (options.Uncertainty is { Columns.Count: not 1 } || options.SampleSize is { Count: not 1 })
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "One indicator takes one column of sampling errors. For several indicators, use Invoke-MultivariateFH."
            );
        }
        AreaTable table = options switch
        {
            { By.Count: > 0 } => AreaTable.OfCells(input, options.Area, options.Period, options.By),
            { Period: { } period } => AreaTable.OfPeriods(input, options.Area, period),
            _ => AreaTable.OfAreas(input, options.Area),
        };
        table.RequireSeveralPeriods();
        LabelChecks.WarnOfTotals(table, context);
        return table;
    }

    private ModelProblem Problem(ModelSpec spec, Indicator indicator) =>
        new(spec, Covariates.Table, [indicator]) { Dependence = Dependence, Saved = _options.Saved };
}
