using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multivariate;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

public class MultivariateTests
{
    [Theory, InlineData(2), InlineData(3), InlineData(4)]
    public void The_papers_formulas_agree_in_the_interior(int indicators)
    {
        JointProblem problem = JointProblem.WithGaps(indicators, areas: 60, variance: 6);
        EstimateSet fit = problem.Fit();
        Assert.False(fit.Origin.Summary.OnBoundary);
        var oracle = new JointOracle(problem, JointOracle.EffectsOf(fit.Origin.Summary));
        foreach ((int d, Matrix<double> mse) in oracle.Mse().Index())
        {
            int[] cells = [.. Enumerable.Range(0, indicators).Select(i => fit.Layout.Cell(i, d))];
            Close(oracle.Estimate(d), cells.Select(cell => fit.Estimate[cell]), 1e-9);
            Close(mse.Diagonal(), cells.Select(cell => fit.Mse[cell]), 1e-6);
            Close([indicators == 2 ? mse[0, 1] : double.NaN], [fit.CrossMse(d)], 1e-6);
        }
    }

    [Fact]
    public void A_thousand_hard_problems_all_reach_a_maximum()
    {
        bool[] onBoundary = Repeat(1000, 3, (draws, run) =>
        {
            JointProblem problem = JointProblem.DrawHard(draws);
            FitMethod method = run % 2 == 0 ? FitMethod.REML : FitMethod.ML;
            MultivariateModel fit = Model(problem, method);
            Assert.All(fit.Mse, mse => Assert.True(mse > 0 && double.IsFinite(mse)));

            // Over the semi-definite matrices, the score is negative semi-definite at a maximum, and orthogonal to it.
            Matrix<double> effects = JointOracle.EffectsOf(fit.Summary);
            Matrix<double> score = new JointOracle(problem, effects).Score(method);
            Assert.InRange(Eigenvalues(effects).Min(), -1e-9, double.MaxValue);
            Assert.InRange(Eigenvalues(score).Max(), double.MinValue, 1e-4);
            Assert.InRange((score * effects).FrobeniusNorm(), 0, 1e-4);
            return fit.Summary.OnBoundary;
        });
        Assert.InRange(onBoundary.Count(isOn => isOn), 500, 999);
    }

    [Fact]
    public void Random_starts_find_no_higher_maximum()
    {
        double[] shortfalls = Repeat(200, 4, (draws, run) =>
        {
            JointProblem problem = JointProblem.DrawHard(draws);
            MultivariateDesign design = problem.Design();
            var likelihood = new MultivariateLikelihood(design, FitMethod.REML);
            likelihood.Load(design.Direct);
            (double[] found, _) = MultivariateSearch.Maximise(likelihood, design, FitMethod.REML, new RunContext());
            var climber = new LikelihoodClimber(likelihood, found.Length);
            double FromRandomStart(int turn)
            {
                Matrix<double> root = CreateMatrix.Dense<double>(problem.Indicators, 2, (_, _) => draws.Normal());
                Matrix<double> start = root.TransposeAndMultiply(root);
                double[] point = [.. design.Packing.Entries.Select(entry => start[entry.Row, entry.Column])];
                return climber.Climb(point, LikelihoodClimber.RefitTolerance);
            }
            return Enumerable.Range(0, 10).Max(FromRandomStart) - likelihood.Height(found);
        });
        Assert.Empty(shortfalls.Index().Where(shortfall => shortfall.Item > 1e-6).ToArray());
    }

    [Theory, InlineData("exact"), InlineData("perfectly correlated")]
    public void Areas_with_singular_sampling_errors_are_fitted_and_refitted(string kind) =>
        Repeat(100, 5, (draws, run) =>
        {
            JointProblem problem = JointProblem.DrawHard(draws);
            foreach (int area in (int[])[0, 12, 15])
            {
                if (kind == "exact")
                    problem.V[draws.Below(problem.Indicators)][area] = 0;
                else
                    problem.Correlation[area] = 1;
            }
            MultivariateModel fit = Model(problem, FitMethod.REML);
            Assert.All(fit.Mse, mse => Assert.InRange(mse, 0, 1e4));

            ISimulator simulator = fit.CreateSimulator();
            var stream = new NormalStream(6, run);
            double[] direct = new double[fit.Mse.Length];
            simulator.Draw(ref stream, new double[direct.Length], direct);
            Assert.True(simulator.TryRefit(direct, new Prediction(fit.Prediction.Layout)));
            return run;
        });

