using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Tests;

public class LinearTests
{
    private const string Model = "y ~ x + z";

    /// <summary>With the intercept.</summary>
    private const int Coefficients = 3;

    public static TheoryData<FitMethod> Methods => [.. Enum.GetValues<FitMethod>()];

    [Theory, MemberData(nameof(Methods))]
    public void The_unit_of_the_response_changes_nothing(FitMethod method) => ForAll(60, draws =>
        {
            Problem p = Problem.Draw(draws);
            EstimateSet before = FitBy(method, p);
            foreach (double unit in (double[])[1e-9, 1e9])
            {
                Problem rescaled = p with { Y = p.Y.Map(y => y * unit), V = p.V.Map(v => v * unit * unit) };
                EstimateSet after = FitBy(method, rescaled);
                Close(before.Estimate, after.Estimate.Map(estimate => estimate / unit), 1e-7);
                Close(before.Mse, after.Mse.Map(mse => mse / (unit * unit)), 1e-7);
            }
        });

    [Theory, MemberData(nameof(Methods))]
    public void The_origins_and_units_of_covariates_change_nothing(FitMethod method) => ForAll(60, draws =>
        {
            Problem p = Problem.Draw(draws);
            EstimateSet before = FitBy(method, p);
            EstimateSet after = FitBy(method, p with { X = p.X.Map(x => x + 1e9), Z = p.Z.Map(z => z * 1e9) });
            Close(before.Estimate, after.Estimate, 1e-7);
            Close(before.Mse, after.Mse, 1e-7);
        });

    [Theory, MemberData(nameof(Methods))]
    public void The_order_of_areas_changes_nothing(FitMethod method) => ForAll(60, draws =>
        {
            Problem p = Problem.Draw(draws);
            var reversed = new Problem([.. p.Y.Reverse()], [.. p.V.Reverse()], [.. p.X.Reverse()], [.. p.Z.Reverse()]);
            EstimateSet before = FitBy(method, p);
            EstimateSet after = FitBy(method, reversed);
            Close(before.Estimate, after.Estimate.Reverse(), 1e-7);
            Close(before.Mse, after.Mse.Reverse(), 1e-7);
        });

