using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Binomial;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using static SaeTools.Studies.BinomialStudy;

namespace SaeTools.Engine.Tests;

public sealed class BinomialTests
{
    [Fact]
    public void ParametersAreLme4s()
    {
        Table districts = Load("districts.csv");
        double[] sizes = districts.Numbers("n");
        double[] shares = [.. districts.Numbers("poverty").Zip(sizes, (share, n) => Math.Round(n * share) / n)];
        EstimateSet set = Estimate(TableOf(("y", shares), ("n", sizes), ("x", districts.Numbers("age65"))), "y ~ x");

        Table expected = Load("lme4-binomial.csv");
        Close(expected.Numbers("ML"), set.Parameters(), 1e-5);
        IEnumerable<double> errors = set.Origin.Summary.Parameters.Select(parameter => parameter.StandardError);
        Close(expected.Numbers("ML_se").Take(2), errors.Take(2), 1e-3);
    }

    [Theory]
    [InlineData(3, 20, -2, 0.5)]
    [InlineData(0, 60, -1, 9)]
    [InlineData(12.5, 12.5, 0.3, 25)]
    [InlineData(0, 0, -3, 2)]
    [InlineData(4000, 50_000, -1, 0.2)]
    [InlineData(1, 8, -2, 0.001)]
    public void ThePosteriorIsThatOfAPlainSum(double cases, double size, double logit, double variance)
    {
        var posterior = new LogitPosterior();
        posterior.Condition(cases, size, logit, variance);
        ShareMoments share = posterior.Share();

        (double logLikelihood, double mean, double spread) = PlainSum(cases, size, logit, variance);
        Assert.Equal(logLikelihood, posterior.LogLikelihood(), 1e-8);
        Close([mean], [share.Mean], 1e-7);
        Close([spread], [share.Variance], 1e-6);

        double step = 1e-4 * variance;
        var above = PlainSum(cases, size, logit, variance + step);
        var below = PlainSum(cases, size, logit, variance - step);
        Close([(above.Mean - below.Mean) / (2 * step)], [share.ByVariance], 1e-4);
        Assert.Equal((above.LogLikelihood - below.LogLikelihood) / (2 * step), posterior.Slopes.InVariance, 1e-4);
    }

    [Theory]
    [InlineData(2.5, 0.3)]
    [InlineData(40, 0.02)]
    [InlineData(900, 0.97)]
    [InlineData(1e7, 0.4)]
    public void DrawnSharesHaveTheBinomialMeanAndVariance(double size, double probability)
    {
        const int Count = 100_000;
        var stream = new NormalStream(1, 0);
        double[] shares =
        [
            .. Enumerable.Range(0, Count).Select(_ => BinomialDraw.Share(size, probability, ref stream)),
        ];

        double variance = probability * (1 - probability) / size;
        Assert.Equal(probability, shares.Mean(), 4 * Math.Sqrt(variance / Count));
        Close([variance], [shares.Variance()], 0.02);
    }

    [Fact]
    public void CountingTheOthersMirrorsEveryFigure() => ForAll(20, draws =>
        {
            Table table = Shares(30, 0.2, draws.Uniform(0, 2), draws).Table;
            EstimateSet set = Estimate(table, "y ~ x");
            EstimateSet mirrored = Estimate(table.With(new Column("y", table.Numbers("y").Map(y => 1 - y))), "y ~ x");

            Close(set.Estimate, mirrored.Estimate.Map(share => 1 - share), 1e-6);
            Close(set.Mse, mirrored.Mse, 1e-5);
            Close(set.Cells.Select(d => set.Bound(d, -1)), set.Cells.Select(d => 1 - mirrored.Bound(d, 1)), 1e-3);
            Assert.All(set.Cells, d => Assert.InRange(set.Estimate[d], set.Bound(d, -1), set.Bound(d, 1)));
        });

    [Fact]
    public void EqualSharesGiveThePooledShareAndItsVariance()
    {
        var context = new RunContext();
        double[] sizes = [10, 20, 30, 40, 50, 60, 70, 120];
        EstimateSet set = Estimate(TableOf(("y", sizes.Map(_ => 0.1)), ("n", sizes)), "y ~ 1", context);

        Close(sizes.Map(_ => 0.1), set.Estimate, 1e-9);
        Close(sizes.Map(_ => 0.1 * 0.9 / 400), set.Mse, 1e-7);
        Assert.All(set.Cells, d => Assert.True(set.IntervalVariance(d) > set.Mse[d]));
        Assert.Contains("estimated as 0", context.Warnings());
    }

