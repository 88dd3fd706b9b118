using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>The mean squares and the mean product of the errors in a row's level and stretch.</summary>
internal readonly record struct PredictorErrors(double Level, double Product, double Stretch)
{
    /// <summary>Each row's, averaged over the variances' posterior.</summary>
    public static PredictorErrors[] Of(MultilevelModel model, RowUnits[] rows, CancellationToken cancellation)
    {
        var errors = new PredictorErrors[rows.Length];
        foreach (PosteriorPoint point in model.Points)
        {
            double[] covariance = point.Covariance(model.Layout, cancellation);
            double[] move = [.. point.Mean.Zip(model.Fit.Mean, (there, fitted) => there - fitted)];
            for (int row = 0; row < rows.Length; row++)
            {
                RowUnits units = rows[row];
                double[] block = model.Layout.Block(covariance, units.Effects);
                double MeanProduct(double[] a, double[] b) =>
                    Bilinear(a, block, b) + units.Combine(a, move) * units.Combine(b, move);
                errors[row] = new PredictorErrors(
                    errors[row].Level + point.Weight * MeanProduct(units.Level, units.Level),
                    errors[row].Product + point.Weight * MeanProduct(units.Level, units.Stretch),
                    errors[row].Stretch + point.Weight * MeanProduct(units.Stretch, units.Stretch)
                );
            }
        }
        return errors;
    }

    /// <summary>a′Mb.</summary>
    private static double Bilinear(double[] a, double[] matrix, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * Kernels.Dot(b, matrix.AsSpan(i * b.Length));
        return sum;
    }
}
