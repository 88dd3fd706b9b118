using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Tests;

/// <summary>The errors of unit-level models of real surveys, and the later steps on them.</summary>
public sealed class MultilevelStepTests
{
    private static readonly ClusteredHouseholds Land = new(60, new Draws(1));
    private static readonly ClusteredHouseholds WithZeros = new(60, new Draws(1), hasZeros: true);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void IntervalsOfEveryFigureCoverAreasAndRegions(bool hasZeros)
    {
        (Hits Areas, Hits Regions)[] figures = SurveyUnitStudy.Measure(
            runs: 12,
            draws => new ClusteredHouseholds(60, draws, hasZeros: hasZeros, spread: SurveyUnitStudy.Spread),
            options => options with { Automatic = hasZeros }
        );

        Assert.All(figures, hits => Assert.InRange(hits.Areas.OwnShare, 0.92, 0.995));
        Assert.InRange(figures.Average(hits => hits.Regions.OwnShare), 0.88, 0.99);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReplicatesAgreeWithTheAnalyticMse(bool hasZeros)
    {
        ClusteredHouseholds land = hasZeros ? WithZeros : Land;
        EstimateSet set = land.Fit("income ~ x + (1 | region)", land.ForIncomes with { Automatic = hasZeros });

        double[] Run(int threads) => Bootstrap.Run(set, null, new(400, 1, threads), new RunContext()).Mse;
        double[] mse = Run(1);

        for (int k = 0; k < set.Layout.Indicators; k++)
            Assert.InRange(set.Layout.CellsOf(k).Average(cell => mse[cell] / set.Mse[cell]), 0.88, 1.12);
        Assert.Equal(mse, Run(3));
    }

    [Fact]
    public void GiniAndQuantilesOfTheWholeComeFromThePooledUnits()
    {
        EstimateSet areas = Land.Fit("income ~ x", Land.ForIncomes);
        EstimateSet whole = Sum([.. areas.Rows], null);
        EstimateSet throughRegions = Sum([.. Sum([.. areas.Rows], "region").Rows], null);

        double[] truth = Land.Truth(whole);
        Assert.All(whole.Cells, k => Assert.Equal(truth[k], whole.Estimate[k], 3 * Math.Sqrt(whole.Mse[k])));
        const int Gini = 4;
        Assert.True(whole.Estimate[Gini] > 0.03 + areas.Layout.CellsOf(Gini).Average(cell => areas.Estimate[cell]));
        Close(whole.Estimate, throughRegions.Estimate, 1e-9);
        Close(whole.Mse, throughRegions.Mse, 1e-6);
    }

    [Fact]
    public void WhatCannotBePooledIsRefused()
    {
        static SetCell[] Ginis() =>
            [.. Land.Fit("income ~ x", Land.ForIncomes).Rows.Where(row => row.Indicator == "income_gini")];
        SetCell[] rows = Ginis();

        Refuses(ErrorId.InvalidArgument, "rows of one fit", () => Sum([rows[0], Ginis()[1]], null));
        Refuses(ErrorId.InvalidArgument, "has no total", () => Sum(rows, null, AggregateStatistic.Total));
        Refuses(ErrorId.InvalidArgument, "cannot be benchmarked", () =>
            Benchmarker.Apply(rows, new("PopulationSize", null, new()), new RunContext())
        );
    }

    [Fact]
    public void CellsSumToAboutTheirArea()
    {
        NestedErrorOptions options = Land.ByDesign with { Family = Family.Binomial };
        EstimateSet areas = Land.Fit("poor ~ x", options);
        EstimateSet cells = Land.Fit("poor ~ x", options with { By = ["kind"] });

        EstimateSet summed = Sum([.. cells.Rows], "Area");

        Assert.Equal(120, cells.Layout.Rows);
        Assert.All(areas.Cells, area =>
            Assert.Equal(areas.Estimate[area], summed.Estimate[area], 0.5 * Math.Sqrt(areas.Mse[area]))
        );
        Assert.InRange(areas.Cells.Average(area => summed.Mse[area] / areas.Mse[area]), 0.8, 1.3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AShiftOf1ForZerosIsWarnedOfAndItsMendWorks(bool isPlain)
    {
        NestedErrorOptions options = WithZeros.ForIncomes with { Figures = new() { Lines = [Households.Line] } };
        options = isPlain ? options with { Weight = null, Cluster = null } : options;
        string Warnings(NestedErrorOptions chosen)
        {
            var context = new RunContext();
            WithZeros.Fit("income ~ x", chosen, context);
            return context.Warnings();
        }

        Assert.Matches(
            "misses the survey's own records.*income_headcount.*use -Automatic",
            Warnings(options with { Shift = 1 })
        );
        Assert.Empty(Warnings(options with { Automatic = true }));
    }

    [Fact]
    public void ARightModelIsSeldomWarnedOf()
    {
        (string Warnings, CheckResult[] Checks) Run(Draws draws, int run)
        {
            var land = new ClusteredHouseholds(30, draws, isInformative: false);
            var context = new RunContext();
            EstimateSet set = land.Fit("income ~ x", land.ForIncomes, context);
            return (context.Warnings(), [.. ModelChecker.Run(set, Replicates(59, run), new RunContext())]);
        }
        (string Warnings, CheckResult[] Checks)[] runs = Repeat(40, seed: 2, Run);

        Assert.All(runs, run => Assert.DoesNotMatch("misses|favoured", run.Warnings));
        foreach (
            IGrouping<string, CheckResult> check in runs.SelectMany(run => run.Checks).GroupBy(result => result.Check)
        )
            Assert.True(check.Average(result => result.Status == CheckStatus.Warn ? 1 : 0) <= 0.15, check.Key);
    }

    [Fact]
    public void AreasThatWereDrawnByTheirOutcomeAreWarnedOf()
    {
        // Areas of an even number are richer, and a quarter as heavy, as if four times as likely to be drawn.
        bool[] areRich = [.. Land.Survey.Cells("Area").Select(area => ((string)area!)[^1] % 2 == 0)];
        Column Changed(string name, string from, Func<double, double> change) =>
            new(name, [.. Land.Survey.Numbers(from).Zip(areRich, (value, isRich) => isRich ? change(value) : value)]);
        Table survey = Land.Survey.With(Changed("richer", "y", y => y + 1)).With(Changed("weight", "w", w => w / 4));
        var context = new RunContext();

        NestedErrorEstimator.Estimate(
            survey,
            Formula.Parse("richer ~ x"),
            Land.ByDesign with
            {
                Weight = "weight",
            },
            context
        );

        Assert.Contains("favoured areas with a high 'richer'", context.Warnings());
    }

    [Fact]
    public void ACovariateThatTheCensusDefinesOtherwiseIsFound()
    {
        Column moved = new("x", Land.Census.Numbers("x").Map(x => x + 0.2));
        var census = new Table([Land.Census.Require("Area"), moved], moved.Count);
        EstimateSet set = Land.Fit("y ~ x", Land.ByDesign with { Census = RecordSource.Of(census) });

        CheckResult check = ModelChecker
            .Run(set, Replicates(40, 0), new RunContext())
            .Single(result => result.Check == "CovariateMeans");

        Assert.InRange(check.Statistic, -12, -4);
        Assert.Contains("'x' has a mean of", check.Advice);
    }

    private static EstimateSet Sum(
        SetCell[] rows,
        string? group,
        AggregateStatistic statistic = AggregateStatistic.Mean
    ) => Aggregator.Run(rows, new(group, "PopulationSize", statistic), Replicates(100, 0), new RunContext())[0].Set;
}
