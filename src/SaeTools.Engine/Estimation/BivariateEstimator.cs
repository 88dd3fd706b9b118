using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Bivariate;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From a table to estimates of two indicators, either of which may be missing in any area.</summary>
public static class BivariateEstimator
{
    public static EstimateSet Estimate(
        Table input,
        IReadOnlyList<Formula> formulas,
        SamplingCorrelation correlation,
        ModelOptions options,
        RunContext context
    )
    {
        if (formulas.Count != 2 || ColumnNames.Same(formulas[0].Response, formulas[1].Response))
            throw new SaeException(
                ErrorId.InvalidFormula,
                "Give two formulas with different responses, as in 'income ~ x', 'rent ~ x + z'."
            );
        if (options.Uncertainty is { Columns.Count: not 2 } || options.SampleSize is { Count: not 2 })
            throw new SaeException(
                ErrorId.InvalidArgument,
                "Two indicators take two columns of sampling errors or sample sizes, in the order of the formulas, as in -Variance v1, v2."
            );
        foreach (Formula formula in formulas)
            formula.RequireLinear(
                "The bivariate model is linear: write a curve as x + I(x^2), or fit each indicator with Invoke-FayHerriot."
            );

        AreaTable table = AreaTable.OfAreas(input, options.Area);
        var style = new RowStyle(options.Rows, table);
        LabelChecks.WarnOfTotals(table, context);
        var covariates = new Covariates(table, context);
        Indicator[] indicators =
        [
            .. formulas.Select(
                (formula, k) =>
                    Indicator.Prepare(
                        formula,
                        Response.Read(table, formula.Response, k, options, context),
                        covariates,
                        context
                    )
            ),
        ];
        Basis[] bases = [.. indicators.Select(indicator => Basis.Of(indicator.Design, indicator.Observations))];
        string both = $"{Wording.Quote(indicators[0].Response.Name)} and {Wording.Quote(indicators[1].Response.Name)}";
        if (!indicators[0].Observations.Rows.Any(row => indicators[1].Observations.IsObserved[row]))
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No area is observed on both {both}, so their correlation is not identified and neither can inform the other. Fit each with Invoke-FayHerriot."
            );
        }

        var design = new BivariateDesign(
            bases,
            [.. indicators.Select(indicator => indicator.Observations)],
            correlation.Read(table, indicators[0], indicators[1], context)
        );
        BivariateFit fit = BivariateModel.Fit(design, options.Method, context);
        if (fit.Summary.OnBoundary)
            context.Warn(BoundaryWarning(fit.Summary, indicators, both));
        return ModelPublisher.Publish(
            new ModelRun(fit, indicators, Transform.Of(options.Transform)),
            table,
            style,
            context
        );
    }

    private static string BoundaryWarning(FitSummary summary, Indicator[] indicators, string both)
    {
        string[] zero =
        [
            .. summary
                .Parameters.Where(parameter => parameter is { Kind: ParameterKind.Variance, Estimate: 0 })
                .Select(parameter => indicators[parameter.Indicator].Response.Name),
        ];
        return zero.Length > 0
            ? $"The fit is on the boundary: the area variance of {Wording.FirstFew(zero)} is estimated as 0, so those estimates are the regression's alone and the correlation is undefined."
            : $"The fit is on the boundary: the correlation of the area effects of {both} is estimated as {Wording.Number(summary.Parameters[^1].Estimate)}. That is the likelihood's maximum, but each indicator then leans fully on the other.";
    }
}
