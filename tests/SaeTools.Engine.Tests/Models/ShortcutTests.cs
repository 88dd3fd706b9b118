using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Monotone;
using SaeTools.Engine.Models.Spline;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Tests;

/// <summary>Each quick way gives what the plain way gives.</summary>
public class ShortcutTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e-14)]
    [InlineData(0.04)]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(400)]
    [InlineData(1e6)]
    public void The_logit_mean_is_that_of_the_moments(double variance)
    {
        Transform logit = Transform.Of(TransformKind.Logit);
        foreach (double centre in (double[])[-500, -290, -30, -2.5, 0, 0.7, 30, 290, 500])
            Close([logit.Moments(centre, variance).Mean], [LogitNormal.Mean(centre, Math.Sqrt(variance))], 1e-11);
    }

    [Theory]
    [InlineData(1, 1e-30)]
    [InlineData(1, 1)]
    [InlineData(1, 1e30)]
    [InlineData(0, 1)]
    public void The_series_gives_the_sums_of_splines_wherever_it_reaches(double relativeVariance, double unit)
    {
        Problem problem = Problem.Draw(new Draws(7), 150);
        double[] direct = [double.NaN, .. problem.Y[1..]];
        var observations = new Observations(direct, problem.V.Map(variance => variance * unit));
        SplineDesign design = TwoSplines(problem, observations);
        double centre = relativeVariance * unit;
        GramSeries series = GramSeries.About(centre, design, observations)!;
        var plain = new SplineSystem(design, observations);
        var quick = new SplineSystem(design, observations, series);
        double[] expected = new double[design.Size * design.Size];
        double[] actual = new double[expected.Length];

        double smallestTotal = centre + unit * problem.V[1..].Min();
        foreach (double distance in (double[])[-0.2499, -0.01, 0, 0.2499, 3])
        {
            double variance = Math.Max(0, centre + distance * smallestTotal);
            Assert.Equal(distance < 1, series.Reaches(variance));
            Assert.True(plain.TrySolve([variance, unit, unit]));
            Assert.True(quick.TrySolve([variance, unit, unit]));
            Close(plain.Gram, quick.Gram, 1e-11);
            plain.SquaredGram(withLinear: true, expected);
            quick.SquaredGram(withLinear: true, actual);
            Close(expected, actual, 1e-11);
        }
    }

    [Fact]
    public void The_sparse_forms_of_splines_are_those_of_their_full_rows()
    {
        var draws = new Draws(11);
        Problem problem = Problem.Draw(draws, 50);
        SplineDesign design = TwoSplines(problem, new Observations(problem.Y, problem.V));

        // For the matrix uu', a row's form is (c'u)², the square of its prediction at the coefficients u.
        double[] u = draws.Uniforms(design.Size, -1, 1);
        double[] matrix = [.. u.SelectMany(left => u.Map(right => left * right))];
        double[] raw = new double[design.RawSize];
        double[] predicted = new double[problem.Y.Length];
        design.ToRaw(u, raw);
        design.Predict(raw, predicted);

        Close(predicted.Map(value => value * value), design.Forms(matrix, predicted.Length), 1e-10);
    }

    [Theory]
    [InlineData(FitMethod.REML)]
    [InlineData(FitMethod.ML)]
    [InlineData(FitMethod.Moment)]
    [InlineData(FitMethod.AdjustedREML)]
    public void A_linear_refit_owes_nothing_to_the_weights_kept_from_earlier_ones(FitMethod method)
    {
        var draws = new Draws(8);
        Problem problem = Problem.Draw(draws, 40, variance: 1);
        var observations = new Observations(problem.Y, problem.V);
        UnivariateFit fit = LinearModel.Fit(DesignOf(problem, "y ~ x + z"), observations, method, new RunContext());
        IRefitter used = fit.CreateRefitter();
        var expected = new Prediction(observations.Areas);
        var actual = new Prediction(observations.Areas);

        // The real data stop at the start, and data without noise at the boundary.
        double[][] responses = [problem.Y.Map(y => y + draws.Normal()), problem.Y, problem.X, problem.Z, problem.Y];
        foreach (double[] response in responses)
        {
            Assert.True(fit.CreateRefitter().TryRefit(response, expected));
            Assert.True(used.TryRefit(response, actual));
            Assert.Equal(expected.Estimate, actual.Estimate);
        }
    }

    [Fact]
    public void Four_weighted_products_at_once_have_the_bits_of_four_single_ones()
    {
        var draws = new Draws(9);
        for (int rows = 0; rows < 70; rows++)
        {
            double[] weights = draws.Uniforms(rows);
            double[][] columns = [.. Enumerable.Range(0, 4).Select(_ => draws.Uniforms(rows, -1, 1))];
            double Single(double[] left, double[] right)
            {
                double[] weighted = new double[rows];
                Kernels.Multiply(weights, left, weighted);
                return Kernels.Dot(weighted, right);
            }
            double[] expected =
            [
                Single(columns[0], columns[2]),
                Single(columns[0], columns[3]),
                Single(columns[1], columns[2]),
                Single(columns[1], columns[3]),
            ];

            double[] actual = new double[4];
            new CrossTile(weights, columns[0], columns[1], columns[2], columns[3]).Sum(actual);

            Assert.Equal(expected, actual);
        }
    }

    [Fact]
    public void Products_with_several_rows_have_the_bits_of_single_ones()
    {
        const int Stride = 45;
        var draws = new Draws(12);
        for (int length = 0; length <= Stride; length++)
        {
            for (int rows = 0; rows < 11; rows++)
            {
                double[] vector = draws.Uniforms(length, -1, 1);
                double[] matrix = draws.Uniforms(rows * Stride, -1, 1);
                double[] actual = new double[rows];

                RowDots.Compute(vector, matrix, Stride, actual);

                Assert.Equal(matrix.Chunk(Stride).Select(row => Kernels.Dot(vector, row)), actual);
            }
        }
    }

    [Theory]
    [InlineData("y ~ s(x) + s(z)")]
    [InlineData("y ~ x + z")]
    public void Refits_that_expect_another_variance_give_the_same_estimates(string formula)
    {
        var draws = new Draws(13);
        Problem problem = Problem.Draw(draws, 200, (x, z) => 3 * Math.Sin(6 * x) + z, variance: 1);
        IFittedModel fit = ((ModelRun)Fit(problem.Table, formula).Origin).Fit;
        double[] calmer = fit.Prediction.Estimate.Map(estimate => estimate + draws.Normal(1.2));
        var expected = new Prediction(calmer.Length);
        var actual = new Prediction(calmer.Length);
        Assert.True(fit.CreateSimulator().TryRefit(calmer, expected));

        Assert.True(fit.SimulatorsNear(expected.Variance[0])().TryRefit(calmer, actual));

        Close(expected.Estimate, actual.Estimate, 1e-9);
    }

    [Fact]
    public void A_cone_that_tries_its_last_pools_first_finds_the_same_levels() => ForAll(50, draws =>
        {
            Problem problem = Problem.Draw(draws, 60, (x, _) => 4 * x);
            var observations = new Observations(problem.Y, problem.V);
            var term = new MonotoneTerm(DesignOf(problem, "y ~ mono(x)").Curves.Single(), 1, observations);
            OrderCone plain = new(term);
            OrderCone quick = new(term);
            quick.Reset(reusesPools: true);
            plain.Weigh(observations.Precision);
            quick.Weigh(observations.Precision);
            foreach (double change in (double[])[5, 0.5, 0.01, 0, 5])
            {
                double[] residual = draws.Uniforms(60, -change, change);
                plain.Improve(observations.Precision, [.. residual]);
                quick.Improve(observations.Precision, residual);
                Assert.All(plain.Levels.Zip(quick.Levels), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
            }
        });

    [Fact]
    public void Columns_combined_three_at_a_time_have_the_bits_of_a_plain_sum()
    {
        var draws = new Draws(10);
        foreach (int rows in (int[])[0, 3, 9, ColumnKernels.BlockRows + 6])
        {
            for (int count = 0; count < 8; count++)
            {
                double[][] columns = [.. Enumerable.Range(0, count).Select(_ => draws.Uniforms(rows, -1, 1))];
                double[] coefficients = draws.Uniforms(count, -1, 1);
                double PlainSum(int row) => columns.Select((column, j) => coefficients[j] * column[row]).Sum();

                double[] actual = draws.Uniforms(rows);
                ColumnKernels.Combine(columns, coefficients, actual);

                Assert.Equal(Enumerable.Range(0, rows).Select(PlainSum), actual);
            }
        }
    }

    [Fact]
    public void The_typical_variance_is_the_upper_median() => ForAll(100, draws =>
        {
            // With many ties.
            double[] variances = draws.Uniforms(1 + draws.Below(40), 1, 9).Map(Math.Round);
            double[] sorted = [.. variances.Order()];
            var observations = new Observations(new double[variances.Length], variances);
            Assert.Equal(sorted[sorted.Length / 2], observations.TypicalVariance);
        });

    [Theory]
    [InlineData(-1.5, -1.5)]
    [InlineData(double.NaN, double.NaN)]
    [InlineData(-666666666, double.NaN)]
    [InlineData(-555555555, 0)]
    public void A_column_of_doubles_reads_as_one_that_also_holds_text(double cell, double expected)
    {
        foreach (object other in (object[])[2.0, "2"])
        {
            Table table = TableOf(("x", [0, 0])).With(Column.Of("margin", [cell, other]));
            double[] values = AreaTable.OfAreas(table, null).Numbers("margin", new RunContext(), isMargin: true);
            Assert.Equal([expected, 2], values);
        }
    }

    private static Design DesignOf(Problem problem, string formula) =>
        ((ModelRun)Fit(problem.Table, formula).Origin).Indicators[0].Design;

    private static SplineDesign TwoSplines(Problem problem, Observations observations)
    {
        Design design = DesignOf(problem, "y ~ s(x) + s(z)");
        SplineTerm[] terms = [.. design.Curves.Select(column => new SplineTerm(column, observations))];
        return new SplineDesign(terms, Basis.Of(design, observations));
    }
}
