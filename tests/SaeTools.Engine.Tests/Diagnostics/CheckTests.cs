using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

public class CheckTests
{
    private const string Energy = "energy ~ education + age65";

    private static readonly Problem Sound = Problem.Draw(new Draws(1), 150, variance: 1);
    private static readonly NeighborSource Neighbors = NeighborSource.OfRecords(Load("neighbors.csv"));

    [Fact]
    public void A_correct_model_passes()
    {
        Dictionary<string, CheckResult> checks = Check(Fit(Sound.Table, "y ~ x + z"));

        Assert.DoesNotContain(checks.Values, check => check.PValue < 0.01);
        double correlation = Correlation.Pearson(Sound.X, Sound.Z);
        Assert.Equal(1 / (1 - correlation * correlation), checks["VarianceInflation"].Statistic, 1e-9);
    }

    [Fact]
    public void An_outlier_is_named()
    {
        Table table = (Sound with { Y = [40, .. Sound.Y[1..]] }).Table;

        Assert.Contains("'A0'", Check(Fit(table, "y ~ x + z"))["Outliers"].Advice, StringComparison.Ordinal);
    }

    [Fact]
    public void A_curves_effect_is_the_shift_that_a_spline_makes()
    {
        Table table = Problem.Draw(new Draws(1), 150, (_, z) => 5 * Math.Sin(3 * z), 1).Table;
        EstimateSet straight = Fit(table, "y ~ x + z");

        CheckResult curvature = Check(straight)["Curvature"];

        Assert.Contains("s(z)", curvature.Advice, StringComparison.Ordinal);
        Assert.Equal(1, curvature.Effect / Shift(straight, Fit(table, "y ~ x + s(z)")), 0.25);
    }

    [Fact]
    public void Morans_effect_is_the_shift_that_neighbours_make()
    {
        Table table = Load("energy.csv");
        EstimateSet plain = Fit(table, Energy);
        var dependence = new DependenceOptions { Neighbors = Neighbors };
        EstimateSet spatial = UnivariateEstimator.FayHerriot(table, Formula.Parse(Energy), new(), new(), dependence);

        CheckResult moran = Check(plain, Neighbors)["Moran"];

        Assert.True(moran.IsFirst);
        Assert.Equal(1, moran.Effect / Shift(plain, spatial), 0.25);
    }

    [Fact]
    public void Moran_sees_the_climate_beneath_groups_and_periods()
    {
        EstimateSet grouped = Fit(Load("energy.csv"), Energy + " + (1 | region)");
        Table years = Load("energy-years.csv");
        EstimateSet yearly = Fit(years, Energy + " + year", new() { Area = "district", Period = "year" });

        Assert.Equal(CheckStatus.Warn, Check(grouped, Neighbors, replicates: 50)["Moran"].Status);
        Assert.Equal(CheckStatus.Warn, Check(yearly, Neighbors, replicates: 50)["Moran"].Status);
    }

    [Fact]
    public void Where_rows_share_effects_a_residual_is_that_from_all_other_rows()
    {
        double[] group = [.. Sound.X.Select((_, d) => (double)(d % 10))];
        double[] y = [.. Sound.Y.Zip(group, (own, level) => own + level)];
        Table table = (Sound with { Y = y }).Table.With(new Column("g", group));
        EstimateSet fit = Fit(table, "y ~ x + (1 | g)");
        double Fitted(string term) => fit.Origin.Summary.Parameters.Single(own => own.Term == term).Estimate;
        double Covariance(int i, int j) =>
            (group[i] == group[j] ? Fitted("(Variance g)") : 0) + (i == j ? Fitted("(Variance)") + Sound.V[i] : 0);

        // For a normal vector r with precision P, the standardised residual of rᵢ given the rest is (Pr)ᵢ/√Pᵢᵢ.
        Matrix<double> precision = CreateMatrix.Dense<double>(y.Length, y.Length, Covariance).Inverse();
        Vector<double> residuals = CreateVector.Dense(y) - CreateVector.Dense(fit.Synthetic);
        Vector<double> expected = (precision * residuals).PointwiseDivide(precision.Diagonal().PointwiseSqrt());

        Close(expected, new Residuals((ModelRun)fit.Origin, 0).Z, 1e-6);
    }

