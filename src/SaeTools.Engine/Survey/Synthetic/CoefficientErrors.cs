using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Survey;

/// <summary>
/// The design's covariances of regression coefficients, with each other and with the direct estimates. Each estimator
/// has a vector e, over records or over replicates, and a covariance is e₁'·A·e₂ for the design's matrix A.
/// </summary>
internal sealed class CoefficientErrors
{
    private CoefficientErrors(
        double[][] vectors,
        Func<double[], double[]> applyDesign,
        Func<double[], double[]> timesDirect
    )
    {
        double[][] applied = [.. vectors.Select(applyDesign)];
        Covariances = [.. applied.Select(first => vectors.Select(second => Kernels.Dot(first, second)).ToArray())];
        WithDirect = [.. applied.Select(timesDirect)];
    }

    /// <summary>Of the coefficients of each regression in turn. NaN where the design gives none.</summary>
    public double[][] Covariances { get; }

    /// <summary>By coefficient, then by sampled area.</summary>
    public double[][] WithDirect { get; }

    public static CoefficientErrors Of(
        IReadOnlyList<SurveyRegression> regressions,
        SurveyBatch records,
        DirectEstimates direct,
        RunContext context
    )
    {
        if (direct.Survey.Design.Replicates is not { } replicates)
        {
            return new CoefficientErrors(
                [.. regressions.SelectMany(regression => regression.Influences())],
                influences => DesignCovariance.Apply(influences, records, direct.Survey),
                applied => TimesDirectInfluences(applied, records, direct)
            );
        }
        double[] scales = replicates.Scales(records.Replicates.Length);
        return new CoefficientErrors(
            [.. regressions.SelectMany(regression => Deviations(regression, records, context))],
            deviations => [.. deviations.Select((deviation, r) => scales[r] * deviation)],
            applied => [.. direct.Areas.Select(area => TimesDirectDeviations(applied, area))]
        );
    }

    /// <summary>The variance of gradient'·coefficients.</summary>
    public double Variance(double[] gradient) =>
        Covariances.Select((row, i) => gradient[i] * Kernels.Dot(row, gradient)).Sum();

    /// <summary>Its covariance with a sampled area's direct estimate.</summary>
    public double CovarianceWithDirect(double[] gradient, int area) =>
        WithDirect.Select((row, i) => gradient[i] * row[area]).Sum();

    /// <summary>A record's share of the error of its area's mean is w(y − ȳ)/Σw.</summary>
    private static double[] TimesDirectInfluences(double[] applied, SurveyBatch records, DirectEstimates direct)
    {
        DirectValue value = direct.Values[0];
        double[] products = new double[direct.Areas.Count];
        for (int row = 0; row < records.Count; row++)
        {
            int area = records.Areas[row];
            double residual = records.Values[0][row] - value.Estimates[area];
            if (!double.IsNaN(residual))
                products[area] += applied[row] * records.Weights[row] * residual / value.Sums[area].Weight;
        }
        return products;
    }

    private static double TimesDirectDeviations(double[] applied, AreaSums area)
    {
        var sums = (ReplicateSums)area.Design;
        return applied.Select((value, replicate) => value * sums.Deviation(area.Values[0].Variable, replicate)).Sum();
    }

    /// <summary>For each coefficient, β_r − β in each replicate.</summary>
    private static double[][] Deviations(SurveyRegression regression, SurveyBatch records, RunContext context)
    {
        double[][] deviations = [.. regression.Coefficients.Select(_ => new double[records.Replicates.Length])];
        int failed = 0;
        for (int r = 0; r < records.Replicates.Length; r++)
        {
            context.Report("Fitting the replicates", (double)r / records.Replicates.Length);
            double[]? refitted = regression.Refit(records.Replicates[r]);
            failed += refitted is null ? 1 : 0;
            for (int j = 0; j < deviations.Length; j++)
                deviations[j][r] = refitted is null ? double.NaN : refitted[j] - regression.Coefficients[j];
        }
        if (failed > 0)
            context.Warn(
                $"In {Wording.Count(failed, "replicate")} the covariates cannot be told apart, so the coefficients "
                    + "have no standard errors. Merge rare categories, or use fewer terms."
            );
        return deviations;
    }
}
