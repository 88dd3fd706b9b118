using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>The mean squares of drawn errors: their MSEs, and the variances that their intervals take.</summary>
/// <param name="CrossTerms">For two indicators, each row's cross MSE.</param>
internal sealed record ErrorMoments(double[] Mse, double[] CrossTerms, double[] IntervalVariance)
{
    /// <summary>
    /// An error below this share of the figures that made it is the rounding of one that cancels exactly.
    /// </summary>
    private const double Rounding = 1e-12;

    /// <summary>An RMSE from R draws has a relative error of 1/√2R, which is a tenth at this many.</summary>
    private const int EnoughReplicates = 50;

    /// <param name="sizes">For each cell, the size of the figures whose errors make its own.</param>
    /// <param name="quantile">Of the intervals.</param>
    public static ErrorMoments Of(
        Func<IErrorDraw> createDraw,
        CellLayout layout,
        double[] sizes,
        double quantile,
        ReplicateOptions options,
        RunContext context
    )
    {
        if (options.Replicates < EnoughReplicates)
        {
            context.Warn(
                $"{Wording.Count(options.Replicates, "replicate")} measure an error too roughly to publish. "
                    + $"Use at least {EnoughReplicates}."
            );
        }
        int plainSums = BootstrapSums.Length(layout, withG1: false);
        double[] means = Replicator.Run(
            options,
            plainSums + layout.Cells,
            "Drawing joint errors",
            () => new Replicate(createDraw(), layout, plainSums),
            context
        );
        var plain = new BootstrapSums(means.AsSpan(0, plainSums), layout);
        double[] mse = plain.SquaredError.ToArray();
        double[] intervalVariance = means[plainSums..];

        // A variance from R draws calls for Student's t, whose square is about z²(1 + (z² + 1)/2R).
        double forFewDraws = 1 + (quantile * quantile + 1) / (2 * options.Replicates);
        for (int cell = 0; cell < mse.Length; cell++)
        {
            intervalVariance[cell] = forFewDraws * Math.Max(mse[cell], intervalVariance[cell]);
            if (Math.Sqrt(intervalVariance[cell]) <= Rounding * sizes[cell])
                mse[cell] = intervalVariance[cell] = 0;
            if (double.IsNaN(sizes[cell]))
                mse[cell] = intervalVariance[cell] = double.NaN;
            else if (!double.IsFinite(intervalVariance[cell]))
                throw new SaeException(
                    ErrorId.NotConverged,
                    "The replicates give no finite error. "
                        + "Check the covariates, the weights and the benchmark's targets."
                );
        }
        return new ErrorMoments(mse, plain.CrossError.ToArray(), intervalVariance);
    }

    private sealed class Replicate(IErrorDraw draw, CellLayout layout, int plainSums) : IReplicate
    {
        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            if (!draw.TryDraw(replicate))
                return false;
            new BootstrapSums(sums[..plainSums], layout).AddErrors(draw.Error);
            Span<double> wideSquares = sums[plainSums..];
            Kernels.AddProduct(wideSquares, draw.WideError, draw.WideError, wideSquares);
            return true;
        }
    }
}
