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
        ModelSpec spec = ModelSpec.Of(formulas, options);
        ModelRules.Require(spec);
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
        // Too few areas for an indicator's own terms explain more than what follows from that.
        foreach (Indicator indicator in indicators)
            _ = Basis.Of(indicator.Design, indicator.Observations);
        CheckPairs(indicators, context);

        var correlations = new SamplingCorrelationReader(correlation, table, indicators, options, context);
        var problem = new ModelProblem(spec, table, indicators)
        {
            SamplingCorrelations = correlations.Read(),
            UnknownCorrelations = correlations.UnknownPairs,
            AreCorrelationsGiven = correlation.IsCommon,
            Saved = options.Saved,
        };
        return ModelPublisher.Publish(ModelRun.Of(problem, context), table, style, context);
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
            int together = indicators[i].RowsShared(indicators[j]).Count();
            string both =
                $"{Wording.Quote(indicators[i].Response.Name)} and {Wording.Quote(indicators[j].Response.Name)}";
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
}
