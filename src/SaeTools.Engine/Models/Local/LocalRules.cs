using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Local;

/// <summary>What a local polynomial asks of its formula, its data and its options.</summary>
internal static class LocalRules
{
    private const string Mend = "For factors, interactions or more covariates, use Invoke-FayHerriot with s().";

    /// <summary>The design's columns without the intercept, once everything is checked.</summary>
    public static DesignColumn[] Covariates(Design design, Observations observations, LocalOptions options)
    {
        DesignColumn[] columns = [.. design.Columns.Where(column => column.Term is not null)];
        CheckTerms(columns, design.Formula.HasIntercept, observations.Areas);
        CheckSwitches(options);
        int degree = Math.Max(options.MeanDegree, options.ConstantVariance ? 0 : options.VarianceDegree);
        int needed = ISmoother.ValuesPerCoefficient * (degree + 1);
        foreach (DesignColumn column in columns)
            CurveRules.RequireDistinct($"A local polynomial of degree {degree}", column, observations, needed);
        // Names covariates that repeat each other.
        _ = Basis.Of(design, observations);
        CheckBandwidths(options.MeanBandwidth, columns.Length, "-MeanBandwidth");
        CheckBandwidths(options.VarianceBandwidth, columns.Length, "-VarianceBandwidth");
        return columns;
    }

    private static void CheckTerms(DesignColumn[] columns, bool hasIntercept, int areas)
    {
        if (columns.FirstOrDefault(column => !column.IsQuantity) is { } other)
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"A local polynomial needs plain numeric covariates, and {other.Term!.Text} is not one. {Mend}"
            );
        }
        if (columns.Length is 0 or > Limits.LocalCovariates || !hasIntercept)
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"A local polynomial takes 1 to {Limits.LocalCovariates} covariates and keeps its intercept, "
                    + $"as in 'y ~ x'. {Mend}"
            );
        }
        if (columns.Length > 1 && areas > Limits.LocalAreasWithSeveralCovariates)
        {
            throw Limits.Exceeded(
                "A local polynomial in several covariates",
                Limits.LocalAreasWithSeveralCovariates,
                "areas",
                "Use one covariate, or Invoke-FayHerriot with s() terms."
            );
        }
    }

    private static void CheckSwitches(LocalOptions options)
    {
        if (options is { ConstantVariance: true, VarianceBandwidth: not null })
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "A constant variance has no bandwidth. Give -ConstantVariance or -VarianceBandwidth, not both."
            );
        }
        bool isVarianceSettled = options.ConstantVariance || options.VarianceBandwidth is not null;
        if (options.LocalBandwidth && options.MeanBandwidth is not null && isVarianceSettled)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-LocalBandwidth chooses the bandwidths that are not given, and none is left. "
                    + "Leave out -LocalBandwidth or -MeanBandwidth."
            );
        }
    }

    private static void CheckBandwidths(IReadOnlyList<double>? bandwidths, int covariates, string option)
    {
        if (bandwidths is null)
            return;
        bool hasRightCount = bandwidths.Count == 1 || bandwidths.Count == covariates;
        if (hasRightCount && bandwidths.All(h => h is > 1 / Limits.Magnitude and < Limits.Magnitude))
            return;
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"{option} takes one positive number, or one for each covariate, in the covariates' units."
        );
    }
}