    [Fact]
    public void A_nearly_exact_row_among_shared_effects_is_no_outlier()
    {
        Table table = Load("energy.csv");
        double[] errors = table.Numbers("energy_se");
        errors[0] = 1e-3;

        EstimateSet fit = Fit(table.With(new Column("energy_se", errors)), Energy + " + (1 | region)");

        Assert.InRange(Check(fit, replicates: 40)["Outliers"].Statistic, 1, 4);
    }

    [Theory]
    [InlineData(double.NaN, 0.3, "Moran")]
    [InlineData(0.3, 0.5, "Moran")]
    [InlineData(0.3, 0.7, "Wald")]
    [InlineData(0.1, 0.15, "Wald")]
    public void A_cause_that_matters_comes_before_a_larger_symptom(double ofCause, double ofSymptom, string first)
    {
        var symptom = new Finding(1, 0.001, ofSymptom, "It is so", "mend it");
        Finding cause = symptom with { Effect = ofCause, IsCause = true };

        CheckResult[] checks = [.. Finding.Prioritise([symptom.AsResult("y", "Wald"), cause.AsResult("y", "Moran")])];

        CheckResult lead = Assert.Single(checks, check => check.IsFirst);
        Assert.Equal(first, lead.Check);
        Assert.StartsWith("Start here. It is so: mend it.", lead.Advice, StringComparison.Ordinal);
    }

    [Theory, InlineData("Neighbours, SAR"), InlineData("Groups"), InlineData("Binomial")]
    public void A_correct_model_seldom_sets_off_a_test(string model)
    {
        IReadOnlyList<CheckResult>[] runs = FalseAlarmStudy.Cases.Single(own => own.Name == model).Check(30, 40);

        SeldomWarn(runs);
    }

    [Theory, InlineData(0), InlineData(1), InlineData(3)]
    public void Nor_do_sparse_counts_suppressed_ones_or_skewed_amounts(int family) =>
        SeldomWarn(FalseAlarmStudy.Check(FalseAlarmStudy.Families[family].Data, runs: 30, replicates: 40));

    [Fact]
    public void An_outlying_count_is_named()
    {
        FamilyDraw sparse = FalseAlarmStudy.Families[0].Data;
        Table table = sparse.Draw(new Draws(1)).Table;
        EstimateSet fit = sparse.Fit(table.With(new Column("y", [60, .. table.Numbers("y")[1..]])));

        Assert.Contains("'A0'", Check(fit, replicates: 100)["Outliers"].Advice, StringComparison.Ordinal);
    }

    private static void SeldomWarn(IReadOnlyList<CheckResult>[] runs)
    {
        CheckResult[] tests = [.. runs.SelectMany(run => run).Where(check => check.Status != CheckStatus.Info)];
        Assert.InRange(tests.Average(check => check.Status == CheckStatus.Warn ? 1.0 : 0), 0, 0.1);
        Assert.InRange(tests.Average(check => check.PValue), 0.4, 0.65);
    }

    private static Dictionary<string, CheckResult> Check(
        EstimateSet set,
        NeighborSource? neighbors = null,
        int replicates = 400
    )
    {
        NeighborGraph? graph = neighbors?.Over(ModelChecker.AreasOf(set), new RunContext());
        return ModelChecker.Run(set, Replicates(replicates, 0), new RunContext(), graph).ToDictionary(own => own.Check);
    }

    /// <summary>The root mean square move of the sampled areas' estimates, in their earlier RMSEs.</summary>
    private static double Shift(EstimateSet before, EstimateSet after) =>
        before
            .Cells.Where(cell => before.Source[cell] == EstimateSource.Composite)
            .Select(cell => (after.Estimate[cell] - before.Estimate[cell]) / Math.Sqrt(before.Mse[cell]))
            .RootMeanSquare();
}
