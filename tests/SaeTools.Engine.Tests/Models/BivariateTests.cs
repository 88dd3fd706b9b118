using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Tests;

public class BivariateTests
{
    [Fact]
    public void Swapping_the_indicators_swaps_the_results_and_rescaling_one_changes_nothing_else() =>
        ForAll(60, draws =>
        {
            const int N = 40;
            PairProblem p = PairProblem.Draw(draws, N, 0.25, draws.Uniform(-0.95, 0.95), 2, 1);
            EstimateSet fit = FitPair(p.Table, "a ~ x", "b ~ z"),
                swapped = FitPair(p.Table, "b ~ z", "a ~ x");
            Close(fit.Estimate, [.. swapped.Estimate[N..], .. swapped.Estimate[..N]], 1e-6);
            Close(fit.Mse, [.. swapped.Mse[N..(2 * N)], .. swapped.Mse[..N]], 1e-5);
            Close(fit.CrossTerms, swapped.CrossTerms, 1e-5);

            EstimateSet scaled = FitPair(
                (
                    p with
                    {
                        Y = [p.Y[0], p.Y[1].Map(y => y * 1e6)],
                        V = [p.V[0], p.V[1].Map(v => v * 1e12)],
                        Covariance = p.Covariance.Map(c => c * 1e6),
                    }
                ).Table,
                "a ~ x",
                "b ~ z"
            );
            Close(fit.Estimate, scaled.Estimate.Select((value, i) => i < N ? value : value / 1e6), 1e-6);
            Close(fit.Mse, scaled.Mse.Select((value, i) => value / ((double[])[1, 1e12, 1e6])[i / N]), 1e-5);
        });

    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void The_papers_formulas_agree_in_the_interior(int seed)
    {
        PairProblem p = PairProblem.Draw(new Draws(seed), 60, 0.25, 0.4, 4, 3);
        EstimateSet fit = FitPair(p.Table, "a ~ x", "b ~ z");
        Assert.False(fit.Origin.Summary.OnBoundary);
        double[] theta = Variances(fit);
        static Matrix<double> Block(double[] t) => CreateMatrix.DenseOfRowArrays([t[0], t[2]], [t[2], t[1]]);
        static double[] Unit(int l) => [.. Enumerable.Range(0, 3).Select(i => i == l ? 1.0 : 0)];
        Matrix<double> Ve(int d) => Block([p.V[0][d], p.V[1][d], p.Covariance[d]]);
        Matrix<double> X(int d) => CreateMatrix.DenseOfRowArrays([1, p.X[0][d], 0, 0], [0, 0, 1, p.X[1][d]]);

        (int K, int D)[] seen =
        [
            .. from d in Enumerable.Range(0, p.Areas)
            from k in (int[])[0, 1]
            where !double.IsNaN(p.Y[k][d])
            select (k, d),
        ];
        Matrix<double> Stacked(Func<int, Matrix<double>> block) =>
            CreateMatrix.Dense<double>(seen.Length, seen.Length, (i, j) =>
                seen[i].D == seen[j].D ? block(seen[i].D)[seen[i].K, seen[j].K] : 0
            );
        Matrix<double> x = CreateMatrix.DenseOfRowVectors(seen.Select(cell => X(cell.D).Row(cell.K))),
            w = Stacked(d => Block(theta) + Ve(d)).Inverse(),
            q = (x.Transpose() * w * x).Inverse();
        Vector<double> beta =
            q * x.Transpose() * w * CreateVector.DenseOfEnumerable(seen.Select(cell => p.Y[cell.K][cell.D]));
        Matrix<double>[] projected =
        [
            .. Enumerable.Range(0, 3).Select(l => (w - w * x * q * x.Transpose() * w) * Stacked(_ => Block(Unit(l)))),
        ];
        Matrix<double> spread = CreateMatrix
            .Dense<double>(3, 3, (l, m) => (projected[l] * projected[m]).Trace() / 2)
            .Inverse();

        for (int d = 0; d < p.Areas; d++)
        {
            double[] has = [.. p.Y.Select(y => double.IsNaN(y[d]) ? 0.0 : 1)];
            Matrix<double> a = has.Sum() == 2 ? Ve(d).Inverse() : Block([has[0] / p.V[0][d], has[1] / p.V[1][d], 0]);
            Matrix<double> Phi(IEnumerable<double> t) => (a + Block([.. t]).Inverse()).Inverse();
            Matrix<double> Slope(int l) =>
                (Phi(theta.Zip(Unit(l), (t, e) => t + 1e-5 * e)) - Phi(theta.Zip(Unit(l), (t, e) => t - 1e-5 * e)))
                * a
                / 2e-5;
            Matrix<double> rest = X(d) - Phi(theta) * a * X(d),
                mse = Phi(theta) + rest * q * rest.Transpose();
            for (int i = 0; i < 9; i++)
                mse += 2 * spread[i / 3, i % 3] * Slope(i / 3) * (Block(theta) + Ve(d)) * Slope(i % 3).Transpose();
            Vector<double> y = CreateVector.DenseOfEnumerable(
                p.Y.Select(values => double.IsNaN(values[d]) ? 0 : values[d])
            );
            Close(X(d) * beta + Phi(theta) * a * (y - X(d) * beta), [fit.Estimate[d], fit.Estimate[p.Areas + d]], 1e-9);
            Close([mse[0, 0], mse[1, 1], mse[0, 1]], [fit.Mse[d], fit.Mse[p.Areas + d], fit.CrossMse(d)], 1e-6);
        }
    }

