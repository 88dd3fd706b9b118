namespace SaeTools.Engine.Models.Local;

/// <summary>Makes smoothers on a model's covariates, at given bandwidths or at those that cross-validation picks.</summary>
internal sealed class SmootherFactory(double[][] covariates, Observations observations, RunContext context)
{
    private const double WidestShare = 2,
        GridRatio = 1.25;

    private readonly SortedCovariate? _sorted =
        covariates.Length == 1 ? new SortedCovariate(covariates[0], observations.IsObserved) : null;

    public ISmoother Create(int degree, double[] bandwidths) =>
        _sorted is not null
            ? new RunningSmoother(_sorted, degree, bandwidths[0], context.Cancellation)
            : new ProductSmoother(covariates, observations, degree, bandwidths, context.Cancellation);

    /// <summary>The common share of each covariate's range with the least leave-one-out error; the wider if two tie.</summary>
    public double[] CrossValidate(int degree, double[] values, string activity)
    {
        double[] ranges =
        [
            .. covariates.Select(x => observations.Rows.Max(d => x[d]) - observations.Rows.Min(d => x[d])),
        ];
        // Below this share, most windows would have to be widened anyway.
        double narrowest = Math.Max(0.005, Math.Pow(2.0 * (degree + 1) / observations.Count, 1.0 / covariates.Length));
        double[][] grid =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(i => WidestShare / Math.Pow(GridRatio, i))
                .TakeWhile((share, i) => i == 0 || share >= narrowest)
                .Select(share => Array.ConvertAll(ranges, range => share * range)),
        ];

        int done = 0;
        double[] errors = Workers.Map(grid, bandwidths =>
        {
            context.Report(activity, (double)Interlocked.Increment(ref done) / grid.Length);
            ISmoother smoother = Create(degree, bandwidths);
            double[] smooth = new double[values.Length];
            smoother.Apply(values, smooth);
            return observations.Rows.Sum(d => Math.Pow((values[d] - smooth[d]) / (1 - smoother.SelfWeights[d]), 2));
        });
        int best = 0;
        for (int i = 1; i < grid.Length; i++)
            best = errors[i] < errors[best] * (1 - 1e-9) || !double.IsFinite(errors[best]) ? i : best;
        return grid[best];
    }
}