    [Theory, MemberData(nameof(Methods))]
    public void Each_estimate_lies_between_its_direct_and_synthetic_values(FitMethod method) => ForAll(100, draws =>
        {
            const double Rounding = 1e-12;
            EstimateSet fit = FitBy(method, Problem.Draw(draws));
            foreach (int d in fit.Cells)
            {
                double low = Math.Min(fit.Direct[d], fit.Synthetic[d]);
                double high = Math.Max(fit.Direct[d], fit.Synthetic[d]);
                Assert.InRange(fit.Estimate[d], low - Rounding, high + Rounding);
                Assert.True(fit.Mse[d] > 0);
            }
        });

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML)]
    public void No_point_of_a_grid_is_more_likely(FitMethod method) => ForAll(40, draws =>
        {
            // Few areas with very unequal variances can give several maxima.
            Problem even = Problem.Draw(draws, 8 + draws.Below(15));
            Problem p = even with { V = even.V.Map(v => v * v) };
            double TwiceLogLikelihood(double s)
            {
                (Matrix<double> w, Matrix<double> q, Vector<double> r) = Dense(p, s);
                double restriction = method == FitMethod.REML ? Math.Log(q.Determinant()) : 0;
                return Math.Log(w.Determinant()) - r * w * r + restriction;
            }

            double best = TwiceLogLikelihood(FitBy(method, p).Parameters()[^1]);

            double[] grid = [0, .. Enumerable.Range(-60, 100).Select(i => Math.Pow(10, i / 15.0))];
            Assert.All(grid, s => Assert.True(TwiceLogLikelihood(s) <= best + 1e-9));
        });

    [Theory, MemberData(nameof(Methods))]
    public void Dense_matrices_agree(FitMethod method) => ForAll(40, draws =>
        {
            Problem p = Problem.Draw(draws, 30, variance: 8);
            EstimateSet fit = FitBy(method, p);
            double s = fit.Parameters()[^1];
            (Matrix<double> w, Matrix<double> q, Vector<double> r) = Dense(p, s);
            Matrix<double> hat = p.Design * q * p.Design.Transpose();
            (double score, double varianceOfEstimator, double bias) = DenseEquation(method, s, w, hat, r);

            double Estimate(int d) => p.Y[d] - p.V[d] * w[d, d] * r[d];
            double Mse(int d)
            {
                double rest = p.V[d] * w[d, d];
                double g1 = rest * s;
                double g2 = rest * rest * hat[d, d];
                double g3 = rest * rest * w[d, d] * varianceOfEstimator;
                return g1 + g2 + 2 * g3 - rest * rest * bias;
            }
            Assert.Equal(0, score, 1e-7);
            Close(fit.Cells.Select(Estimate), fit.Estimate, 1e-9);
            Close(fit.Cells.Select(Mse), fit.Mse, 1e-9);
        });

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML), InlineData(FitMethod.Moment)]
    public void Metafor_agrees_on_the_sample(FitMethod method)
    {
        EstimateSet fit = Fit(Load("districts.csv"), "income ~ education + age65 + region", new() { Method = method });

        Table parameters = Load("metafor-parameters.csv");
        IEnumerable<double> sampled = fit.Estimate.Where((_, d) => fit.Source[d] == EstimateSource.Composite);
        Close(Load("metafor-estimates.csv").Numbers($"{method}"), sampled, 1e-8);
        Close(parameters.Numbers($"{method}"), fit.Parameters(), 1e-7);
        if (method != FitMethod.REML)
            return;
        double[] errors = [.. fit.Origin.Summary.Parameters.Select(parameter => parameter.StandardError)];
        Close(parameters.Numbers("se")[..^1], errors[..^1], 1e-7);
    }

    [Fact]
    public void Areas_that_the_fit_cannot_use_keep_their_rows()
    {
        Problem p = Problem.Draw(new Draws(1), 30, variance: 3);
        p.Y[0] = double.NaN;
        p.V[1] = double.NaN;
        p.V[2] = 0;
        p.X[3] = double.NaN;
        var context = new RunContext();
        EstimateSet fit = UnivariateEstimator.FayHerriot(p.Table, Formula.Parse(Model), new(), context);

        Assert.All(fit.Source[..3], source => Assert.Equal(EstimateSource.Synthetic, source));
        Assert.Equal(EstimateSource.None, fit.Source[3]);
        Assert.Equal(EstimateSource.Composite, fit.Source[4]);
        Assert.Equal(fit.Synthetic[..3], fit.Estimate[..3]);
        var usable = new Problem(p.Y[4..], p.V[4..], p.X[4..], p.Z[4..]);
        Close(Fit(usable.Table, Model).Estimate, fit.Estimate[4..], 1e-9);
        Assert.Matches("(?s)^[^0]*'A1'.*'A2'.*'A3'", context.Warnings());

        EstimateSet exact = Fit(p.Table, Model, new() { ZeroVarianceIsExact = true });
        Assert.Equal(p.Y[2], exact.Estimate[2]);
        Assert.Equal(0, exact.Mse[2]);
    }

    [Fact]
    public void Every_form_of_uncertainty_gives_the_same_fit()
    {
        const double Quantile90 = 1.6448536269514722;
        Problem p = Problem.Draw(new Draws(2));
        double[] errors = p.V.Map(Math.Sqrt);
        double[] cvs = [.. errors.Zip(p.Y, (error, y) => error / Math.Abs(y))];
        (UncertaintyKind, double[])[] forms =
        [
            (UncertaintyKind.StandardError, errors),
            (UncertaintyKind.MarginOfError, errors.Map(error => error * Quantile90)),
            (UncertaintyKind.Cv, cvs),
            (UncertaintyKind.CvPercent, cvs.Map(cv => 100 * cv)),
        ];
        EstimateSet fromVariances = Fit(p.Table, Model);
        foreach ((UncertaintyKind kind, double[] values) in forms)
        {
            Table table = p.Table.With(new Column("e", values));
            EstimateSet fit = Fit(table, Model, new() { Uncertainty = new(kind, ["e"]) });
            Close(fromVariances.Mse, fit.Mse, 1e-8);
        }
    }

    private static EstimateSet FitBy(FitMethod method, Problem p) => Fit(p.Table, Model, new() { Method = method });

    /// <summary>W = diag(1/(s + ψ)), Q = (X'WX)⁻¹ and y − XQX'Wy.</summary>
    private static (Matrix<double> W, Matrix<double> Q, Vector<double> Residuals) Dense(Problem p, double s)
    {
        Matrix<double> x = p.Design;
        Matrix<double> w = CreateMatrix.DenseOfDiagonalArray(p.V.Map(v => v + s)).Inverse();
        Matrix<double> q = (x.Transpose() * w * x).Inverse();
        Vector<double> y = CreateVector.Dense(p.Y);
        return (w, q, y - x * q * x.Transpose() * w * y);
    }

    /// <summary>The method's estimating equation at s, and the variance and bias of its estimator.</summary>
    private static (double Score, double Variance, double Bias) DenseEquation(
        FitMethod method,
        double s,
        Matrix<double> w,
        Matrix<double> hat,
        Vector<double> r
    )
    {
        double areas = r.Count;
        double sum = w.Trace();
        double squares = (w * w).Trace();
        if (method == FitMethod.Moment)
        {
            double moment = r * w * r - (areas - Coefficients);
            double bias = 2 * (areas * squares - sum * sum) / Math.Pow(sum, 3);
            return (moment, 2 * areas / (sum * sum), bias);
        }

        double score = r * w * w * r - sum;
        double lostToCoefficients = (hat * w * w).Trace();
        if (method == FitMethod.ML)
            return (score, 2 / squares, -lostToCoefficients / squares);
        if (method == FitMethod.REML)
            return (score + lostToCoefficients, 2 / squares, 0);

        double total = s * sum;
        double adjustment = 2 * (sum - s * squares) / (areas * Math.Atan(total) * (1 + total * total));
        return (score + lostToCoefficients + adjustment, 2 / squares, 0);
    }
}
