using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Tests;

public sealed class NestedErrorTests
{
    private static readonly Households Island = new(24, 0.06, new Draws(1));

    [Theory]
    [InlineData(FitMethod.REML)]
    [InlineData(FitMethod.ML)]
    public void ParametersAreLme4s(FitMethod method)
    {
        IRecordSource survey = RecordSource.Open(DataPath("survey.csv"), new ImportOptions(), new RunContext());
        var formula = Formula.Parse("income ~ education * age65 + unemployed + region");
        var options = new NestedErrorOptions
        {
            Area = "district",
            Method = method,
            Census = survey,
            Transform = TransformKind.Log,
        };
        EstimateSet set = NestedErrorEstimator.Estimate(survey, formula, options, new RunContext());

        Table expected = Load("lme4-nested.csv");
        FitSummary summary = set.Origin.Summary;
        // lme4 climbs a flat peak without derivatives, which places it to about a millionth of a standard error.
        foreach ((double theirs, Parameter ours) in expected.Numbers($"{method}").Zip(summary.Parameters))
            Assert.Equal(theirs, ours.Estimate, 1e-5 * ours.StandardError);
        if (method == FitMethod.ML)
            Assert.Equal(expected.Numbers("ML")[^1], summary.LogLikelihood, 1e-7);
        else
            Close(expected.Numbers("REML_se")[..^3], summary.Parameters.SkipLast(2).Select(p => p.StandardError), 1e-6);
    }

    [Fact]
    public void MeansAndTheirMseAreThoseOfTheFullMatrices()
    {
        EstimateSet set = Island.Fit("y ~ x", new NestedErrorOptions { Population = Island.Population });
        double s = set.Parameters()[2];
        double unitVariance = set.Parameters()[3];
        string[] areas = AreaTable.OfUnits(Island.Survey, null).Areas;
        double[] x = Island.Survey.Numbers("x");
        Vector<double> y = Vector<double>.Build.Dense(Island.Survey.Numbers("y"));
        Matrix<double> design = Matrix<double>.Build.Dense(x.Length, 2, (i, j) => j == 0 ? 1 : x[i]);
        Matrix<double> together = Matrix<double>.Build.Dense(x.Length, x.Length, (i, j) =>
            areas[i] == areas[j] ? 1 : 0
        );
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(x.Length);
        Matrix<double> inverse = (s * together + unitVariance * identity).Inverse();
        Matrix<double> q = (design.Transpose() * inverse * design).Inverse();
        Vector<double> beta = q * design.Transpose() * inverse * y;
        Matrix<double>[] slopes = [together, identity];
        Matrix<double>[] scaled = [.. slopes.Select(slope => inverse * slope)];
        Matrix<double> c = Matrix<double>.Build.Dense(2, 2, (j, k) => (scaled[j] * scaled[k]).Trace() / 2).Inverse();

        foreach (int d in set.Cells)
        {
            Vector<double> member = Vector<double>.Build.Dense(x.Length, i => areas[i] == set.Area(d) ? 1 : 0);
            Vector<double> means = Vector<double>.Build.Dense([1, Island.Population.Numbers("x")[d]]);
            Vector<double> weights = s * (inverse * member);
            Vector<double> left = means - weights * design;
            Matrix<double> changes = Matrix<double>.Build.DenseOfRowVectors(
                inverse * (member - together * weights),
                -inverse * weights
            );
            double g1 = s - s * (weights * member);
            double g3 = (changes * (s * together + unitVariance * identity) * changes.Transpose() * c).Trace();
            Close([means * beta + weights * (y - design * beta)], [set.Estimate[d]], 1e-9);
            Close([g1 + left * q * left + 2 * g3], [set.Mse[d]], 1e-8);
        }
    }

    [Fact]
    public void AFullyCountedAreaKeepsItsMean()
    {
        double[] sizes = Island.Population.Numbers("N");
        sizes[0] = Island.Survey.Cells("Area").Count(area => area is "A0");
        NestedErrorOptions options = Island.ByMeans with { Population = TableOf(("N", sizes)) };
        EstimateSet set = Bootstrapped(Island.Fit("y ~ 1", options), 20, 0);

        Assert.Equal(set.Direct[0], set.Estimate[0], 1e-12);
        Assert.Equal(0, set.IntervalVariance(0), 1e-20);
    }

    [Fact]
    public void ACensusWithoutALogarithmGivesTheMeansOfItsCovariates()
    {
        EstimateSet byMeans = Island.Fit("y ~ x", new NestedErrorOptions { Population = Island.Population });
        EstimateSet byCensus = Island.Fit("y ~ x", new NestedErrorOptions { Census = Island.ByCensus.Census });

        double unitVariance = byMeans.Parameters()[3];
        Close(byMeans.Estimate, byCensus.Estimate, 1e-12);
        Close(byMeans.Mse.Zip(Island.Population.Numbers("N"), (mse, n) => mse + unitVariance / n), byCensus.Mse, 1e-5);
    }

