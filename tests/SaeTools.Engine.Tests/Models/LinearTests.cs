using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Tests;

public class LinearTests
{
    private const string Model = "y ~ x + z";

    public static TheoryData<FitMethod> Methods => [.. Enum.GetValues<FitMethod>()];

    [Theory, MemberData(nameof(Methods))]
    public void Units_origins_and_order_change_nothing(FitMethod method) => ForAll(60, draws =>
        {
            Problem p = Problem.Draw(draws);
            void Same(Problem changed, Func<double[], double, IEnumerable<double>> undo)
            {
                (EstimateSet before, EstimateSet after) = (
                    Fit(p.Table, Model, new() { Method = method }),
                    Fit(changed.Table, Model, new() { Method = method })
                );
                Close(before.Estimate, undo(after.Estimate, 1), 1e-7);
                Close(before.Mse, undo(after.Mse, 2), 1e-7);
            }
            foreach (double unit in (double[])[1e-9, 1e9])
                Same(p with { Y = p.Y.Map(y => y * unit), V = p.V.Map(v => v * unit * unit) }, (values, power) =>
                    values.Map(value => value / Math.Pow(unit, power))
                );
            Same(p with { X = p.X.Map(x => x + 1e9), Z = p.Z.Map(z => z * 1e9) }, (values, _) => values);
            Same(
                new Problem([.. p.Y.Reverse()], [.. p.V.Reverse()], [.. p.X.Reverse()], [.. p.Z.Reverse()]),
                (values, _) => values.Reverse()
            );
        });

