using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Tests;

public class PosteriorTests
{
    [Theory, InlineData(6), InlineData(20), InlineData(3_000)]
    public void The_grid_gives_an_inverse_gamma_mean(int spare)
    {
        double error = Math.Sqrt(2.0 / spare);
        double[] mean = VarianceGrid.ExpectedSquaredError(
            new NormalSamples(spare),
            [0],
            1,
            error,
            1,
            spare,
            new RunContext()
        );
        Close([spare / (spare - 4.0)], mean, 3e-4);
    }

    [Theory, InlineData(1), InlineData(4)]
    public void Too_few_to_spare_leave_the_mean_finite(int spare)
    {
        double[] mean = VarianceGrid.ExpectedSquaredError(
            new NormalSamples(spare),
            [0],
            1,
            1,
            1,
            spare,
            new RunContext()
        );
        Assert.InRange(mean[0], 3, 30);
    }

    [
        Theory,
        InlineData(256, 0.03, 12, 20, 40),
        InlineData(32, 0.005, 500, 900, 3_000),
        InlineData(256, 0.05, 15, 15, 20, 20, 30, 30)
    ]
    public void The_sample_gives_inverse_gamma_means(int points, double tolerance, params int[] spare)
    {
        FreeParameter[] parameters = [.. spare.Select(count => FreeParameter.Variance(0, 0.01, 1, count))];
        double[] means = VarianceSample.ExpectedSquaredError(
            new NormalSamples(spare),
            new double[spare.Length],
            parameters,
            points,
            new RunContext()
        );
        Close(spare.Select(count => count / (count - 4.0)), means, tolerance);
    }

    /// <summary>
    /// Samples of these sizes with a mean square of 1. Under a flat prior each variance has the mean n/(n − 4).
    /// </summary>
    private sealed class NormalSamples(params int[] sizes) : IVarianceProfile
    {
        private double[] _variances = [];

        public double LogLikelihood(ReadOnlySpan<double> point)
        {
            _variances = point.ToArray();
            return sizes.Zip(_variances, (n, s) => -n * (Math.Log(s) + 1 / s) / 2).Sum();
        }

        public void Predict(Span<double> estimate, Span<double> variance)
        {
            estimate.Clear();
            _variances.CopyTo(variance);
        }
    }
}