    [Theory]
    [InlineData(false, 0, 9000, 4000)]
    [InlineData(true, 0, 9.5, 0.6)]
    [InlineData(true, 3000, 9.2, 1.1)]
    public void AUnitsMomentsAreThoseOfAPlainSum(bool isLog, double shift, double centre, double deviation)
    {
        const double Step = 1e-4;
        var scale = new WelfareScale(isLog, shift, Households.Line);
        Welfare first = default;
        Welfare second = default;
        for (double t = -9; t < 9; t += Step)
        {
            Welfare figures = scale.Of(scale.Inverse(centre + deviation * t));
            first += Step * Normal.PDF(0, 1, t) * figures;
            second += Step * Normal.PDF(0, 1, t) * figures.Squared();
        }

        Welfare expected = scale.Expected(centre, deviation);
        Welfare variance = scale.Variance(centre, deviation, expected);
        foreach (UnitStatistic statistic in Enum.GetValues<UnitStatistic>()[..3])
        {
            Close([first[statistic]], [expected[statistic]], 2e-4);
            Close([(second - first.Squared())[statistic]], [variance[statistic]], 2e-4);
        }
    }

    [Fact]
    public void HeadcountsAreTheWeightedSumOverEveryUnit()
    {
        double[] weights = [.. Enumerable.Range(0, Island.Census.RowCount).Select(i => 1.0 + i % 4)];
        NestedErrorOptions options = Island.ByCensus with
        {
            Census = RecordSource.Of(Island.Census.With(new Column("members", weights))),
            CensusWeight = "members",
            Figures = new() { Statistics = [UnitStatistic.Headcount], Lines = [Households.Line] },
        };
        EstimateSet set = Island.Fit("income ~ x", options);

        double[] parameters = set.Parameters();
        double Residual(double y, double x) => y - parameters[0] - parameters[1] * x;
        double[] residuals = [.. Island.Survey.Numbers("y").Zip(Island.Survey.Numbers("x"), Residual)];
        double[] covariate = Island.Census.Numbers("x");
        foreach (int d in set.Cells)
        {
            int[] sampled = RowsOf(Island.Survey, set.Area(d));
            double gamma = parameters[2] / (parameters[2] + parameters[3] / sampled.Length);
            double effect = gamma * sampled.Select(i => residuals[i]).DefaultIfEmpty().Average();
            double deviation = Math.Sqrt(parameters[3] + (1 - gamma) * parameters[2]);
            double Poor(int i) => Normal.CDF(effect, deviation, Residual(Math.Log(Households.Line), covariate[i]));
            int[] units = RowsOf(Island.Census, set.Area(d));
            Close([units.Sum(i => weights[i] * Poor(i)) / units.Sum(i => weights[i])], [set.Estimate[d]], 1e-9);
        }
        Assert.Equal(["income_headcount"], set.Origin.Names);
    }

    [Fact]
    public void TheBootstrapAgreesWithTheAnalyticMseOnAverage()
    {
        var households = new Households(60, 0.03, new Draws(2));
        EstimateSet[] sets =
        [
            households.Fit("y ~ x", households.ByMeans),
            households.Fit("income ~ x", households.ByCensus),
        ];
        foreach (EstimateSet set in sets)
        {
            EstimateSet Run(int threads) => Bootstrap.Run(set, null, new(300, 1, threads), new RunContext());
            double[] mse = Run(1).Mse;
            for (int k = 0; k < set.Layout.Indicators; k++)
            {
                int[] cells = [.. set.Layout.CellsOf(k)];
                Close([cells.Average(cell => set.Mse[cell])], [cells.Average(cell => mse[cell])], 0.1);
            }
            Assert.Equal(mse, Run(3).Mse);
        }
    }

    [Fact]
    public void IntervalsCoverWithFewAreas()
    {
        Hits[] figures = Coverage.Measure(
            new Setting(15, IsVarianceLarge: true),
            120,
            UnitStudy.Trial(bootstraps: false)
        );

        Assert.All(figures, hits => Assert.InRange(hits.OwnShare, 0.93, 0.98));
        Assert.All(figures, hits => Assert.InRange(hits.PredictedShare, 0.93, 0.99));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(9000)]
    [InlineData(1e9)]
    public void SharesAndTheirIntervalsStayBetween0And1(double line)
    {
        EstimateSet set = Bootstrapped(
            Island.Fit("income ~ x", Island.ByCensus with { Figures = new() { Lines = [line] } }),
            20,
            0
        );

        Assert.All(set.Layout.CellsOf(1).Concat(set.Layout.CellsOf(2)), cell =>
        {
            Assert.InRange(set.Bound(cell, -1), 0, set.Estimate[cell]);
            Assert.InRange(set.Bound(cell, 1), set.Estimate[cell], 1);
        });
    }

    [Fact]
    public void ChecksPassTheTrueModelAndFindTheMissingLogarithm()
    {
        var households = new Households(120, 0.03, new Draws(5));
        string[] Warned(NestedErrorOptions options)
        {
            EstimateSet set = households.Fit("income ~ x", options);
            var checks = ModelChecker.Run(set, Replicates(199, 0), new RunContext());
            return [.. checks.Where(check => check.PValue <= 0.01).Select(check => check.Check)];
        }

        Assert.Empty(Warned(households.ByCensus));
        string[] withoutLogarithm = Warned(households.ByCensus with { Transform = TransformKind.None });
        Assert.All(["UnitNormality", "UnitSpread", "Bias"], check => Assert.Contains(check, withoutLogarithm));
    }

    private static int[] RowsOf(Table table, string area) =>
        [.. Enumerable.Range(0, table.RowCount).Where(row => table.Require("Area").Text(row) == area)];
}
