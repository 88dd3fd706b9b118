using MathNet.Numerics.Distributions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Sampling variances from published confidence limits: the standard error is (upper − lower)/2z.</summary>
internal static class PublishedLimits
{
    public static SamplingVariances Read(
        AreaTable table,
        double[] direct,
        string lowerColumn,
        string upperColumn,
        ModelOptions options,
        RunContext context
    )
    {
        if (ColumnNames.Same(lowerColumn, upperColumn))
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-LowerLimit and -UpperLimit both name {Wording.Quote(lowerColumn)}. "
                    + "For a ± column, use -MarginOfError."
            );
        }
        double[] lower = table.Numbers(lowerColumn, context);
        double[] upper = table.Numbers(upperColumn, context);
        double errorsInWidth = 2 * Normal.InvCDF(0, 1, (1 + options.LimitLevel) / 2);
        Transform transform = Transform.Of(options.Transform);

        double[] variances = new double[table.RowCount];
        double[] scaled = new double[table.RowCount];
        for (int row = 0; row < table.RowCount; row++)
        {
            if (lower[row] > upper[row])
            {
                throw table.Invalid(
                    lowerColumn,
                    row,
                    $"is above its upper limit, {Wording.Number(upper[row])}. "
                        + "Correct the cell, or swap -LowerLimit and -UpperLimit",
                    ErrorId.NegativeVariance
                );
            }
            double standardError = (upper[row] - lower[row]) / errorsInWidth;
            variances[row] = standardError * standardError;

            // A limit that the transformation cannot take, such as 0 for a logarithm, leaves the delta method.
            double scaledError = (transform.Forward(upper[row]) - transform.Forward(lower[row])) / errorsInWidth;
            scaled[row] = double.IsFinite(scaledError)
                ? scaledError * scaledError
                : transform.ScaledVariance(direct[row], variances[row]);
        }
        context.WarnAreas(
            table.AreasWhere(row => direct[row] < lower[row] || direct[row] > upper[row]),
            $"with an estimate outside {Wording.Quote(lowerColumn)} to {Wording.Quote(upperColumn)}",
            "Their widths are used. Check that these are its limits, in the same units."
        );
        return new SamplingVariances(variances, lowerColumn) { Scaled = scaled };
    }
}
