using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models.Local;

namespace SaeTools.Engine.Tests;

public class LocalTests
{
    [Theory, InlineData(0, "y ~ x"), InlineData(1, "y ~ x"), InlineData(2, "y ~ x"), InlineData(3, "y ~ x")]
    [InlineData(1, "y ~ x + z"), InlineData(2, "y ~ x + z")]
    public void A_local_polynomial_reproduces_a_polynomial_of_its_degree(int degree, string formula)
    {
        Problem problem = Problem.Draw(new Draws(5), 120);
        double slopeOfZ = formula.Contains('z') ? 1 : 0;
        double[] exact = [.. problem.X.Zip(problem.Z, (x, z) => 3 + Math.Pow(2 * x - 0.7 + slopeOfZ * z, degree))];
        Table table = (problem with { Y = [double.NaN, .. exact[1..]] }).Table;
        Close(exact, FitLocal(table, new(degree, 1, [0.25], [0.4]), formula).Synthetic, 1e-7);
        Close(exact, FitLocal(table, new(degree, LocalBandwidth: true), formula).Synthetic, 1e-7);
    }

    [Theory, InlineData(1, 0), InlineData(2, 1), InlineData(3, 1)]
    public void The_fast_smoother_agrees_with_dense_matrices(int meanDegree, int varianceDegree)
    {
        Problem problem = Problem.Draw(new Draws(6), 150, (x, _) => 2 * Math.Sin(6 * x), 1);
        problem = problem with { X = problem.X.Map(x => Math.Round(x, 2)) };
        Matrix<double> p1 = Smoother(problem.X, meanDegree, 0.25);
        Matrix<double> p2 = Smoother(problem.X, varianceDegree, 0.35);
        Matrix<double> noise = CreateMatrix.DenseOfDiagonalArray(problem.V);
        Vector<double> y = CreateVector.Dense(problem.Y);
        Vector<double> psi = noise.Diagonal();
        Vector<double> mean = p1 * y;
        Vector<double> delta1 = (p1 * p1.Transpose() - 2 * p1).Diagonal();
        Vector<double> delta2 = (noise + p1 * noise * p1.Transpose() - 2 * p1 * noise).Diagonal();
        Vector<double> denominator = 1 + p2 * delta1;
        Vector<double> excess = (y - mean).PointwisePower(2) - delta2;
        Vector<double> v = (p2 * excess).PointwiseDivide(denominator).PointwiseMaximum(0);

        Vector<double> squaredBias = (p1 * mean - mean).PointwisePower(2);
        Vector<double> meanMse = squaredBias + p1.PointwisePower(2) * (v + psi);
        Vector<double> residualSquare = squaredBias + v.PointwiseMultiply(1 + delta1) + delta2;
        Vector<double> spread = 2 * p2.PointwisePower(2) * residualSquare.PointwisePower(2);
        Vector<double> varianceBias = p2 * v - v;
        double Mse(int d)
        {
            double total = v[d] + psi[d];
            double rest = psi[d] / total;
            double varianceMse = varianceBias[d] * varianceBias[d] + spread[d] / (denominator[d] * denominator[d]);
            double g3AndG4 = residualSquare[d] * rest * rest / total * (varianceMse / total + varianceBias[d]);
            return v[d] * rest + rest * rest * meanMse[d] + Math.Max(0, g3AndG4);
        }

        EstimateSet fit = FitLocal(problem.Table, new(meanDegree, varianceDegree, [0.25], [0.35]));
        Close(fit.Cells.Select(d => mean[d] + v[d] / (v[d] + psi[d]) * (y[d] - mean[d])), fit.Estimate, 1e-7);
        Close(fit.Cells.Select(Mse), fit.Mse, 1e-7);
    }

