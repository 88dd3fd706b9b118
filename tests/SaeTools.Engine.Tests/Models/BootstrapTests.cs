using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

public class BootstrapTests
{
    public static TheoryData<string> Models =>
        ["y ~ x + z", "y ~ s(x) + z", "y ~ mono(x) + mono(z)", "local", "bandwidths", "pair", "four", "robust"];

    [Theory, MemberData(nameof(Models))]
    public void The_seed_decides_the_result_and_the_threads_do_not(string model)
    {
        EstimateSet fit = FitOf(model);
        EstimateSet Run(int seed, int threads) => Bootstrap.Run(fit, null, new(100, seed, threads), new RunContext());
        Assert.Equal(Run(1, 1).Mse, Run(1, 5).Mse);
        Assert.NotEqual(Run(1, 1).Mse, Run(2, 1).Mse);
        Assert.Equal(fit.Estimate, Run(1, 2).Estimate);
    }

    [Theory, MemberData(nameof(Models))]
    public void A_replicate_allocates_nothing(string model)
    {
        EstimateSet fit = FitOf(model);
        var worker = new TermToTermReplicate(fit.RequireModel("").Fit);
        double[] sums = new double[BootstrapSums.Length(fit.Layout, withG1: true)];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var stream = new NormalStream(1, 0);
            bool refitted = true;
            for (int replicate = 0; replicate < 20; replicate++)
                refitted &= worker.TryRun(replicate, ref stream, sums);
            return refitted ? GC.GetAllocatedBytesForCurrentThread() - before : long.MaxValue;
        }
        // The runtime itself may allocate while it compiles.
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ => Allocated()));
    }

    [Theory, InlineData("y ~ x + z"), InlineData("pair")]
    public void Every_estimator_is_near_the_analytic_mse(string model)
    {
        EstimateSet fit = FitOf(model);
        foreach (BootstrapMethod method in Enum.GetValues<BootstrapMethod>())
        {
            EstimateSet bootstrapped = Bootstrapped(fit, 2000, 0, method);
            Assert.InRange(bootstrapped.Mse.Sum() / fit.Mse.Sum(), 0.97, 1.02);
            Assert.Equal(fit.CrossTerms.Sum(), bootstrapped.CrossTerms.Sum(), 0.03 * fit.CrossTerms.Sum());
        }
    }

    [Fact]
    public void Failed_refits_are_left_out_then_warned_of_then_refused()
    {
        (double Mean, string Warnings) Run(int failures)
        {
            var context = new RunContext();
            double[] means = Replicator.Run(new(100), sums: 1, activity: "", () => new Failing(failures), context);
            return (means[0], context.Warnings());
        }
        Assert.Equal((1, ""), Run(1));
        Assert.Contains("2 of 100", Run(2).Warnings, StringComparison.Ordinal);
        Refuses(ErrorId.NotConverged, "11 of 100", () => Run(11));
    }

    [Fact]
    public void The_stream_is_standard_normal_into_its_tails()
    {
        double[] draws = new double[2_000_000];
        new NormalStream(1, 0).Fill(draws);
        foreach (double cut in (double[])[-4, -2, -0.5, 0, 1, 3, 3.7])
        {
            double p = MathNet.Numerics.Distributions.Normal.CDF(0, 1, cut);
            double share = (double)draws.Count(draw => draw < cut) / draws.Length;
            double standardError = Math.Sqrt(p * (1 - p) / draws.Length);
            Assert.Equal(p, share, 4 * standardError);
        }
    }

    private static EstimateSet FitOf(string model)
    {
        Table table = Problem.Draw(new Draws(8), 200, (x, z) => 2 * x * x - z, 1).Table;
        return model switch
        {
            "pair" => JointProblem.WithGaps(2, 200, variance: 2).Fit(),
            "robust" => RobustStudy.Fit(RobustStudy.Draw(new Setting(100, true), new Draws(1), 0.1).Data.Table),
            "four" => JointProblem.WithGaps(4, 200, variance: 0.5).Fit(),
            "local" => FitLocal(table, new LocalOptions()),
            "bandwidths" => FitLocal(table, new LocalOptions(LocalBandwidth: true)),
            _ => Fit(table, model),
        };
    }

    private sealed class Failing(int failures) : IReplicate
    {
        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            if (replicate < failures)
                return false;
            sums[0] += 1;
            return true;
        }
    }
}