    [Theory, MemberData(nameof(Methods))]
    public void Each_estimate_lies_between_its_direct_and_synthetic_values(FitMethod method) => ForAll(100, draws =>
        {
            EstimateSet fit = Fit(Problem.Draw(draws).Table, Model, new() { Method = method });
            Assert.All(fit.Cells, d =>
                Assert.InRange(
                    fit.Estimate[d],
                    Math.Min(fit.Direct[d], fit.Synthetic[d]) - 1e-12,
                    Math.Max(fit.Direct[d], fit.Synthetic[d]) + 1e-12
                )
            );
            Assert.All(fit.Mse, mse => Assert.True(mse > 0));
        });

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML)]
    public void No_point_of_a_grid_is_more_likely(FitMethod method) => ForAll(40, draws =>
        {
            Problem p = Problem.Draw(draws, 8 + draws.Below(15));
            p = p with { V = p.V.Map(v => v * v) };
            double Likelihood(double s)
            {
                (Matrix<double> w, Matrix<double> q, Vector<double> r) = Dense(p, s);
                return Math.Log(w.Determinant())
                    - r * w * r
                    + (method == FitMethod.REML ? Math.Log(q.Determinant()) : 0);
            }
            double best = Likelihood(Fit(p.Table, Model, new() { Method = method }).Parameters()[^1]);
            Assert.All(Enumerable.Range(-60, 100).Select(i => Math.Pow(10, i / 15.0)).Append(0), s =>
                Assert.True(Likelihood(s) <= best + 1e-9)
            );
        });

    [Theory, MemberData(nameof(Methods))]
    public void Dense_matrices_agree(FitMethod method) => ForAll(40, draws =>
        {
            Problem p = Problem.Draw(draws, 30, variance: 8);
            EstimateSet fit = Fit(p.Table, Model, new() { Method = method });
            double s = fit.Parameters()[^1],
                n = p.Y.Length;
            (Matrix<double> w, Matrix<double> q, Vector<double> r) = Dense(p, s);
            Matrix<double> hat = p.Design * q * p.Design.Transpose();
            double sum = w.Trace(),
                squares = (w * w).Trace(),
                lost = (hat * w * w).Trace(),
                total = s * sum;
            double adjustment = 2 * (sum - s * squares) / (n * Math.Atan(total) * (1 + total * total));
            (double score, double spread, double bias) = method switch
            {
                FitMethod.Moment => (
                    r * w * r - (n - 3),
                    2 * n / (sum * sum),
                    2 * (n * squares - sum * sum) / Math.Pow(sum, 3)
                ),
                FitMethod.ML => (r * w * w * r - sum, 2 / squares, -lost / squares),
                _ => (r * w * w * r - sum + lost + (method == FitMethod.REML ? 0 : adjustment), 2 / squares, 0),
            };
            Assert.Equal(0, score, 1e-7);
            Close(p.Y.Select((y, d) => y - p.V[d] * w[d, d] * r[d]), fit.Estimate, 1e-9);
            Close(
                p.V.Select(
                    (v, d) => v * w[d, d] * s + Math.Pow(v * w[d, d], 2) * (hat[d, d] - bias + 2 * w[d, d] * spread)
                ),
                fit.Mse,
                1e-9
            );
        });

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML), InlineData(FitMethod.Moment)]
    public void Metafor_agrees_on_the_sample(FitMethod method)
    {
        EstimateSet fit = Fit(Load("districts.csv"), "income ~ education + age65 + region", new() { Method = method });
        Close(
            Load("metafor-estimates.csv").Numbers($"{method}"),
            fit.Estimate.Where((_, d) => fit.Source[d] == EstimateSource.Composite),
            1e-8
        );
        Close(Load("metafor-parameters.csv").Numbers($"{method}"), fit.Parameters(), 1e-7);
        if (method == FitMethod.REML)
            Close(
                Load("metafor-parameters.csv").Numbers("se")[..^1],
                fit.Origin.Summary.Parameters.SkipLast(1).Select(parameter => parameter.StandardError),
                1e-7
            );
    }

    [Fact]
    public void Areas_that_the_fit_cannot_use_keep_their_rows()
    {
        Problem p = Problem.Draw(new Draws(1), 30, variance: 3);
        (p.Y[0], p.V[1], p.V[2], p.X[3]) = (double.NaN, double.NaN, 0, double.NaN);
        var context = new RunContext();
        EstimateSet fit = UnivariateEstimator.FayHerriot(p.Table, Formula.Parse(Model), new(), context);

        Assert.Equal(
            [
                EstimateSource.Synthetic,
                EstimateSource.Synthetic,
                EstimateSource.Synthetic,
                EstimateSource.None,
                EstimateSource.Composite,
            ],
            fit.Source[..5]
        );
        Assert.Equal(fit.Synthetic[..3], fit.Estimate[..3]);
        Close(Fit(new Problem(p.Y[4..], p.V[4..], p.X[4..], p.Z[4..]).Table, Model).Estimate, fit.Estimate[4..], 1e-9);
        Assert.Matches("(?s)^[^0]*'A1'.*'A2'.*'A3'", context.Warnings());

        EstimateSet exact = Fit(p.Table, Model, new() { ZeroVarianceIsExact = true });
        Assert.Equal((p.Y[2], 0), (exact.Estimate[2], exact.Mse[2]));
    }

    [Fact]
    public void Every_form_of_uncertainty_gives_the_same_fit()
    {
        Problem p = Problem.Draw(new Draws(2));
        double[] se = p.V.Map(Math.Sqrt),
            cv = [.. se.Zip(p.Y, (error, y) => error / Math.Abs(y))];
        (UncertaintyKind, double[])[] forms =
        [
            (UncertaintyKind.StandardError, se),
            (UncertaintyKind.MarginOfError, se.Map(e => e * 1.6448536269514722)),
            (UncertaintyKind.Cv, cv),
            (UncertaintyKind.CvPercent, cv.Map(c => 100 * c)),
        ];
        foreach ((UncertaintyKind kind, double[] values) in forms)
            Close(
                Fit(p.Table, Model).Mse,
                Fit(p.Table.With(new Column("e", values)), Model, new() { Uncertainty = new(kind, ["e"]) }).Mse,
                1e-8
            );
    }

    private static (Matrix<double> W, Matrix<double> Q, Vector<double> Residuals) Dense(Problem p, double s)
    {
        Matrix<double> x = p.Design,
            w = CreateMatrix.DenseOfDiagonalArray(p.V.Map(v => v + s)).Inverse(),
            q = (x.Transpose() * w * x).Inverse();
        Vector<double> y = CreateVector.Dense(p.Y);
        return (w, q, y - x * q * x.Transpose() * w * y);
    }
}