    [Fact]
    public void HugeSamplesKeepTheirOwnShares()
    {
        double[] shares = [1e-5, 3e-4, 0.002, 0.03, 0.2, 0.6, 0.9, 0.05];
        EstimateSet set = Estimate(TableOf(("y", shares), ("n", shares.Map(_ => 1e9))), "y ~ 1");

        Close(shares, set.Estimate, 1e-4);
        Close(shares.Map(y => y * (1 - y) / 1e9), set.Mse, 1e-3);
    }

    [Theory, InlineData(4), InlineData(12)]
    public void OneHugeSampleDoesNotMakeTheOthersSure(int small)
    {
        double[] shares = [0.2, .. Enumerable.Range(0, small).Select(d => d % 2 == 0 ? 0.1 : 0.3)];
        double[] sizes = [1e7, .. Enumerable.Repeat(10.0, small)];
        EstimateSet set = Estimate(TableOf(("y", shares), ("n", sizes)), "y ~ 1");

        Assert.InRange(set.Bound(0, 1) - set.Bound(0, -1), 0, 0.001);
        Assert.All(set.Cells.Skip(1), cell => Assert.InRange(set.Bound(cell, 1) - set.Bound(cell, -1), 0.15, 1));
    }

    [Fact]
    public void TheBootstrapAgreesWithTheAnalyticMseOnAverage()
    {
        EstimateSet set = Estimate(Shares(120, 0.2, 0.4, new Draws(3)).Table, "y ~ x");
        EstimateSet Run(int threads) =>
            Bootstrap.Run(set, null, new ReplicateOptions(200, 1, threads), new RunContext());

        double[] mse = Run(1).Mse;
        Close([set.Mse.Mean()], [mse.Mean()], 0.08);
        Assert.Equal(mse, Run(3).Mse);
    }

    [Fact]
    public void AnExactShareNeverMoves()
    {
        Table table = Shares(30, 0.2, 0.4, new Draws(4)).Table;
        table = table.With(new Column("y_var", [0, .. Enumerable.Repeat(0.01, 29)]));
        ModelOptions options = Options with { ZeroVarianceIsExact = true };
        EstimateSet set = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ x"), options, new RunContext());

        foreach (EstimateSet step in new[] { set, Bootstrapped(set, 20, 0) })
        {
            Assert.Equal(0, step.Mse[0]);
            Assert.All([step.Estimate[0], step.Bound(0, -1), step.Bound(0, 1)], end =>
                Assert.Equal(set.Direct[0], end)
            );
        }
    }

    [Fact]
    public void IntervalsCoverWithFewAreas()
    {
        Hits hits = Coverage.Measure(new Setting(15, IsVarianceLarge: true), 150, Trial(0.1, bootstraps: false))[0];

        Assert.InRange(hits.OwnShare, 0.93, 0.985);
        Assert.InRange(hits.PredictedShare, 0.93, 0.995);
    }

    [Fact]
    public void WhatHasNoFiniteFitIsRefused()
    {
        double[] sizes = [20, 20, 20, 20, 20, 20];
        double[] group = [0, 0, 0, 0, 1, 1];
        Table Of(params double[] shares) => TableOf(("y", shares), ("n", sizes), ("g", group));

        Refuses(ErrorId.NotConverged, "('A4', 'A5')", () => Estimate(Of(0.1, 0, 0.3, 0.2, 0, 0), "y ~ factor(g)"));
        Refuses(ErrorId.TooFewAreas, "is 0 or 1", () => Estimate(Of(0, 0, 1, 0, 1, 0), "y ~ 1"));
        Refuses(ErrorId.InvalidFormula, "Use s()", () => Estimate(Of(0.1, 0, 0.3, 0.2, 0, 0.1), "y ~ mono(g)"));
    }

    /// <summary>The integrals over u, on a fine grid that is placed by the prior alone.</summary>
    private static (double LogLikelihood, double Mean, double Variance) PlainSum(
        double cases,
        double size,
        double logit,
        double variance
    )
    {
        const double Step = 0.002;
        double[] standard = [.. Enumerable.Range(-5000, 10_001).Select(i => i * Step)];
        double[] logits = standard.Map(z => logit + z * Math.Sqrt(variance));
        double[] logs = [.. standard.Zip(logits, (z, t) => cases * t - size * Math.Log(1 + Math.Exp(t)) - z * z / 2)];
        double top = logs.Max();
        double[] weights = logs.Map(log => Math.Exp(log - top));
        double total = weights.Sum();
        double[] shares = logits.Map(LogitPosterior.Logistic);
        double mean = Kernels.Dot(weights, shares) / total;
        double spread = Kernels.Dot(weights, shares.Map(share => Math.Pow(share - mean, 2))) / total;
        return (top + Math.Log(total * Step / Math.Sqrt(2 * Math.PI)), mean, spread);
    }
}
