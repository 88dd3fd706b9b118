using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

public class MixedModelTests
{
    [Fact]
    public void EstimatesCoefficientsAndMseAgreeWithDenseMatrices() => ForAll(60, draws =>
        {
            MixedProblem problem = MixedProblem.Draw(draws);
            EstimateSet set = problem.Fit();
            var dense = new DenseMixedModel(problem);
            Dictionary<string, double> point = PointOf(set);
            Close(dense.Estimate(point), set.Estimate, 1e-7);
            Close(dense.Mse(point, [.. point.Keys.Where(name => IsFree(point, name))]), set.Mse, 1e-4);

            (Vector<double> estimates, Vector<double> errors) = dense.Coefficients(point);
            Parameter[] coefficients = [.. set.Origin.Summary.Parameters.Take(2)];
            Close(estimates, coefficients.Select(coefficient => coefficient.Estimate), 1e-6);
            Close(errors, coefficients.Select(coefficient => coefficient.StandardError), 1e-6);
        });

    [Fact]
    public void SarWithHubsStaysSparseAndAgreesWithDenseMatrices() => ForAll(4, draws =>
        {
            const int Areas = 90;
            MixedRow Row(int area)
            {
                double x = draws.Uniform(0, 1);
                double y = area % 9 == 1 ? double.NaN : 5 + x + Math.Sin(area / 3.0) + draws.Uniform(-1, 1);
                return new MixedRow(area, 2015, area % 5, x, y, draws.Uniform(0.1, 0.3));
            }

            // A chain whose first two areas neighbour all others.
            IEnumerable<NeighborPair> pairs =
                from first in Enumerable.Range(0, Areas)
                from second in Enumerable.Range(0, Areas)
                where first != second && (Math.Min(first, second) < 2 || Math.Abs(first - second) == 1)
                select new NeighborPair(first, second, second < 2 ? 0.2 : draws.Uniform(1, 2));
            var problem = new MixedProblem([.. Enumerable.Range(0, Areas).Select(Row)], [.. pairs])
            {
                Spatial = SpatialModel.SAR,
                HasGroups = draws.Chance(0.5),
            };
            EstimateSet set = problem.Fit();
            Assert.InRange(((MixedFit)((ModelRun)set.Origin).Fit).Structure.Pattern.Tallest, 1, 20);

            var dense = new DenseMixedModel(problem);
            Dictionary<string, double> point = PointOf(set);
            Close(dense.Estimate(point), set.Estimate, 1e-7);
            Close(dense.Mse(point, [.. point.Keys.Where(name => IsFree(point, name))]), set.Mse, 1e-4);
            foreach ((string name, double value) in point)
            {
                foreach (double step in new[] { -1e-3, 1e-3 }.Where(step => IsAllowed(name, value + step)))
                    Assert.True(dense.Height(DenseMixedModel.Moved(point, name, step)) < dense.Height(point) + 1e-7);
            }
        });

    [Fact]
    public void NoNearbyPointHasAHigherDenseLikelihood() => ForAll(60, draws =>
        {
            MixedProblem problem = MixedProblem.Draw(draws, strength: draws.Chance(0.5) ? 1 : 0.05);
            var dense = new DenseMixedModel(problem);
            Dictionary<string, double> point = PointOf(problem.Fit());
            double height = dense.Height(point);
            foreach ((string name, double value) in point)
            {
                foreach (double step in new[] { -1e-3, 1e-3 }.Where(step => IsAllowed(name, value + step)))
                    Assert.True(dense.Height(DenseMixedModel.Moved(point, name, step)) < height + 1e-7, name);
            }
        });

    [Fact]
    public void TheLogLikelihoodIsThatOfTheDirectEstimatesAboutTheRegression() => ForAll(10, draws =>
        {
            MixedProblem problem = MixedProblem.Draw(draws) with { Method = FitMethod.ML, HasSpline = false };
            EstimateSet set = problem.Fit();
            double constant = set.Origin.Summary.Values * Math.Log(2 * Math.PI) / 2;
            Assert.Equal(
                new DenseMixedModel(problem).Height(PointOf(set)) - constant,
                set.Origin.Summary.LogLikelihood,
                1e-8
            );
        });

    [Fact]
    public void RowOrderAndUnitsChangeNothing() => ForAll(30, draws =>
        {
            double unit = draws.Chance(0.5) ? 1e6 : 1e-6;
            MixedProblem problem = MixedProblem.Draw(draws);
            int[] order = draws.Choose([.. Enumerable.Range(0, problem.Rows.Length)], problem.Rows.Length);
            MixedRow Converted(MixedRow row) =>
                row with
                {
                    X = 50 + 1e3 * row.X,
                    Y = unit * row.Y,
                    V = unit * unit * row.V,
                };
            EstimateSet set = problem.Fit();
            EstimateSet other = (problem with { Rows = [.. order.Select(row => Converted(problem.Rows[row]))] }).Fit();

            Close(order.Select(row => unit * set.Estimate[row]), other.Estimate, 1e-5);
            Close(order.Select(row => unit * unit * set.Mse[row]), other.Mse, 1e-3);
            Close(order.Select(row => unit * set.Bound(row, 1)), order.Select((_, row) => other.Bound(row, 1)), 1e-3);
        });

    [Fact]
    public void AThousandHardProblemsAllConverge()
    {
        for (int run = 0; run < 1_000; run++)
        {
            var draws = new Draws(17, run);
            double strength = draws.Choose([0, 0, 0.02, 1, 100], 1)[0];
            MixedProblem problem = MixedProblem.Draw(draws, strength, draws.Choose([0, 0.99, 0.9999, -0.99], 1)[0]);
            if (draws.Chance(0.1))
                problem.Rows[0] = problem.Rows[0] with { V = 0 };
            EstimateSet set = problem.Fit();
            Assert.All(Enumerable.Range(1, set.Mse.Length - 1), row =>
                Assert.True(set.Mse[row] > 0 && double.IsFinite(set.Bound(row, 1)), $"Run {run}")
            );
        }
    }

