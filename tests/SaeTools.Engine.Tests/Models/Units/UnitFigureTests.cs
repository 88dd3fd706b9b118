using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Tests;

public sealed class UnitFigureTests
{
    private const int Units = 200;

    [Theory]
    [InlineData(true, 0, 0)]
    [InlineData(true, 2_000, 0)]
    [InlineData(true, 0, 0.1)]
    [InlineData(false, 0, 0)]
    public void FiguresAndTheirNoiseAreThoseOfDrawnPopulations(bool isLog, double shift, double zeroShare)
    {
        var scale = new WelfareScale(isLog, shift, double.NaN);
        (double level, double deviation) = isLog ? (10.0, 0.5) : (22_000, 5_000);
        var draws = new Draws(1);
        double[] centres = [.. Enumerable.Range(0, Units).Select(_ => deviation * draws.Normal())];
        var bins = new BinSums(deviation, scale);
        foreach (double centre in centres)
            bins.Add(new UnitBin(1, 1, centre, 0, double.NaN));
        var mixture = new UnitMixture(bins.ToBins(), level, Stretch: 1, deviation * deviation)
        {
            ZeroShare = zeroShare,
        };
        var figures = new UnitFigures(ClusteredHouseholds.AllFigures.Figures, scale, [Households.Line]);
        double[] expected = new double[figures.Count];
        figures.Expected(mixture, 0, expected);

        double Value(double centre) =>
            draws.Chance(zeroShare) ? 0 : scale.Inverse(level + centre + deviation * draws.Normal());
        double[][] populations = [.. Enumerable.Range(0, 3_000).Select(_ => Array.ConvertAll(centres, Value))];
        for (int k = 0; k < figures.Count; k++)
        {
            string name = "y" + figures.Wanted[k].Suffix;
            (double mean, double spread) = populations
                .Select(values => ClusteredHouseholds.FigureOf(name, values))
                .MeanStandardDeviation();
            Assert.Equal(mean, expected[k], 0.15 * spread);
            Close([spread], [Math.Sqrt(figures.Noise(k, mixture))], 0.1);
        }
    }

    [Fact]
    public void AQuantileIsFoundBetweenDistantBins()
    {
        UnitBin[] bins = [new(0.3, 0, -50, 0, double.NaN), new(0.7, 0, 50, 0, double.NaN)];
        var mixture = new UnitMixture(bins, Level: 0, Stretch: 1, Variance: 1);

        Assert.Equal(-50, mixture.Quantile(0.15), 1e-6);
        Assert.Equal(50, mixture.Quantile(0.65), 1e-6);
    }
}