    [Fact]
    public void No_fit_of_2000_small_problems_fails_or_is_beaten_by_a_multistart_search()
    {
        (double Shortfall, bool OnBoundary)[] results = Repeat(2000, 7, (draws, run) =>
        {
            double Variance() => draws.Chance(0.1) ? 0 : draws.Uniform(0.1, 3);
            PairProblem p = PairProblem.Draw(
                draws,
                8 + draws.Below(33),
                draws.Uniform(0, 0.5),
                draws.Chance(0.3) ? 0.99 : draws.Uniform(-0.99, 0.99),
                Variance(),
                Variance()
            );
            bool isRestricted = run % 2 == 0;
            EstimateSet fit = FitPair(
                p.Table,
                "a ~ x",
                "b ~ z",
                new() { Method = isRestricted ? FitMethod.REML : FitMethod.ML }
            );
            Assert.All([.. fit.Estimate, .. fit.Mse], value => Assert.True(double.IsFinite(value)));

            // Over a Cholesky factor, the search covers every positive semi-definite matrix.
            IObjectiveFunction objective = ObjectiveFunction.Value(l =>
                -p.Likelihood(l[0] * l[0], l[1] * l[1] + l[2] * l[2], l[0] * l[1], isRestricted)
            );
            double best = Enumerable
                .Range(0, 5)
                .Max(_ =>
                    -NelderMeadSimplex
                        .Minimum(objective, CreateVector.Dense(draws.Uniforms(3, -2, 2)), 1e-9, 20_000)
                        .FunctionInfoAtMinimum.Value
                );
            double[] own = Variances(fit);
            return (best - p.Likelihood(own[0], own[1], own[2], isRestricted), fit.Origin.Summary.OnBoundary);
        });
        Assert.Empty(results.Index().Where(result => result.Item.Shortfall > 1e-6).ToArray());
        Assert.InRange(results.Count(result => result.OnBoundary), 200, 1800);
    }

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML)]
    public void Metafor_agrees_on_the_sample(FitMethod method)
    {
        double[] actual = FitPair(
                Load("districts.csv"),
                "income ~ education",
                "rent ~ education",
                new() { Method = method }
            )
            .Parameters();
        Close(
            actual.Map(_ => 1),
            actual.Zip(Load("metafor-bivariate.csv").Numbers($"{method}"), (ours, theirs) => ours / theirs),
            1e-5
        );
    }

    [Fact]
    public void Impossible_input_is_named()
    {
        PairProblem p = PairProblem.Draw(new Draws(1), 20, 0, 0.5, 1, 1);
        object Try(PairProblem changed) => FitPair(changed.Table, "a ~ x", "b ~ z");
        double[] Only(int k, Func<int, bool> keep) => [.. p.Y[k].Select((y, d) => keep(d) ? y : double.NaN)];
        Refuses(ErrorId.InvalidCovariance, "'A7'", () =>
            Try(p with { Covariance = [.. p.Covariance.Select((c, d) => d == 7 ? 9 : c)] })
        );
        Refuses(ErrorId.TooFewAreas, "on both", () =>
            Try(p with { Y = [Only(0, d => d < 10), Only(1, d => d >= 10)] })
        );
        Refuses(ErrorId.TooFewAreas, "'b'", () => Try(p with { Y = [p.Y[0], Only(1, d => d < 2)] }));
    }

    private static double[] Variances(EstimateSet fit)
    {
        double[] last = fit.Parameters()[^3..];
        return [last[0], last[1], double.IsNaN(last[2]) ? 0 : last[2] * Math.Sqrt(last[0] * last[1])];
    }
}
