using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Robust;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

public class RobustTests
{
    [Fact]
    public void The_estimate_and_the_mse_are_the_posteriors_mean_and_variance_plus_the_parameters_part()
    {
        AreaDraw data = RobustStudy.Draw(new Setting(300, IsVarianceLarge: true), new Draws(2), 0.1).Data;
        EstimateSet fit = RobustStudy.Fit(data.Table);
        var plain = new PlainMixture(data);
        Vector<double> at = CreateVector.Dense(fit.Parameters());
        Vector<double> Slope(Func<Vector<double>, double> function, Vector<double> point) =>
            point.MapIndexed(
                (l, value) =>
                {
                    Vector<double> step = point.MapIndexed((m, _) => m == l ? 1e-4 * value : 0);
                    return (function(point + step) - function(point - step)) / (2 * step[l]);
                }
            );
        Matrix<double> covariance = -CreateMatrix
            .DenseOfRowVectors(at.Select((_, l) => Slope(point => Slope(plain.LogLikelihood, point)[l], at)))
            .Inverse();

        Assert.Equal(plain.LogLikelihood(at), fit.Origin.Summary.LogLikelihood, 1e-8);
        Assert.InRange(Slope(plain.LogLikelihood, at).InfinityNorm(), 0, 1e-4);
        Close(covariance.Diagonal().Map(Math.Sqrt), fit.Origin.Summary.Parameters.Select(p => p.StandardError), 1e-4);
        foreach (int d in Enumerable.Range(0, 30))
        {
            (double mean, double variance) = plain.Posterior(at, d);
            Vector<double> slope = Slope(point => plain.Posterior(point, d).Mean, at);
            Close([mean, variance + slope * covariance * slope], [fit.Estimate[d], fit.Mse[d]], 1e-5);
        }
    }

    [Fact]
    public void No_small_problem_fails_or_is_beaten_by_em_from_random_starts()
    {
        bool[] isMixture = Repeat(300, 3, (draws, run) =>
        {
            var setting = new Setting(10 + draws.Below(40), draws.Chance(0.5));
            AreaDraw data = RobustStudy.Draw(setting, draws, draws.Uniform(0, 0.3)).Data;
            EstimateSet fit = RobustStudy.Fit(data.Table, new() { Method = FitMethod.ML });
            FitSummary summary = fit.Origin.Summary;
            var plain = new PlainMixture(data);
            double highest = Enumerable.Range(0, 4).Max(_ => plain.LogLikelihood(plain.Em(draws)));
            Assert.InRange(summary.Bic, double.MinValue, 5 * Math.Log(summary.Values) - 2 * highest + 1e-6);

            var context = new RunContext();
            Assert.All(Bootstrap.Run(fit, null, Replicates(20, run), context).Mse, mse => Assert.True(mse > 0));
            Assert.DoesNotContain("converge", context.Warnings(), StringComparison.Ordinal);
            return summary.Method == "RobustML";
        });
        Assert.InRange(isMixture.Count(chosen => chosen), 60, 240);
    }

    [Fact]
    public void Without_outliers_it_is_the_plain_fit_and_says_so()
    {
        Table table = AreaDraw.Of(new Setting(100, IsVarianceLarge: true), new Draws(1)).Table;
        var context = new RunContext();
        EstimateSet fit = RobustStudy.Fit(table, context: context);
        Assert.Equal(Fit(table, "y ~ x").Estimate, fit.Estimate);
        Assert.Equal(Fit(table, "y ~ x").Mse, fit.Mse);
        Assert.Contains("plain fit, by REML", context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData(30), InlineData(1e3), InlineData(1e9)]
    public void A_wild_area_keeps_its_estimate_and_leaves_the_others_theirs(double shift)
    {
        AreaDraw data = AreaDraw.Of(new Setting(60, IsVarianceLarge: true), new Draws(4));
        double[] y = data["y"];
        Table wild = data.Table.With(new Column("y", [y[0] + shift, .. y[1..]]));
        EstimateSet fit = RobustStudy.Fit(wild);
        EstimateSet without = Fit(data.Table.With(new Column("y", [double.NaN, .. y[1..]])), "y ~ x");
        int[] others = [.. fit.Cells.Skip(1).Where(Setting.IsSampled)];
        double Disturbance(EstimateSet set) => others.Average(d => Math.Abs(set.Estimate[d] - without.Estimate[d]));
        Assert.Equal(y[0] + shift, fit.Estimate[0], 0.1);
        Assert.InRange(Disturbance(fit) / Disturbance(Fit(wild, "y ~ x")), 0, 0.1);
        Assert.InRange(others.Average(d => fit.IntervalVariance(d) / without.IntervalVariance(d)), 0.95, 1.05);
        Assert.All(Bootstrapped(fit, 100, 0).Mse, mse => Assert.True(mse > 0));
    }

    [Fact]
    public void The_bootstrap_keeps_each_areas_own_mse()
    {
        AreaDraw data = RobustStudy.Draw(new Setting(500, IsVarianceLarge: true), new Draws(5), 0.1).Data;
        EstimateSet fit = RobustStudy.Fit(data.Table);
        // Only an area that may or may not be an outlier is known worse than by its own estimate.
        Assert.Contains(fit.Cells, d => fit.Mse[d] > fit.DirectVariance[d] && Setting.IsSampled(d));
        Close(fit.Mse.Map(Math.Sqrt), Bootstrapped(fit, 300, 0).Mse.Map(Math.Sqrt), 0.05);
    }

    [Fact]
    public void Units_do_not_matter()
    {
        AreaDraw data = RobustStudy.Draw(new Setting(100, IsVarianceLarge: true), new Draws(1), 0.1).Data;
        Table rescaled = data
            .Table.With(new Column("y", data["y"].Map(y => 1e-7 * y)))
            .With(new Column("y_var", data["y_var"].Map(psi => 1e-14 * psi)));
        EstimateSet fit = RobustStudy.Fit(data.Table);
        EstimateSet small = RobustStudy.Fit(rescaled);
        Assert.IsType<RobustFit>(fit.RequireModel("").Fit);
        Close(fit.Estimate, small.Estimate.Map(value => 1e7 * value), 1e-8);
        Close(fit.ExpectedSquaredError!, small.ExpectedSquaredError!.Map(error => 1e14 * error), 1e-5);
    }

    [Fact]
    public void An_exact_area_does_not_pass_for_evidence_of_outliers()
    {
        bool[] isMixture = Repeat(100, 6, (draws, _) =>
        {
            AreaDraw data = AreaDraw.Of(new Setting(30, IsVarianceLarge: true), draws);
            Table table = data.Table.With(new Column("y_var", [0, 0, .. data["y_var"][2..]]));
            EstimateSet fit = RobustStudy.Fit(table, new() { ZeroVarianceIsExact = true });
            Assert.Equal(data["y"][0], fit.Estimate[0]);
            return fit.RequireModel("").Fit is RobustFit;
        });
        Assert.InRange(isMixture.Count(chosen => chosen), 0, 8);
    }

    [Fact]
    public void Intervals_cover_with_few_areas() =>
        Assert.All(Coverage.Measure(new Setting(30, IsVarianceLarge: true), 150, RobustStudy.WithOutliers)[..2], hits =>
        {
            Assert.InRange(hits.OwnShare, 0.93, 0.98);
            Assert.InRange(hits.PredictedShare, 0.93, 0.99);
        });
}