    [Fact]
    public void Each_area_takes_the_bandwidth_of_least_estimated_mse()
    {
        // Evenly spaced, so that no window of the bandwidths that win needs widening.
        double[] x = [.. Enumerable.Range(0, 101).Select(d => d / 100.0)];
        var draws = new Draws(2);
        double[] y = x.Map(at => LocalStudy.Peak(at) + draws.Normal(2));
        Table table = TableOf(("y", y), ("y_var", x.Map(_ => 1)), ("x", x));
        LocalOptions options = new(MeanDegree: 1, ConstantVariance: true);
        EstimateSet single = FitLocal(table, options);
        Matrix<double> window = Smoother(x, 0, single.Origin.Summary.Curves[0].MeanBandwidth!.Value);
        Vector<double> pilot = CreateVector.Dense(single.Synthetic);
        double noise = 1 + single.Parameters()[0];

        Matrix<double>[] grid = [.. Enumerable.Range(0, 18).Select(i => Smoother(x, 1, 2 / Math.Pow(1.25, i)))];
        Vector<double> Error(Matrix<double> p) =>
            window * (p * pilot - pilot).PointwisePower(2) + noise * p.PointwisePower(2).RowSums();
        Vector<double>[] errors = [.. grid.Select(Error)];
        int[] choices = [.. x.Select((_, d) => Enumerable.Range(0, grid.Length).MinBy(i => errors[i][d]))];

        Assert.True(choices[50] > choices[10] + 2, "The window at the peak is much narrower than on the slope.");
        double[] expected = [.. choices.Select((choice, d) => grid[choice].Row(d) * CreateVector.Dense(y))];
        Close(expected, FitLocal(table, options with { LocalBandwidth = true }).Synthetic, 1e-7);
    }

    [Fact]
    public void A_given_bandwidth_stays_and_one_must_be_left_to_choose()
    {
        Table table = Problem.Draw(new Draws(3), 80, (x, _) => LocalStudy.Peak(x), 1).Table;
        LocalOptions given = new(MeanBandwidth: [0.2]);
        Assert.Equal(FitLocal(table, given).Synthetic, FitLocal(table, given with { LocalBandwidth = true }).Synthetic);
        Refuses(ErrorId.InvalidArgument, "none is left", () =>
            FitLocal(table, given with { LocalBandwidth = true, ConstantVariance = true })
        );
    }

    [Fact]
    public void Intervals_follow_a_variance_that_changes()
    {
        var draws = new Draws(4);
        double[] x = draws.Uniforms(1000);
        double[] y = x.Map(at => draws.Normal(1 + (at < 0.5 ? 0.5 : 8)));
        Table table = TableOf(
            ("y", [.. y, double.NaN, double.NaN]),
            ("y_var", [.. x.Map(_ => 1), 1, 1]),
            ("x", [.. x, 0.2, 0.8])
        );
        EstimateSet fit = FitLocal(table, new(VarianceBandwidth: [0.2]));
        Assert.InRange(fit.ExpectedSquaredError![1000], 0.3, 0.9);
        Assert.InRange(fit.ExpectedSquaredError[1001], 6, 11);
    }

    [Fact]
    public void Small_and_lumpy_problems_get_finite_intervals() => ForAll(100, draws =>
        {
            Problem problem = Problem.Draw(draws);
            problem.V[0] = 0;
            problem.Y[1] = double.NaN;
            problem.X[2] = draws.Chance(0.5) ? 30 : problem.X[3];
            ModelOptions exact = new() { ZeroVarianceIsExact = true };
            LocalOptions local = new(MeanDegree: 1, LocalBandwidth: draws.Chance(0.5));
            EstimateSet fit = UnivariateEstimator.LocalPolynomial(
                problem.Table,
                Formula.Parse("y ~ x"),
                exact,
                local,
                new()
            );
            Assert.All(fit.ExpectedSquaredError![1..], error => Assert.InRange(error, 1e-4, 1e7));
        });

    [Theory, InlineData(false), InlineData(true)]
    public void Intervals_cover_with_few_areas(bool localBandwidth)
    {
        Coverage.Trial trial = LocalStudy.Trial(new(LocalBandwidth: localBandwidth));
        foreach (Hits hits in Coverage.Measure(new Setting(30, IsVarianceLarge: true), 150, trial))
        {
            Assert.InRange(hits.OwnShare, 0.93, 0.98);
            Assert.InRange(hits.PredictedShare, 0.93, 0.99);
        }
    }

    /// <summary>Row by row, by weighted least squares with the Epanechnikov kernel.</summary>
    private static Matrix<double> Smoother(double[] x, int degree, double bandwidth)
    {
        Vector<double> Row(double centre)
        {
            double[] t = x.Map(value => (value - centre) / bandwidth);
            Matrix<double> powers = CreateMatrix.Dense<double>(x.Length, degree + 1, (i, j) => Math.Pow(t[i], j));
            Matrix<double> kernel = CreateMatrix.DiagonalOfDiagonalArray(t.Map(at => Math.Max(0, 1 - at * at)));
            Matrix<double> weighted = powers.Transpose() * kernel;
            return ((weighted * powers).Inverse() * weighted).Row(0);
        }
        return CreateMatrix.DenseOfRowVectors(x.Select(Row));
    }
}
