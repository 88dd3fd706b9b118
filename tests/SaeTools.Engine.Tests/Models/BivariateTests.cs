using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multivariate;

namespace SaeTools.Engine.Tests;

public class BivariateTests
{
    [Fact]
    public void No_fit_of_2000_small_problems_fails_or_is_beaten_by_a_multistart_search()
    {
        (double Shortfall, bool OnBoundary)[] results = Repeat(2000, 7, (draws, run) =>
        {
            JointProblem problem = DrawSmall(draws);
            FitMethod method = run % 2 == 0 ? FitMethod.REML : FitMethod.ML;
            var fit = new MultivariateModel(problem.Design(), ["y0", "y1"], method, new RunContext());
            Assert.All([.. fit.Prediction.Estimate, .. fit.Mse], value => Assert.True(double.IsFinite(value)));

            // Over a Cholesky factor, the search covers every positive semi-definite matrix.
            IObjectiveFunction objective = ObjectiveFunction.Value(l =>
                Deviance(problem, l[0] * l[0], l[1] * l[1] + l[2] * l[2], l[0] * l[1], method)
            );
            double FromRandomStart(int turn) =>
                NelderMeadSimplex
                    .Minimum(objective, CreateVector.Dense(draws.Uniforms(3, -2, 2)), 1e-9, 20_000)
                    .FunctionInfoAtMinimum.Value;
            Matrix<double> effects = JointOracle.EffectsOf(fit.Summary);
            double own = Deviance(problem, effects[0, 0], effects[1, 1], effects[0, 1], method);
            return (own - Enumerable.Range(0, 5).Min(FromRandomStart), fit.Summary.OnBoundary);
        });
        Assert.Empty(results.Index().Where(result => result.Item.Shortfall > 1e-6).ToArray());
        Assert.InRange(results.Count(result => result.OnBoundary), 200, 1800);
    }

    [Theory, InlineData(FitMethod.REML), InlineData(FitMethod.ML)]
    public void Metafor_agrees_on_the_sample(FitMethod method)
    {
        ModelOptions options = new() { Method = method };
        double[] ours = FitPair(Load("districts.csv"), "income ~ education", "rent ~ education", options).Parameters();
        double[] theirs = Load("metafor-bivariate.csv").Numbers($"{method}");
        Close(ours.Map(_ => 1), ours.Zip(theirs, (a, b) => a / b), 1e-5);
    }

    /// <summary>The first four areas have both indicators, so that the model is identified.</summary>
    private static JointProblem DrawSmall(Draws draws)
    {
        double Variance() => draws.Chance(0.1) ? 0 : draws.Uniform(0.1, 3);
        double first = Variance();
        double second = Variance();
        double correlation = draws.Chance(0.3) ? 0.99 : draws.Uniform(-0.99, 0.99);
        double covariance = correlation * Math.Sqrt(first * second);
        Matrix<double> effects = CreateMatrix.DenseOfRowArrays([first, covariance], [covariance, second]);
        double missing = draws.Uniform(0, 0.5);
        return JointProblem.Draw(draws, 8 + draws.Below(33), effects, (_, d) => d < 4 || !draws.Chance(missing));
    }

    /// <summary>Minus twice the log-likelihood, up to a constant, with each 2×2 inverse written out.</summary>
    private static double Deviance(JointProblem problem, double s1, double s2, double s12, FitMethod method)
    {
        double[,] gram = new double[4, 4];
        double[] moment = new double[4];
        ReadOnlySpan<int> indicatorOf = [0, 0, 1, 1];
        double total = 0;
        for (int d = 0; d < problem.Areas; d++)
        {
            bool has1 = !double.IsNaN(problem.Y[0][d]);
            bool has2 = !double.IsNaN(problem.Y[1][d]);
            double v1 = has1 ? s1 + problem.V[0][d] : 1;
            double v2 = has2 ? s2 + problem.V[1][d] : 1;
            double v12 = has1 && has2 ? s12 + problem.SamplingCovariance(0, 1, d) : 0;
            double determinant = v1 * v2 - v12 * v12;

            // Entry (a, b) of W stands at a + b.
            ReadOnlySpan<double> w = [has1 ? v2 / determinant : 0, -v12 / determinant, has2 ? v1 / determinant : 0];
            ReadOnlySpan<double> y = [has1 ? problem.Y[0][d] : 0, has2 ? problem.Y[1][d] : 0];
            ReadOnlySpan<double> x = [1, problem.X[0][d], 1, problem.X[1][d]];
            total += Math.Log(determinant) + w[0] * y[0] * y[0] + 2 * w[1] * y[0] * y[1] + w[2] * y[1] * y[1];
            for (int i = 0; i < 4; i++)
            {
                moment[i] += x[i] * (w[indicatorOf[i]] * y[0] + w[indicatorOf[i] + 1] * y[1]);
                for (int j = 0; j < 4; j++)
                    gram[i, j] += x[i] * w[indicatorOf[i] + indicatorOf[j]] * x[j];
            }
        }
        var factor = CreateMatrix.DenseOfArray(gram).Cholesky();
        double explained = CreateVector.Dense(moment) * factor.Solve(CreateVector.Dense(moment));
        return total - explained + (method == FitMethod.REML ? factor.DeterminantLn : 0);
    }
}
