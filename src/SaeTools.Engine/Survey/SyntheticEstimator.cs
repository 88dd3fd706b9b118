using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>From survey records and the areas' covariate means to regression-synthetic estimates.</summary>
public static class SyntheticEstimator
{
    /// <param name="population">Null to estimate for the sampled areas, which needs a formula without covariates.</param>
    public static EstimateSet Estimate(
        Table records,
        Table? population,
        Formula formula,
        SyntheticOptions options,
        RowOptions rows,
        RunContext context
    )
    {
        formula.RequireLinear("A synthetic estimate is linear in the areas' means.");
        if (population is null && (formula.Terms.Count > 0 || options.PopulationSize is not null))
            throw new SaeException(
                ErrorId.InvalidArgument,
                "Covariates and -PopulationSize come from a table with one record per area. Give it to -Population."
            );
        if (options.RatioAdjust && options.PopulationSize is null)
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-RatioAdjust needs each area's population. Name its column in -Population with -PopulationSize."
            );

        AreaTable units = AreaTable.OfUnits(records, options.Design.Area);
        var estimator = new DirectEstimator([formula.Response], options.Design);
        SurveyBatch batch = estimator.Add(units, context);
        DirectEstimates sampled = estimator.Close(context);
        (AreaTable areas, int[] rowOfSampled) = AllAreas(population, units.Key.Name, sampled.Survey.AreaNames, context);

        double[] Unknown() => [.. Enumerable.Repeat(double.NaN, areas.RowCount)];
        double[] direct = Unknown(),
            variance = Unknown(),
            weightSums = new double[areas.RowCount];
        for (int area = 0; area < rowOfSampled.Length; area++)
        {
            direct[rowOfSampled[area]] = sampled.Values[0].Estimates[area];
            variance[rowOfSampled[area]] = sampled.Values[0].Variances[area];
            weightSums[rowOfSampled[area]] = sampled.Values[0].Sums[area].Weight;
        }

        (double[] synthetic, Parameter[] coefficients) = UnitRegression.Fit(
            formula,
            units,
            batch.Values[0],
            batch.Weights,
            areas,
            [.. batch.Areas.Select(area => rowOfSampled[area])],
            context
        );
        context.WarnAreas(
            areas.AreasWhere(d => double.IsNaN(synthetic[d])),
            "without their covariates in -Population",
            "They keep their rows, with no estimate."
        );
        double[]? sizes = options.PopulationSize is null ? null : Sizes(areas, options.PopulationSize, context);
        if (options.RatioAdjust)
            AdjustByRatio(synthetic, sizes!, WeightedMean(direct, weightSums), areas, context);

