using MathNet.Numerics.Distributions;
using SaeTools.Engine.Models;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

public class FamilyTests
{
    [Theory]
    [InlineData(Family.Poisson, 1)]
    [InlineData(Family.Poisson, 50)]
    [InlineData(Family.Binomial, 1)]
    public void TheFittedCasesSumToTheObservedOnes(Family family, double cases)
    {
        var model = new FamilyDraw(family, Effects.All, cases);
        AreaDraw data = model.Draw(new Draws(1));
        double[] fitted = [.. model.Fit(data.Table).Estimate.Zip(data["size"], (rate, size) => rate * size)];
        Close([data["y"].Where(double.IsFinite).Sum()], [fitted.Where(double.IsFinite).Sum()], 1e-4);
    }

    [Fact]
    public void SparseCountsGetTheExactPosteriorAndVariance()
    {
        var model = new FamilyDraw(Family.Poisson, Effects.None, Cases: 1) { Side = 30, Deviation = 0.7 };
        AreaDraw data = model.Draw(new Draws(2));
        EstimateSet set = model.Fit(data.Table);
        double[] fitted = set.Parameters();
        (double[] x, double[] y, double[] size) = (data["x"], data["y"], data["size"]);
        int[] rows = [.. Enumerable.Range(0, y.Length).Where(row => !double.IsNaN(y[row]))];

        double Integral(int row, double variance, Func<double, double> of) =>
            Enumerable
                .Range(-40, 81)
                .Select(node => node / 5.0)
                .Sum(t =>
                {
                    double rate = Math.Exp(fitted[0] + fitted[1] * x[row] + Math.Sqrt(variance) * t);
                    return of(rate) * Normal.PDF(0, 1, t) * Poisson.PMF(size[row] * rate, (int)y[row]) / 5;
                });
        double LogLikelihood(double variance) => rows.Sum(row => Math.Log(Integral(row, variance, _ => 1)));
        double Mean(int row) => Integral(row, fitted[2], rate => rate) / Integral(row, fitted[2], _ => 1);

        Close(rows.Select(Mean), rows.Select(row => set.Estimate[row]), 0.015);
        Assert.True(
            LogLikelihood(fitted[2]) > Math.Max(LogLikelihood(0.95 * fitted[2]), LogLikelihood(1.05 * fitted[2]))
        );
        Assert.Equal(LogLikelihood(fitted[2]), set.Origin.Summary.LogLikelihood, 1.0);
    }

    [Theory]
    [InlineData(Family.Poisson, Effects.Neighbors)]
    [InlineData(Family.Binomial, Effects.Neighbors)]
    [InlineData(Family.Binomial, Effects.None)]
    internal void PerChangesNothingButTheUnit(Family family, Effects effects)
    {
        var model = new FamilyDraw(family, effects, Cases: 5);
        Table table = model.Draw(new Draws(3)).Table;
        double[] Figures(double per)
        {
            EstimateSet set = Bootstrapped(model.Fit(table, options: model.Options with { Per = per }), 20, run: 0);
            return [.. set.Cells.SelectMany(cell => FiguresOf(set, cell)).Select(figure => figure / per)];
        }
        Close(Figures(1), Figures(100), 1e-5);
    }

    [Theory]
    [InlineData(Effects.None)]
    [InlineData(Effects.Groups)]
    internal void ACountWithTrialsIsAShareWithASampleSize(Effects effects)
    {
        var model = new FamilyDraw(Family.Binomial, effects, Cases: 3);
        AreaDraw data = model.Draw(new Draws(4));
        Table shares = data.Table.With(new Column("y", [.. data["y"].Zip(data["size"], (y, n) => y / n)]));
        EstimateSet ofShares = model.Fit(shares, options: BinomialStudy.Options with { SampleSize = ["size"] });
        Close(model.Fit(data.Table).Estimate, ofShares.Estimate, 1e-7);
    }

    [Fact]
    public void BoundsThatMeetAreAValue()
    {
        var model = new FamilyDraw(Family.Poisson, Effects.Neighbors, Cases: 5);
        AreaDraw data = model.Draw(new Draws(5));
        Table hidden = data
            .Table.With(new Column("known", data["y"]))
            .With(new Column("y", [.. data["y"].Select((y, row) => row % 3 == 0 ? double.NaN : y)]));
        var known = new BoundOption(null, "known");
        EstimateSet bounded = model.Fit(hidden, options: model.Options with { AtLeast = known, AtMost = known });
        Close(model.Fit(data.Table).Estimate, bounded.Estimate, 1e-6);
        Assert.True(double.IsNaN(bounded.Direct[0]));
    }

    [Theory]
    [InlineData(Family.Poisson, 7)]
    [InlineData(Family.Binomial, 7)]
    [InlineData(Family.Gamma, 0.8)]
    [InlineData(Family.Normal, 0.8)]
    public void SuppressedValuesAreNotTakenForMissingOnes(Family family, double limit)
    {
        var model = new FamilyDraw(family, Effects.None, Cases: 10) { Side = 20, AtMost = limit };
        AreaDraw data = model.Draw(new Draws(6));
        int[] suppressed = [.. Enumerable.Range(0, 400).Where(row => double.IsNaN(data["y"][row]) && row % 8 != 7)];
        double Ratio(EstimateSet set) =>
            suppressed.Sum(row => set.Estimate[row]) / suppressed.Sum(row => data.Truth[row]);

        Assert.InRange(Ratio(model.Fit(data.Table)), 0.9, 1.07);
        Assert.True(Ratio(model.Fit(data.Table, options: model.Options with { AtMost = null })) > 1.2);
    }

    [Fact]
    public void NormalCellsShareTheirAreasEffect()
    {
        var model = new FamilyDraw(Family.Normal, Effects.Cells, Cases: 300) { Side = 20 };
        AreaDraw data = model.Draw(new Draws(7));
        EstimateSet set = model.Fit(data.Table);
        double Of(string term) => set.Origin.Summary.Parameters.Single(parameter => parameter.Term == term).Estimate;
        Assert.Equal(0.09, Of("(Variance)"), 0.02);
        Assert.Equal(0.0225, Of("(CellVariance)"), 0.005);
        Assert.Equal(EstimateSource.Borrowed, set.Source[7]);
    }

    [Theory]
    [InlineData(Family.Poisson, 1)]
    [InlineData(Family.Binomial, 10)]
    [InlineData(Family.Gamma, 10)]
    public void IntervalsCoverAndTotalsAreUnbiased(Family family, double cases)
    {
        (Hits hits, double bias) = FamilyStudy.Measure(new FamilyDraw(family, Effects.Neighbors, cases), runs: 40);
        Assert.InRange(hits.OwnShare, 0.93, 0.995);
        Assert.InRange(bias, -0.04, 0.04);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void HardProblemsConverge(bool isAutomatic) =>
        Assert.Empty(HardFamilyStudy.Failures(problems: 40, isAutomatic));

    [Fact]
    public void TheBootstrapIsTheSameOnAnyNumberOfThreads()
    {
        var model = new FamilyDraw(Family.Poisson, Effects.Neighbors | Effects.Cells, Cases: 5);
        EstimateSet set = model.Fit(model.Draw(new Draws(8)).Table);
        double[] Mse(int threads) => Bootstrap.Run(set, null, new(40, Threads: threads), new RunContext()).Mse;
        Assert.Equal(Mse(1), Mse(3));
    }

    private static double[] FiguresOf(EstimateSet set, int cell) =>
        [set.Estimate[cell], Math.Sqrt(set.Mse[cell]), set.Bound(cell, -1), set.Bound(cell, 1), set.Direct[cell]];
}
