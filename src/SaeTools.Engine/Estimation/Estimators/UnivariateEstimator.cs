using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Models.Monotone;
using SaeTools.Engine.Models.Spline;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From a table to estimates of one indicator.</summary>
public sealed class UnivariateEstimator
{
    private readonly ModelOptions _options;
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
        if (!options.IsBinomial)
            return new UnivariateEstimator(input, formula.Response, options, context, dependence).FayHerriot(formula);
        if (options.Period is not null || dependence?.Neighbors is not null || formula.Groups.Count > 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "The binomial model of -Transform Logit -SampleSize takes independent areas, without -Neighbor, "
                    + "-Period or (1 | group). Use -Transform Arcsin with -SampleSize."
            );
        }
        return BinomialEstimator.Estimate(input, formula, options, context);
    }

    public static EstimateSet LocalPolynomial(
        Table input,
        Formula formula,
        ModelOptions options,
        LocalOptions local,
        RunContext context
    )
    {
        formula.RequireLinear("Every covariate of a local polynomial is already a curve: write its name alone.");
        var estimator = new UnivariateEstimator(input, formula.Response, options, context);
        Indicator indicator = Indicator.Prepare(formula, estimator.Response, estimator.Covariates, context);
        UnivariateFit fit = LocalModel.Fit(indicator.Design, indicator.Observations, local, context);
        estimator.WarnOfExtrapolation(indicator, indicator.Design.Columns);
        context.WarnAreas(
            estimator.Covariates.Table.AreasWhere(d =>
                indicator.Design.CanPredict[d] && fit.Prediction.Variance[d] == 0
            ),
            "where the area variance is estimated as 0",
            "Their estimates are the smooth mean alone."
                + (local.ConstantVariance ? "" : " A wider -VarianceBandwidth or -ConstantVariance is steadier.")
        );
        var run = new ModelRun(fit, [indicator], Transform.Of(options.Transform))
        {
            Refit = (pooled, quiet) => LocalModel.Fit(indicator.Design, pooled[0], local, quiet),
        };
        return estimator.Publish(run);
    }

    /// <summary>The table of a model of one indicator.</summary>
    internal static AreaTable Open(Table input, ModelOptions options, RunContext context)
    {
        if (options.Uncertainty is { Columns.Count: not 1 } || options.SampleSize is { Count: not 1 })
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "One indicator takes one column of sampling errors. For several indicators, use Invoke-MultivariateFH."
            );
        }
        AreaTable table = options.Period is { } period
            ? AreaTable.OfPeriods(input, options.Area, period)
            : AreaTable.OfAreas(input, options.Area);
        LabelChecks.WarnOfTotals(table, context);
        return table;
    }

    /// <summary>Whether the model has effects of neighbours, periods or groups.</summary>
    internal bool IsMixed(Formula formula) => Dependence is not null || formula.Groups.Count > 0;

    /// <summary>The model that the formula's terms and the rows' dependence call for.</summary>
    internal IFittedModel Fit(Design design, Observations observations, FitMethod method, RunContext context)
    {
        if (IsMixed(design.Formula))
        {
            Dependence dependence = Dependence ?? Dependence.Independent(design.RowCount);
            return MixedModel.Fit(design, observations, dependence, method, context);
        }
        return design.Formula.Shape switch
        {
            Shape.Spline => SplineModel.Fit(design, observations, method, context),
            Shape.Monotone => MonotoneModel.Fit(design, observations, context),
            _ => LinearModel.Fit(design, observations, method, context),
        };
    }

    internal EstimateSet FayHerriot(Formula formula)
    {
        Indicator indicator = Indicator.Prepare(formula, Response, Covariates, _context);
        IFittedModel fit = Fit(indicator.Design, indicator.Observations, _options.Method, _context);
        WarnOfExtrapolation(indicator, indicator.Design.Curves);
        if (formula.Shape == Shape.Monotone && _options.Method != FitMethod.REML)
        {
            _context.Warn(
                "A monotone model has its own rule for the area variance, "
                    + $"so -Method {_options.Method} has no effect on it."
            );
        }
        if (fit is MixedFit mixed)
            MixedWarnings.Warn(mixed, Response.Name, _context);
        else if (fit.Summary.OnBoundary)
            WarnOfNoVariance(formula);
        return Publish(fit, indicator);
    }

    internal void WarnOfExtrapolation(Indicator indicator, IEnumerable<DesignColumn> curves)
    {
        bool[] outside = CurveRules.Extrapolated(curves, indicator.Observations);
        _context.WarnAreas(
            Covariates.Table.AreasWhere(d => outside[d]),
            "beyond the observed range of a curved covariate",
            "Their estimates are extrapolated."
        );
    }

    internal EstimateSet Publish(IFittedModel fit, Indicator indicator)
    {
        var run = new ModelRun(fit, [indicator], Transform.Of(_options.Transform))
        {
            Refit = (pooled, quiet) => Fit(indicator.Design, pooled[0], FitMethod.REML, quiet),
        };
        return Publish(run);
    }

    internal EstimateSet Publish(ModelRun run) => ModelPublisher.Publish(run, Covariates.Table, _style, _context);

    internal void WarnOfNoVariance(Formula formula)
    {
        string alternative =
            formula.Shape == Shape.Linear ? ", or use -Method AdjustedREML, which keeps it positive" : "";
        _context.Warn(
            $"The area variance of {Wording.Quote(Response.Name)} is estimated as 0, so every estimate is the "
                + $"regression's alone. Check the sampling variances{alternative}."
        );
    }
}