        double[] mse = Mse(synthetic, direct, variance, options.MseMethod, areas, context);
        var summary = new FitSummary(
            SurveyRun.SyntheticMethod,
            0,
            false,
            double.NaN,
            coefficients.Length,
            units.RowCount,
            coefficients
        );
        return new EstimateSet
        {
            Input = areas,
            Origin = new SurveyRun(
                records.Require(formula.Response).Name,
                formula,
                summary,
                weightSums,
                options.Design.Weight is null ? null : sizes
            ),
            Style = new RowStyle(rows, areas),
            Estimate = synthetic,
            Mse = mse,
            MseMethod = [.. mse.Select(value => double.IsNaN(value) ? null : options.MseMethod.ToString())],
            Direct = direct,
            DirectVariance = variance,
            Synthetic = synthetic,
            Shrinkage = [.. synthetic.Select(value => double.IsNaN(value) ? value : 0)],
            Source =
            [
                .. synthetic.Select(value => double.IsNaN(value) ? EstimateSource.None : EstimateSource.Synthetic),
            ],
        };
    }

    /// <summary>The population's areas, then the sampled ones that it lacks; and each sampled area's row.</summary>
    private static (AreaTable, int[]) AllAreas(
        Table? population,
        string surveyKey,
        string[] sampled,
        RunContext context
    )
    {
        if (population is null)
            return (
                AreaTable.OfAreas(new Table([Column.Of(ColumnNames.Area, sampled)], sampled.Length), null),
                [.. Enumerable.Range(0, sampled.Length)]
            );
        AreaTable listed = AreaTable.OfAreas(population, population.Find(surveyKey)?.Name, "-Population");
        int[] rows = KeyMatcher.Match(sampled, listed.Areas);
        string[] absent = [.. sampled.Where((_, i) => rows[i] < 0)];
        context.WarnAreas(
            absent,
            $"in the sample but not in column {Wording.Quote(listed.Key.Name)} of -Population",
            "Their records count in the regression, and their rows come last."
        );
        for (int i = 0, next = listed.RowCount; i < rows.Length; i++)
            rows[i] = rows[i] < 0 ? next++ : rows[i];
        Column Extended(Column column) =>
            Column.Of(
                column.Name,
                Enumerable
                    .Range(0, column.Count)
                    .Select(row => column[row])
                    .Concat(absent.Select(area => column == listed.Key ? area : null))
            );
        return (
            AreaTable.OfAreas(
                new Table([.. population.Columns.Select(Extended)], listed.RowCount + absent.Length),
                listed.Key.Name
            ),
            rows
        );
    }

    private static double[] Sizes(AreaTable areas, string column, RunContext context)
    {
        double[] sizes = areas.Numbers(column, context);
        int negative = Array.FindIndex(sizes, size => size < 0);
        return negative < 0
            ? sizes
            : throw areas.Invalid(column, negative, "is a negative population. Correct the cell");
    }

    private static void AdjustByRatio(
        double[] synthetic,
        double[] sizes,
        double overall,
        AreaTable areas,
        RunContext context
    )
    {
        double ratio = overall / WeightedMean(synthetic, sizes);
        if (!(ratio > 0 && double.IsFinite(ratio)))
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"No positive ratio takes the synthetic estimates' mean to the overall direct estimate, {Wording.Number(overall)}. Check -PopulationSize, or leave out -RatioAdjust."
            );
        context.WarnAreas(
            areas.AreasWhere(d => double.IsNaN(sizes[d]) && !double.IsNaN(synthetic[d])),
            "without a population size",
            "They are scaled, but have no say in the ratio."
        );
        for (int d = 0; d < synthetic.Length; d++)
            synthetic[d] *= ratio;
    }

    private static double WeightedMean(double[] values, double[] weights)
    {
        (double Value, double Weight)[] known =
        [
            .. values.Zip(weights).Where(pair => !double.IsNaN(pair.First + pair.Second)),
        ];
        return known.Sum(pair => pair.Value * pair.Weight) / known.Sum(pair => pair.Weight);
    }

    /// <summary>(synthetic − direct)² − v(direct), which is unbiased but often negative.</summary>
    private static double[] Mse(
        double[] synthetic,
        double[] direct,
        double[] variance,
        SyntheticMseMethod method,
        AreaTable areas,
        RunContext context
    )
    {
        double[] own = [.. synthetic.Select((value, d) => (value - direct[d]) * (value - direct[d]) - variance[d])];
        double average = own.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
        double[] mse =
        [
            .. own.Select(
                (value, d) =>
                    (method == SyntheticMseMethod.Average ? average : value) is > 0 and double known
                    && !double.IsNaN(synthetic[d])
                        ? known
                        : double.NaN
            ),
        ];
        context.WarnAreas(
            areas.AreasWhere(d => double.IsNaN(mse[d]) && !double.IsNaN(synthetic[d])),
            "where the synthetic MSE is negative or has no direct variance to rest on",
            $"It is left unknown; {(method == SyntheticMseMethod.PerArea ? "-MseMethod Average is steadier" : "Invoke-FayHerriot always gives one")}."
        );
        return mse;
    }
}
