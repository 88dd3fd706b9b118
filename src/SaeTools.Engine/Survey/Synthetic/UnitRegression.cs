using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>A formula fitted to the survey's records, and each area's row of covariate means to apply it to.</summary>
internal sealed class UnitRegression
{
    private readonly Basis _basis;

    /// <param name="errorVariance">The records' column c; null for equal variances.</param>
    public UnitRegression(Formula formula, SampledAreas sample, string? errorVariance, RunContext context)
    {
        SurveyBatch records = sample.Records;
        double[] y = records.Values[0];
        int[] areaOfUnit = Array.ConvertAll(records.Areas, area => sample.RowOfSampled[area]);
        AreaTable stacked = PopulationMeans.Stack(formula, sample.Units, sample.Areas, areaOfUnit, context);
        var covariates = new Covariates(stacked, context);
        double[] precisions = Precisions(sample, errorVariance, covariates.Complete([formula]), context);

        // The areas lie below the records, as rows to predict.
        bool[] used = new bool[stacked.RowCount];
        for (int row = 0; row < records.Count; row++)
            used[row] = precisions[row] > 0;
        if (!used.Contains(true))
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No record has {Wording.Quote(formula.Response)}, a weight and every covariate. Check those columns."
            );
        PopulationMeans.RequireMeansSuffice(formula, covariates, used, areaOfUnit);
        Design design = DesignBuilder.Build(formula, covariates, used, context);
        _basis = new Basis(design.Columns, used, $"records with {Wording.Quote(formula.Response)}");

        Fit = new SurveyRegression(_basis.Columns, y, precisions, records.Weights);
        double[] MeansOf(int row) =>
            [.. _basis.Columns.Select(column => design.CanPredict[row] ? column[row] : double.NaN)];
        AreaMeans = [.. Enumerable.Range(records.Count, sample.Areas.RowCount).Select(MeansOf)];
    }

    public SurveyRegression Fit { get; }

    /// <summary>Each area's means of the fit's columns; NaN where it lacks a covariate.</summary>
    public double[][] AreaMeans { get; }

    /// <param name="covariances">Starts with those of this fit's coefficients.</param>
    public Parameter[] Parameters(double[][] covariances) =>
        _basis.Parameters(Fit.Coefficients, [.. covariances.SelectMany(row => row)], covariances.Length);

    /// <summary>Each record's 1/c, or 0 if the regression cannot use it.</summary>
    private static double[] Precisions(SampledAreas sample, string? column, bool[] hasCovariates, RunContext context)
    {
        SurveyBatch records = sample.Records;
        double[]? variances = column is null ? null : sample.Units.Numbers(column, context);
        double[] precisions = new double[records.Count];
        int lacking = 0;
        for (int row = 0; row < precisions.Length; row++)
        {
            if (double.IsNaN(records.Values[0][row]) || records.IsWeightless(row))
                continue;
            double variance = variances?[row] ?? 1;
            if (variance <= 0)
                throw sample.Units.Invalid(
                    column!,
                    row,
                    "is not positive, which -ErrorVariance must be. Correct it, or give another column"
                );
            if (hasCovariates[row] && !double.IsNaN(variance))
                precisions[row] = 1 / variance;
            else
                lacking++;
        }
        string orVariance = column is null ? "" : " or -ErrorVariance";
        if (lacking > 0)
            context.Warn(
                $"{Wording.Count(lacking, "record")} without a covariate{orVariance}. "
                    + "They count in the direct estimates, but not in the regression."
            );
        return precisions;
    }
}
