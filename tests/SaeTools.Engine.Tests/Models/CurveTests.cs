namespace SaeTools.Engine.Tests;

public class CurveTests
{
    [Fact]
    public void A_spline_on_data_with_no_curve_in_them_is_the_linear_model()
    {
        // Each x comes twice, with opposite errors: the area variance is positive, but no curve can explain any of it.
        Problem half = Problem.Draw(new Draws(3), 25, (_, _) => 0, 4);
        double[] x = [.. half.X, .. half.X];
        double[] errors = [.. half.Y, .. half.Y.Map(error => -error)];
        double[] y = [.. x.Zip(errors, (value, error) => 1 + 2 * value + error)];
        Table table = TableOf(("y", y), ("y_var", [.. half.V, .. half.V]), ("x", x));

        EstimateSet spline = Fit(table, "y ~ s(x)");

        EstimateSet line = Fit(table, "y ~ x");
        Close(line.Estimate, spline.Estimate, 1e-7);
        Close(line.Mse, spline.Mse, 1e-7);
        Assert.Equal(1, spline.Origin.Summary.Curves.Single().EffectiveDf, 1e-9);
    }

    [Fact]
    public void Two_splines_find_their_curves()
    {
        static double Mean(double x, double z) => 3 * Math.Sin(6 * x) + 8 * z * z;
        Problem p = Problem.Draw(new Draws(4), 2000, Mean, 0.3);
        EstimateSet fit = Fit(p.Table, "y ~ s(x) + s(z)");
        double squaredError = fit.Cells.Average(d => Math.Pow(fit.Synthetic[d] - Mean(p.X[d], p.Z[d]), 2));
        Assert.InRange(squaredError, 0, 0.02);
        Assert.InRange(fit.Parameters()[^1], 0.22, 0.38);
    }

    [Fact]
    public void Two_monotone_terms_meet_the_conditions_of_their_projection() => ForAll(40, draws =>
        {
            Problem drawn = Problem.Draw(draws, 60, (x, z) => 4 * x * x - (z > 0.5 ? 2 : 0));
            Problem p = drawn with { Z = drawn.Z.Map(z => Math.Round(z, 1)) };
            EstimateSet fit = Fit(p.Table, "y ~ mono(x, increasing) + mono(z, decreasing)");
            double s = fit.Parameters()[^1];
            double[] score = [.. p.Y.Select((y, d) => (y - fit.Synthetic[d]) / (s + p.V[d]))];
            IReadOnlyList<Models.CurveSummary> curves = fit.Origin.Summary.Curves;

            Assert.Equal(0, score.Sum(), 1e-6);
            Assert.Equal(0, fit.Cells.Sum(d => score[d] * fit.Synthetic[d]), 1e-6);
            void AssertBestRisingCurve(double[] rising, Func<int, double> effect)
            {
                // No further step in the allowed direction improves the fit, and the curve has no step in the other.
                foreach (int d in fit.Cells)
                {
                    int[] above = [.. fit.Cells.Where(other => rising[other] >= rising[d])];
                    Assert.True(above.Sum(other => score[other]) <= 1e-6);
                    Assert.True(above.Min(effect) >= effect(d) - 1e-9);
                }
            }
            AssertBestRisingCurve(p.X, d => curves[0].Effect[d]);
            AssertBestRisingCurve(p.Z.Map(z => -z), d => curves[1].Effect[d]);

            double[] effects = [.. fit.Cells.Select(d => curves.Sum(curve => curve.Effect[d]))];
            double intercept = fit.Synthetic[0] - effects[0];
            Close(fit.Synthetic, effects.Map(effect => intercept + effect), 1e-7);
        });

    [Fact]
    public void A_monotone_curve_is_interpolated_between_its_areas_and_level_beyond()
    {
        const double None = double.NaN;
        double[] x = [0, 1, 2, 2.25, 3, 4, 9];
        double[] y = [None, 10, 20, None, 40, 80, None];
        EstimateSet fit = Fit(TableOf(("y", y), ("y_var", x.Map(_ => 1)), ("x", x)), "y ~ mono(x)");
        Close([10, 10, 20, 25, 40, 80, 80], fit.Synthetic, 1e-9);
    }

    [Fact]
    public void Curves_that_cannot_be_fitted_say_what_would_work()
    {
        Table table = Problem
            .Draw(new Draws(7), 30)
            .Table.With(Column.Of("kind", Enumerable.Range(0, 30).Select(d => d % 2 == 0 ? "town" : "farm")))
            .With(Column.Of("flag", Enumerable.Range(0, 30).Select(d => (object)(d % 2))));
        Refuses(ErrorId.TooFewAreas, "linear term", () => Fit(table, "y ~ s(flag)"));
        Refuses(ErrorId.TooFewAreas, "linear term", () => Fit(table, "y ~ mono(flag)"));
        Refuses(ErrorId.InvalidFormula, "factor", () => Fit(table, "y ~ s(kind)"));
        Refuses(ErrorId.InvalidFormula, "mono", () => Fit(table, "y ~ s(x) + mono(z)"));
        Refuses(ErrorId.InvalidFormula, "s()", () => FitLocal(table, new(), "y ~ x + kind"));
    }
}
