namespace SaeTools.Engine.Models.Local;

/// <summary>
/// A smoother, and its bandwidth for each covariate. Where areas have their own, that is the median one.
/// </summary>
internal sealed record Smoothing(ISmoother Smoother, double[] Bandwidths);

/// <summary>Makes smoothers on a model's covariates, at given bandwidths or at those that suit the data.</summary>
internal sealed class SmootherFactory(double[][] covariates, Observations observations, RunContext context)
{
    /// <summary>Bandwidths are tried from twice the covariates' ranges down, each a fifth less than the last.</summary>
    private const double WidestShare = 2;
    private const double NarrowestShare = 0.005;
    private const double GridRatio = 1.25;

    /// <summary>A narrower bandwidth must have a lower error by this share, so that rounding does not choose.</summary>
    private const double LeastGain = 1e-9;

    private readonly SortedCovariate? _sorted =
        covariates.Length == 1 ? new SortedCovariate(covariates[0], observations.IsObserved) : null;

    public Smoothing Create(int degree, double[] bandwidths)
    {
        ISmoother smoother = _sorted is not null
            ? new RunningSmoother(_sorted, degree, bandwidths[0], context.Cancellation)
            : new ProductSmoother(covariates, observations, degree, bandwidths, context.Cancellation);
        return new Smoothing(smoother, bandwidths);
    }

    /// <summary>At the bandwidths with the least leave-one-out error.</summary>
    public Smoothing CrossValidate(int degree, double[] values, string activity)
    {
        double[][] grid = Grid(degree);
        int[] rows = [.. observations.Rows];
        double[] errors = Try(grid, degree, activity, smoother =>
        {
            double[] smooth = smoother.Of(values);
            double sum = 0;
            foreach (int d in rows)
            {
                double leftOut = (values[d] - smooth[d]) / (1 - smoother.SelfWeights[d]);
                sum += leftOut * leftOut;
            }
            return sum;
        });
        return Create(degree, grid[Least(grid.Length, i => errors[i])]);
    }

    /// <summary>
    /// At each area's bandwidths of least estimated MSE, bias² + ΣP²·noise. The bias is that of smoothing a pilot
    /// curve. Its square is averaged over the pilot's window, or an area would choose wherever it happens to cross 0.
    /// </summary>
    /// <param name="noise">The variance of each value.</param>
    /// <param name="pilot">With the same bandwidths in all areas.</param>
    public Smoothing ForEachArea(int degree, double[] values, double[] noise, Smoothing pilot, string activity)
    {
        double[][] grid = Grid(degree);
        double[] curve = pilot.Smoother.Of(values);
        ISmoother window = Create(degree: 0, pilot.Bandwidths).Smoother;
        double[][] errors = Try<double[]>(grid, degree, activity, smoother =>
        {
            double[] squaredBias = [.. smoother.Of(curve).Zip(curve, (again, at) => (again - at) * (again - at))];
            double[] variance = smoother.Of(noise, squared: true);
            return [.. window.Of(squaredBias).Zip(variance, (ofBias, ofNoise) => ofBias + ofNoise)];
        });
        int[] choices = [.. Enumerable.Range(0, values.Length).Select(d => Least(grid.Length, i => errors[i][d]))];

        IGrouping<int, int>[] groups = [.. Enumerable.Range(0, values.Length).GroupBy(d => choices[d])];
        var parts = Workers.Map(groups, group => (Create(degree, grid[group.Key]).Smoother, group.ToArray()));
        int[] chosen = [.. observations.Rows.Select(d => choices[d]).Order()];
        string Widths(int choice) => string.Join(" by ", grid[choice].Select(h => Wording.Number(h, 4)));
        context.Note($"{activity}: the areas take from {Widths(chosen[^1])} to {Widths(chosen[0])}.");
        return new Smoothing(new AreaSmoother(parts), grid[chosen[chosen.Length / 2]]);
    }

    /// <summary>Widest first. Each is a common share of the covariates' ranges.</summary>
    private double[][] Grid(int degree)
    {
        double[] ranges = [.. covariates.Select(observations.RangeOf).Select(range => range.Most - range.Least)];
        // Below this share, most windows would have to be widened anyway.
        double neededShare = (double)ISmoother.ValuesPerCoefficient * (degree + 1) / observations.Count;
        double narrowest = Math.Max(NarrowestShare, Math.Pow(neededShare, 1.0 / covariates.Length));
        List<double> shares = [WidestShare];
        while (WidestShare / Math.Pow(GridRatio, shares.Count) is var share && share >= narrowest)
            shares.Add(share);
        return [.. shares.Select(share => Array.ConvertAll(ranges, range => share * range))];
    }

    private T[] Try<T>(double[][] grid, int degree, string activity, Func<ISmoother, T> measure)
    {
        int done = 0;
        return Workers.Map(grid, bandwidths =>
        {
            context.Report(activity, (double)Interlocked.Increment(ref done) / grid.Length);
            return measure(Create(degree, bandwidths).Smoother);
        });
    }

    /// <summary>The index of the least error; the first if two tie.</summary>
    private static int Least(int count, Func<int, double> error)
    {
        int best = 0;
        for (int i = 1; i < count; i++)
        {
            if (error(i) < error(best) * (1 - LeastGain) || !double.IsFinite(error(best)))
                best = i;
        }
        return best;
    }
}