    [Fact]
    public void EverySecondYearFitsAsEveryYearAndForecastsTheYearsBetween() => ForAll(10, draws =>
        {
            MixedProblem yearly = MixedProblem.Draw(draws, persistence: 0.9, periods: true) with
            {
                SamplingAutocorrelation = 0,
            };
            MixedRow[] doubled = [.. yearly.Rows.Select(row => row with { Year = 2 * row.Year })];
            MixedRow between = doubled[0] with { Year = doubled[0].Year + 1, Y = double.NaN };
            EstimateSet set = yearly.Fit();
            EstimateSet biennial = (yearly with { Rows = [.. doubled, between] }).Fit();

            double rho = PointOf(biennial).GetValueOrDefault("(Autocorrelation)");
            Assert.InRange(rho, 0, 1);
            if (PointOf(set).GetValueOrDefault("(Autocorrelation)") is > 0.1 and < 0.99)
                Close(set.Estimate, biennial.Estimate[..^1], 1e-4);
        });

    [Fact]
    public void DrawsHaveTheFittedCovarianceAndTheBestPredictorErrsByG1() => ForAll(8, draws =>
        {
            const int Replicates = 4_000;
            MixedProblem problem = MixedProblem.Draw(draws);
            EstimateSet set = problem.Fit();
            IFittedModel fit = ((ModelRun)set.Origin).Fit;
            int rows = problem.Rows.Length;
            Matrix<double> effects = CreateMatrix.Dense<double>(rows, Replicates);
            Matrix<double> errors = effects.Clone();
            Matrix<double> misses = effects.Clone();
            ISimulator simulator = fit.CreateSimulator();
            var stream = new NormalStream(1, 0);
            double[] truth = new double[rows];
            double[] direct = new double[rows];
            double[] best = new double[rows];
            for (int r = 0; r < Replicates; r++)
            {
                simulator.Draw(ref stream, truth, direct);
                simulator.PredictAtFit(direct, best);
                for (int row = 0; row < rows; row++)
                {
                    effects[row, r] = truth[row] - fit.Prediction.Synthetic[row];
                    errors[row, r] = direct[row] - truth[row];
                    misses[row, r] = best[row] - truth[row];
                }
            }

            var dense = new DenseMixedModel(problem);
            Matrix<double> expected = dense.Effects(new(PointOf(set)) { [DenseMixedModel.CurveVariance] = 0 });
            Close(expected.Diagonal(), fit.Prediction.Variance, 1e-7);
            AssertSampledFrom(expected, effects.TransposeAndMultiply(effects) / Replicates);
            AssertSampledFrom(
                dense.Observed(dense.Sampling),
                dense.Observed(errors.TransposeAndMultiply(errors)) / Replicates
            );
            Close(fit.Prediction.G1, misses.PointwisePower(2).RowSums() / Replicates, 0.12);
        });

    [Fact]
    public void ARefitAllocatesNothingAndDoesNotDependOnEarlierOnes() => ForAll(10, draws =>
        {
            var run = (ModelRun)MixedProblem.Draw(draws).Fit().Origin;
            ISimulator simulator = run.Fit.CreateSimulator();
            var refit = new Prediction(run.Layout);
            double[] truth = new double[run.Layout.Cells];
            double[] direct = new double[run.Layout.Cells];
            var stream = new NormalStream(1, 0);
            simulator.Draw(ref stream, truth, direct);
            Assert.True(simulator.TryRefit(direct, refit));
            double[] first = [.. refit.Estimate];

            Assert.True(simulator.TryRefit(run.Direct, refit));
            Close(run.Fit.Prediction.Estimate, refit.Estimate, 1e-9);
            Close(run.Fit.Prediction.G1, refit.G1, 1e-9);

            long before = GC.GetAllocatedBytesForCurrentThread();
            simulator.TryRefit(direct, refit);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(first, refit.Estimate);
        });

    /// <summary>Each entry of a sample covariance of 4,000 draws lies within five standard errors.</summary>
    private static void AssertSampledFrom(Matrix<double> expected, Matrix<double> sample)
    {
        foreach ((int i, int j, double value) in expected.EnumerateIndexed())
            Assert.Equal(value, sample[i, j], 0.112 * Math.Sqrt(expected[i, i] * expected[j, j]) + 1e-12);
    }

    private static Dictionary<string, double> PointOf(EstimateSet set)
    {
        FitSummary summary = set.Origin.Summary;
        Dictionary<string, double> point = summary
            .Parameters.Where(parameter =>
                parameter.Kind != ParameterKind.Coefficient && !double.IsNaN(parameter.Estimate)
            )
            .ToDictionary(parameter => parameter.Term, parameter => parameter.Estimate);
        if (summary.Curves is [CurveSummary curve])
            point[DenseMixedModel.CurveVariance] = curve.Variance!.Value;
        return point;
    }

    private static bool IsCorrelation(string name) => name.Contains("orrelation", StringComparison.Ordinal);

    private static bool IsAllowed(string name, double value) =>
        IsCorrelation(name) ? Math.Abs(value) <= ParameterLayout.MostCorrelation : value >= 0;

    private static bool IsFree(Dictionary<string, double> point, string name) =>
        IsCorrelation(name) ? Math.Abs(point[name]) < ParameterLayout.MostCorrelation : point[name] > 0;
}
