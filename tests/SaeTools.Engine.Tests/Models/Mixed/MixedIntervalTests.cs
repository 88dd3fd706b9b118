using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

public class MixedIntervalTests
{
    [Fact]
    public void TheExpectedSquaredErrorAgreesWithADenseGrid() => ForAll(3, draws =>
        {
            MixedProblem problem = MixedProblem.Draw(draws, periods: false) with
            {
                Spatial = SpatialModel.BYM,
                HasGroups = false,
                HasSpline = false,
                Method = FitMethod.REML,
            };
            EstimateSet set = problem.Fit();
            Vector<double> expected = AverageOverGrid(new DenseMixedModel(problem), set.Estimate);
            Assert.All(set.Cells, row => Assert.InRange(set.ExpectedSquaredError![row] / expected[row], 0.9, 1.1));
        });

    [Theory]
    [InlineData("BYM")]
    [InlineData("groups")]
    [InlineData("periods")]
    public void IntervalsCoverWithFewAreas(string model)
    {
        Coverage.Trial trial = model switch
        {
            "BYM" => MixedCoverageStudy.Bym,
            "groups" => MixedCoverageStudy.Groups,
            _ => MixedCoverageStudy.Periods,
        };
        Hits[] steps = Coverage.Measure(new Setting(15, IsVarianceLarge: true), 60, trial);
        Assert.All(steps, hits => Assert.InRange(hits.Share, 0.93, 0.985));
    }

    [Fact]
    public void TheAllowanceIsStandardAndSharedWithinAGroupWithoutASample()
    {
        const int Replicates = 2_000;
        AreaDraw data = MixedDraw.InGroups(new Setting(100, IsVarianceLarge: true), new Draws(4));
        double[] region = data["region"];
        double[] direct = [.. data["y"].Select((y, row) => region[row] == 0 ? double.NaN : y)];
        EstimateSet set = Fit(data.Table.With(new Column("y", direct)), "y ~ x + (1 | region)");
        ISimulator simulator = ((ModelRun)set.Origin).Fit.CreateSimulator();
        int[] unsampled = [.. set.Cells.Where(row => region[row] == 0)];

        var stream = new NormalStream(1, 0);
        double[] standard = new double[region.Length];
        double squares = 0;
        double products = 0;
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            simulator.DrawExcessError(ref stream, standard);
            squares += standard.Average(value => value * value);
            products += standard[unsampled[0]] * standard[unsampled[1]];
        }
        Assert.Equal(1, squares / Replicates, 0.1);
        Assert.InRange(products / Replicates, 0.5, 1);
    }

    [Fact]
    public void AFitReportsItsProgressAndStopsWhenAsked()
    {
        MixedProblem problem = MixedProblem.Draw(new Draws(3));
        var context = new RunContext();
        problem.Fit(context);
        Assert.InRange(context.Progress!.Fraction, 0.5, 1);
        Assert.Throws<OperationCanceledException>(() => problem.Fit(new RunContext(new CancellationToken(true))));
    }

    /// <summary>
    /// By the trapezoid rule in the logarithms of both variances, where a flat prior has the weight s.
    /// </summary>
    private static Vector<double> AverageOverGrid(DenseMixedModel dense, double[] published)
    {
        double[] variances = [.. Enumerable.Range(-11, 20).Select(step => Math.Exp(0.6 * step))];
        Vector<double> sum = CreateVector.Dense<double>(published.Length);
        double totalWeight = 0;
        foreach (double own in variances)
        {
            foreach (double spatial in variances)
            {
                Dictionary<string, double> point = new() { ["(Variance)"] = own, ["(SpatialVariance)"] = spatial };
                double weight = own * spatial * Math.Exp(dense.Height(point));
                Vector<double> shift = dense.Estimate(point) - CreateVector.Dense(published);
                sum += weight * (dense.Mse(point, free: []) + shift.PointwisePower(2));
                totalWeight += weight;
            }
        }
        return sum / totalWeight;
    }
}
