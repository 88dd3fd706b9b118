using System.Globalization;
using System.Text.RegularExpressions;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Tests;

/// <summary>The checks against data that the fit has not seen: left-out areas, and a survey's larger ones.</summary>
public partial class ValidationTests
{
    public static TheoryData<string> AreaModels =>
        [.. EveryModel.Names.Where(name => !name.StartsWith("units", StringComparison.Ordinal))];

    [Theory, MemberData(nameof(AreaModels))]
    public void Every_area_model_holds_its_left_out_areas(string model)
    {
        CheckResult result = Validate(EveryModel.Of(model));
        Assert.InRange(Held(result), 88, 99);
        Assert.InRange(result.Statistic, -0.3, 1);
    }

    [Fact]
    public void The_share_explained_is_that_of_the_true_values()
    {
        // A slope of 6 on a uniform covariate explains 3, beside an area variance of 2.
        AreaDraw data = AreaDraw.Of(new Setting(3_000, IsVarianceLarge: true), new Draws(1), x => 6 * x);
        Assert.Equal(0.6, Validate(Fit(data.Table, "y ~ x")).Statistic, 0.04);
    }

    [Theory, InlineData(2), InlineData(20)]
    public void So_it_is_for_counts(double cases)
    {
        // A slope of 0.6 explains 0.03 of the log rate's variance, beside 0.04.
        var counts = new FamilyDraw(Family.Poisson, Effects.None, cases) { Side = 60, Deviation = 0.2 };
        CheckResult result = Validate(counts.Fit(counts.Draw(new Draws(1)).Table));
        Assert.Equal(3.0 / 7, result.Statistic, 0.12);
        Assert.InRange(Held(result), 94, 96);
    }

    [Fact]
    public void Covariates_of_noise_do_worse_than_the_mean()
    {
        var draws = new Draws(1);
        Table table = AreaDraw.Of(new Setting(40, IsVarianceLarge: true), draws, _ => 0).Table;
        string[] names = [.. Enumerable.Range(0, 20).Select(j => $"noise{j}")];
        foreach (string name in names)
            table = table.With(new Column(name, draws.Uniforms(table.RowCount)));
        Assert.InRange(Validate(Fit(table, $"y ~ {string.Join(" + ", names)}")).Statistic, -10, -0.2);
    }

    [Fact]
    public void An_area_is_left_out_in_all_its_periods()
    {
        // Its other years would explain a quarter of an area's variance, and more. The covariate alone explains 1/7.
        AreaDraw data = MixedDraw.OverYears(new Setting(300, IsVarianceLarge: true), new Draws(1));
        Assert.Equal(1.0 / 7, Validate(Fit(data.Table, "y ~ x", new() { Period = "year" })).Statistic, 0.08);
    }

    [Theory, InlineData(0, CheckStatus.Pass), InlineData(3, CheckStatus.Warn)]
    public void Sums_are_tested_against_the_surveys_own(double offsetOfZone2, CheckStatus status)
    {
        AreaDraw data = AreaDraw.Of(new Setting(100, IsVarianceLarge: true), new Draws(1));
        double[] zones = [0, 1, 2, 3, 4];
        double Survey(double zone) =>
            data.Truth.Where((_, d) => d % AreaDraw.Zones == zone).Average() + (zone == 2 ? offsetOfZone2 : 0);
        Table direct = TableOf(("zone", zones), ("y", zones.Map(Survey)), ("y_se", zones.Map(_ => 0.3)));
        var options = new AggregateOptions("zone", null) { Direct = direct };

        CheckResult[] checks = SumChecks.Run([.. Fit(data.Table, "y ~ x").Rows], options, Replicates(100, 0), new());

        Assert.Equal(status, checks[0].Status);
        string[] outside =
        [
            .. checks[1..].Select(one => one.Advice!).Where(text => text.Contains("outside", StringComparison.Ordinal)),
        ];
        Assert.Equal(status == CheckStatus.Warn ? ["2"] : [], outside.Select(text => text[..1]));
    }

    private static CheckResult Validate(EstimateSet set) =>
        new CrossValidation(set, (ModelRun)set.Origin, Replicates(40, 0), new RunContext()).Result(0);

    private static int Held(CheckResult result) =>
        int.Parse(Coverage().Match(result.Advice!).Groups[1].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"hold (\d+)%")]
    private static partial Regex Coverage();
}
