using MathNet.Numerics.Distributions;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Families;

namespace SaeTools.Engine.Tests;

public class LikelihoodTests
{
    private const double Open = double.PositiveInfinity;

    [Fact]
    public void DensitiesAreThoseOfTheLibrary() => ForAll(50, draws =>
        {
            double eta = draws.Normal();
            double mean = Math.Exp(eta);
            int count = draws.Below(12);
            Close([Poisson.PMFLn(7 * mean, count)], [Row(Family.Poisson, count, 7).LogDensity(0, eta)], 1e-10);
            Close(
                [Binomial.PMFLn(mean / (1 + mean), 11, count)],
                [Row(Family.Binomial, count, 11).LogDensity(0, eta)],
                1e-10
            );
            Close([Gamma.PDFLn(6, 6 / mean, 1.3)], [Row(Family.Gamma, 1.3, 6).LogDensity(0, eta)], 1e-10);
            Close([Normal.PDFLn(eta, 0.5, 1.3)], [Row(Family.Normal, 1.3, 4).LogDensity(0, eta)], 1e-10);
        });

    [Theory]
    [InlineData(-Open, 9)]
    [InlineData(3, 9)]
    [InlineData(10, Open)]
    public void TheChanceOfARangeIsThatOfTheLibrary(double least, double most) => ForAll(20, draws =>
        {
            double eta = draws.Normal(0.1);
            double mean = Math.Exp(eta);
            double Chance(Family family, double size, double at) =>
                Math.Exp(Row(family, double.NaN, size, least, most).LogDensity(0, at));
            double Range(IUnivariateDistribution law, double gap) =>
                (most == Open ? 1 : law.CumulativeDistribution(most))
                - (least == -Open ? 0 : law.CumulativeDistribution(least - gap));

            Close([Range(new Poisson(8 * mean), 1)], [Chance(Family.Poisson, 8, eta)], 1e-9);
            Close([Range(new Binomial(mean / (1 + mean), 20), 1)], [Chance(Family.Binomial, 20, eta)], 1e-9);
            Close([Range(new Normal(8 + eta, 2), 0)], [Chance(Family.Normal, 0.25, 8 + eta)], 1e-9);
            Close([Range(new Gamma(2, 0.25 / mean), 0)], [Chance(Family.Gamma, 2, Math.Log(8) + eta)], 1e-9);
            Assert.Equal(Range(new Gamma(24, 3 / mean), 0), Chance(Family.Gamma, 24, Math.Log(8) + eta), 0.001);
        });

    [Theory]
    [InlineData(Family.Poisson)]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Gamma)]
    [InlineData(Family.Normal)]
    public void ABoundFarFromThePredictionStillHasASlope(Family family)
    {
        RowLikelihood row = Row(family, double.NaN, 5_000, most: 9);
        Assert.InRange(row.LogDensity(0, 13), double.MinValue, row.LogDensity(0, 12) - 1);
    }

    [Fact]
    public void TheGridAgreesWithAVeryFineOne() => ForAll(60, draws =>
        {
            Family family = draws.Choose(Enum.GetValues<Family>(), 1)[0];
            double value = family == Family.Gamma ? 0.5 + draws.Below(5) : draws.Below(3) * draws.Below(20);
            RowLikelihood row = draws.Chance(0.3) ? Row(family, double.NaN, 40, most: 2) : Row(family, value, 40);
            double mean = draws.Normal(4);
            double variance = Math.Exp(draws.Uniform(-4, 2));

            double[] nodes = [.. Enumerable.Range(-25_000, 70_000).Select(i => i / 1000.0)];
            double[] logs = nodes.Map(eta => Normal.PDFLn(mean, Math.Sqrt(variance), eta) + row.LogDensity(0, eta));
            double top = logs.Max();
            double[] weights = logs.Map(log => Math.Exp(log - top));
            double Average(Func<double, double> of) =>
                nodes.Zip(weights, (eta, w) => w * of(eta)).Sum() / weights.Sum();
            double exactMean = Average(eta => eta);
            double exactVariance = Average(eta => (eta - exactMean) * (eta - exactMean));

            var grid = new PosteriorGrid(row, PosteriorGrid.SpacingForMoments);
            grid.Lay(0, mean, variance, guess: mean);
            Assert.Equal(exactMean, grid.Moments().Mean, 1e-5 * Math.Sqrt(exactVariance));
            Assert.Equal(exactVariance, grid.Moments().Variance, 1e-5 * exactVariance);
            Assert.Equal(top + Math.Log(weights.Sum() / 1000), grid.LogEvidence, 1e-5);
        });

    private static RowLikelihood Row(
        Family family,
        double value,
        double size,
        double least = -Open,
        double most = Open
    ) => FamilyModel.LikelihoodOf(family, new RowData([value], [size], [least], [most]));
}