    [Theory, InlineData(2), InlineData(3), InlineData(8)]
    public void Neither_the_order_of_the_indicators_nor_their_units_matter(int indicators)
    {
        const double Factor = 1e6;
        JointProblem problem = JointProblem.WithGaps(indicators, areas: 50, variance: 1);
        JointProblem rescaled = problem with
        {
            Y = [problem.Y[0].Map(y => Factor * y), .. problem.Y[1..]],
            V = [problem.V[0].Map(v => Factor * Factor * v), .. problem.V[1..]],
        };
        EstimateSet fit = problem.Fit();
        EstimateSet reversed = JointProblem.Fit(rescaled.Table, Enumerable.Range(0, indicators).Reverse());
        for (int i = 0; i < indicators; i++)
        {
            double unit = i == 0 ? Factor : 1;
            double[] Own(double[] cells) => fit.Layout.Part(cells, i).ToArray();
            double[] Other(double[] cells) => fit.Layout.Part(cells, indicators - 1 - i).ToArray();
            Close(Own(fit.Estimate), Other(reversed.Estimate).Map(value => value / unit), 1e-6);
            Close(Own(fit.Mse), Other(reversed.Mse).Map(mse => mse / (unit * unit)), 1e-5);
        }
    }

    [Theory, InlineData(2, 40), InlineData(3, 40), InlineData(2, 2000)]
    public void The_average_over_the_variances_agrees_with_a_large_sample(int indicators, int areas)
    {
        JointProblem problem = JointProblem.WithGaps(indicators, areas, variance: 3);
        MultivariateModel fit = Model(problem, FitMethod.REML);
        FreeParameter[] parameters =
        [
            .. Enumerable.Repeat(FreeParameter.Variance(estimate: 3, error: 1, total: 4, spare: areas), indicators),
            .. SymmetricPacking.PairsOf(indicators).Select(_ => FreeParameter.Correlation(0.4)),
        ];
        var profile = new EffectsProfile(problem.Design());
        int points = 400_000 / areas;
        double[] exact = VarianceSample.ExpectedSquaredError(
            profile,
            fit.Prediction.Estimate,
            parameters,
            points / 2 * 2,
            new()
        );
        Close(exact.Map(Math.Sqrt), fit.ExpectedSquaredError(new RunContext()).Map(Math.Sqrt), 0.03);
    }

    [Theory, InlineData(2, 200), InlineData(4, 40)]
    public void Intervals_cover_with_few_areas(int indicators, int runs)
    {
        foreach (Hits hits in Coverage.Measure(new Setting(15, true), runs, IndicatorStudy.Trial(indicators)))
        {
            Assert.InRange(hits.OwnShare, 0.93, 0.985);
            Assert.InRange(hits.PredictedShare, 0.93, 0.995);
        }
    }

    [Fact]
    public void A_smoothed_variance_keeps_the_raw_correlation()
    {
        JointProblem problem = JointProblem.WithGaps(indicators: 2, areas: 40, variance: 2);
        double[] smooth = problem.V[0].Map(_ => 0.2);
        ModelOptions options = new() { Uncertainty = new(UncertaintyKind.Variance, ["y0_var_smooth", "y1_var"]) };
        EstimateSet smoothed = JointProblem.Fit(
            problem.Table.With(new Column("y0_var_smooth", smooth)),
            [0, 1],
            options
        );
        EstimateSet expected = (problem with { V = [smooth, problem.V[1]] }).Fit();
        Close(expected.Estimate, smoothed.Estimate, 1e-9);
        Close(expected.Mse, smoothed.Mse, 1e-7);
    }

    [Fact]
    public void A_pair_that_is_never_or_seldom_observed_together_is_named()
    {
        JointProblem Overlapping(int areas) =>
            JointProblem.Draw(new Draws(1), 40, JointProblem.Exchangeable(3, 2, 0.5), (i, d) => i switch
                {
                    0 => d < 20 + areas,
                    1 => true,
                    _ => d >= 20,
                });
        Refuses(ErrorId.TooFewAreas, "both 'y0' and 'y2'", () => Overlapping(0).Fit());
        var context = new RunContext();
        Overlapping(2).Fit(context: context);
        Assert.Contains("'y0' and 'y2' in 2 areas", context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Impossible_input_is_named()
    {
        JointProblem problem = JointProblem.Draw(new Draws(1), 20, JointProblem.Exchangeable(3, 2, 0.5), (_, _) =>
            true
        );
        Refuses(ErrorId.InvalidFormula, "Invoke-FayHerriot", () => JointProblem.Fit(problem.Table, [0]));
        Refuses(ErrorId.InvalidFormula, "Formulas 1 and 3", () => JointProblem.Fit(problem.Table, [0, 1, 0]));
        Refuses(ErrorId.InvalidArgument, "3 columns", () =>
            problem.Fit(new() { Uncertainty = new(UncertaintyKind.Variance, ["y0_var", "y1_var"]) })
        );
        problem.Correlation[7] = -0.6;
        Refuses(ErrorId.InvalidCovariance, "'A7'", () => problem.Fit());
        problem.Correlation[5] = 2;
        Refuses(ErrorId.InvalidCovariance, "'A5'", () => problem.Fit());
        Array.Fill(problem.Y[1], double.NaN, 2, 18);
        Refuses(ErrorId.TooFewAreas, "'y1'", () => problem.Fit());
    }

    private static MultivariateModel Model(JointProblem problem, FitMethod method) =>
        new(problem.Design(), [.. problem.Y.Select((_, i) => $"y{i}")], method, new RunContext());

    private static IEnumerable<double> Eigenvalues(Matrix<double> matrix) =>
        matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);
}
