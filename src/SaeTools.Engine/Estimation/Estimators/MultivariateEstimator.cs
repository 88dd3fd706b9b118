using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multivariate;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From a table to estimates of several indicators, any of which may be missing in any area.</summary>
public static class MultivariateEstimator
{
    /// <summary>
    /// Eight have 36 variances and correlations, which is as many as a few thousand areas can tell apart.
    /// </summary>
    public const int MostIndicators = 8;

    /// <summary>A correlation from fewer areas than this is little more than a guess.</summary>
    private const int FewTogether = 5;

    public static EstimateSet Estimate(
        Table input,
        IReadOnlyList<Formula> formulas,
        SamplingCorrelation correlation,
        ModelOptions options,
        RunContext context
    )
    {
        RequireFormulas(formulas);
        RequireColumnForEach(formulas.Count, options);
        AreaTable table = AreaTable.OfAreas(input, options.Area);
        var style = new RowStyle(options.Rows, table);
        LabelChecks.WarnOfTotals(table, context);
        var covariates = new Covariates(table, context);
        var indicators = new Indicator[formulas.Count];
        for (int i = 0; i < formulas.Count; i++)
        {
            Response response = Response.Read(table, formulas[i].Response, i, options, context);
            indicators[i] = Indicator.Prepare(formulas[i], response, covariates, context);
        }
        Basis[] bases = [.. indicators.Select(indicator => Basis.Of(indicator.Design, indicator.Observations))];
        CheckPairs(indicators, context);

        string[] names = [.. indicators.Select(indicator => indicator.Response.Name)];
        MultivariateModel Fit(IEnumerable<Observations> observations, double[][] sampling, RunContext own) =>
            new(new MultivariateDesign(bases, [.. observations], sampling), names, options.Method, own);

        var reader = new SamplingCorrelationReader(correlation, table, indicators, options, context);
        double[][] correlations = reader.Read();
        MultivariateModel fit = Fit(indicators.Select(indicator => indicator.Observations), correlations, context);
        if (fit.Summary.OnBoundary)
            context.Warn($"The fit is on the boundary: {BoundaryReason(fit.Summary, names)}");
        var run = new ModelRun(fit, indicators, Transform.Of(options.Transform))
        {
            Refit = (pooled, quiet) => Fit(pooled, reader.Pool(correlations), quiet),
        };
        return ModelPublisher.Publish(run, table, style, context);
    }

    private static void RequireFormulas(IReadOnlyList<Formula> formulas)
    {
        if (formulas.Count is < 2 or > MostIndicators)
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"Give 2 to {MostIndicators} formulas, as in 'income ~ x', 'rent ~ x + z', not {formulas.Count}. "
                    + "For one indicator, use Invoke-FayHerriot."
            );
        }
        foreach ((int i, int j) in SymmetricPacking.PairsOf(formulas.Count))
        {
            if (!ColumnNames.Same(formulas[i].Response, formulas[j].Response))
                continue;
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"Formulas {i + 1} and {j + 1} both have the response {Wording.Quote(formulas[i].Response)}. "
                    + "Give formulas with different responses, as in 'income ~ x', 'rent ~ x + z'."
            );
        }
        foreach (Formula formula in formulas)
        {
            formula.RequireLinear(
                "A model of several indicators is linear: write a curve as x + I(x^2), "
                    + "or fit each indicator with Invoke-FayHerriot."
            );
        }
    }

    private static void RequireColumnForEach(int indicators, ModelOptions options)
    {
        int errorColumns = options.Uncertainty?.Columns.Count ?? indicators;
        int sizeColumns = options.SampleSize?.Count ?? indicators;
        if (errorColumns == indicators && sizeColumns == indicators)
            return;
        string example = string.Join(", ", Enumerable.Range(1, indicators).Select(i => $"v{i}"));
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"{indicators} indicators take {indicators} columns of sampling errors or sample sizes, "
                + $"in the order of the formulas, as in -Variance {example}."
        );
    }

    /// <summary>Only areas with both of a pair tell its correlation.</summary>
    private static void CheckPairs(Indicator[] indicators, RunContext context)
    {
        List<string> rare = [];
        foreach ((int i, int j) in SymmetricPacking.PairsOf(indicators.Length))
        {
            int together = indicators[i].Observations.Rows.Count(row => indicators[j].Observations.IsObserved[row]);
            string both = Both(indicators[i].Response.Name, indicators[j].Response.Name);
            if (together == 0)
            {
                string mend =
                    indicators.Length == 2 ? "Fit each with Invoke-FayHerriot." : "Fit them in separate models.";
                throw new SaeException(
                    ErrorId.TooFewAreas,
                    $"No area is observed on both {both}, so their correlation is not identified "
                        + $"and neither can inform the other. {mend}"
                );
            }
            if (together < FewTogether)
                rare.Add($"{both} in {Wording.Count(together, "area")}");
        }
        if (rare.Count > 0)
        {
            context.Warn(
                $"Few areas are observed on both of a pair: {string.Join("; ", rare)}. Its correlation is barely "
                    + "identified, so what one borrows from the other can be far off. Compare with separate fits."
            );
        }
    }

    private static string BoundaryReason(FitSummary summary, string[] names)
    {
        string[] zero =
        [
            .. summary
                .Parameters.Where(parameter => parameter is { Kind: ParameterKind.Variance, Estimate: 0 })
                .Select(parameter => names[parameter.Indicator]),
        ];
        if (zero.Length > 0)
        {
            return $"the area variance of {Wording.FirstFew(zero)} is estimated as 0, "
                + "so those estimates are the regression's alone and the correlation is undefined.";
        }
        if (names.Length == 2)
        {
            return $"the correlation of the area effects of {Both(names[0], names[1])} is estimated as "
                + $"{Wording.Number(summary.Parameters[^1].Estimate)}. "
                + "That is the likelihood's maximum, but each indicator then leans fully on the other.";
        }
        return "the area effects' covariance matrix is singular. "
            + "That is the likelihood's maximum, but an indicator then leans fully on the others.";
    }

    private static string Both(string first, string second) => $"{Wording.Quote(first)} and {Wording.Quote(second)}";
}
