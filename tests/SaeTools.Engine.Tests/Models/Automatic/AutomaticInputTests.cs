namespace SaeTools.Engine.Tests;

public class AutomaticInputTests
{
    private static readonly ModelOptions Automatic = AutomaticDraw.Options;
    private static readonly AreaDraw Data = new AutomaticDraw(200) { Covariates = 4 }.Draw(new Draws(1));

    [Fact]
    public void ConstantEmptyAndRepeatedColumnsChangeNothing()
    {
        Table table = Data
            .Table.With(new Column("one", Data["x1"].Map(_ => 1)))
            .With(new Column("empty", Data["x1"].Map(_ => double.NaN)))
            .With(new Column("copy", Data["x1"].Map(x => 5 - 3 * x)));
        EstimateSet set = Fit(table, "y ~ x1 + x2 + one + empty + copy", Automatic);
        Assert.Equal(Fit(table, "y ~ x1 + x2", Automatic).Estimate, set.Estimate);
        Assert.Contains(set.Origin.Summary.Choices, choice =>
            choice.EndsWith("'one', 'empty', 'copy'.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void WithoutAUsableCovariateItWarnsAndFitsTheRest()
    {
        var context = new RunContext();
        Table table = Data.Table.With(new Column("one", Data["x1"].Map(_ => 1)));
        EstimateSet set = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ one"), Automatic, context);
        Assert.Contains("No covariate varies", context.Warnings());
        Assert.InRange(Hits.Of(set, Data.Truth).OwnShare, 0.91, 0.99);
    }

    [Fact]
    public void CovariatesMayFarOutnumberTheAreas()
    {
        var model = new AutomaticDraw(150) { Covariates = 2_000 };
        AreaDraw data = model.Draw(new Draws(2));
        EstimateSet set = Fit(data.Table, model.Formula, Automatic);
        Assert.Equal(["x1", "x2"], set.Origin.Summary.Covariates.Take(2).Select(x => x.Covariate));
        Assert.InRange(Hits.Of(set, data.Truth).OwnShare, 0.9, 0.99);
    }

    [Fact]
    public void AnAreaWithoutACovariateGetsAnEstimateAndAWiderInterval()
    {
        var model = new AutomaticDraw(1_600) { Covariates = 4 };
        AreaDraw data = model.Draw(new Draws(3));
        static bool HasGap(int row) => row % 3 == 0;
        Table table = data.Table.With(
            new Column("x1", [.. data["x1"].Select((x, row) => HasGap(row) ? double.NaN : x)])
        );
        var context = new RunContext();
        EstimateSet set = UnivariateEstimator.FayHerriot(table, Formula.Parse(model.Formula), Automatic, context);

        Assert.Contains("534 areas without 'x1'", context.Warnings());
        Assert.True(set.Mse[15] > 2 * set.Mse[7]);
        foreach (bool hasGap in new[] { true, false })
        {
            Hits hits = Hits.Of(set, [.. data.Truth.Select((t, row) => HasGap(row) == hasGap ? t : double.NaN)]);
            Assert.InRange(hits.OwnShare, 0.92, 0.98);
            Assert.InRange(hits.PredictedShare, 0.88, 1);
        }
    }

    [Fact]
    public void ALevelWithoutASampleAndAMissingGroupStillGetEstimates()
    {
        IEnumerable<string?> kinds = Data.Truth.Select((_, row) => row == 7 ? "lone" : $"k{row % 3}");
        IEnumerable<string?> regions = Data.Truth.Select((_, row) => row == 15 ? null : $"r{row % 5}");
        Table table = Data.Table.With(Column.Of("kind", kinds)).With(Column.Of("region", regions));
        EstimateSet set = Fit(table, "y ~ x1 + kind + (1 | region)", Automatic);
        Assert.All(set.Estimate, estimate => Assert.InRange(estimate, -15, 15));
    }

    [Fact]
    public void OddUnsampledAreasGetNoAbsurdAmount()
    {
        AreaDraw data = SkewedDraw.Of(1_000, 0.05, new Draws(5));
        double[] Edited(string name, Func<int, double, double> edit) =>
            [.. data[name].Select((x, row) => edit(row, x))];
        Table table = data
            .Table.With(new Column("y", Edited("y", (row, y) => row < 3 ? double.NaN : y)))
            .With(new Column("x", Edited("x", (row, x) => row == 0 ? double.NaN : x)))
            .With(new Column("z", Edited("x", (row, _) => row == 1 ? 99_999 : row % 7)))
            .With(new Column("size", Edited("x", (row, _) => row is 2 or 3 ? 1 : 1_000 + row)));
        var context = new RunContext();
        EstimateSet set = UnivariateEstimator.FayHerriot(
            table,
            Formula.Parse("y ~ x + z"),
            Automatic with
            {
                Size = "size",
            },
            context
        );
        Assert.All(set.Estimate[..3], estimate => Assert.InRange(estimate, 50, 200));
        Assert.Contains("with 'z' far beyond the sampled areas' values ('A1')", context.Warnings());
    }

    [Fact]
    public void AnIncludedCovariateIsNotShrunk()
    {
        EstimateSet set = Fit(Data.Table, "y ~ x1 + x2", Automatic with { Include = ["x4"] });
        Assert.False(set.Origin.Summary.Covariates.Single(x => x.Covariate == "x4").IsShrunk);
        Assert.Equal("x4", set.Origin.Summary.Parameters[1].Term);
    }

    [Fact]
    public void WhatItCannotFitIsRefused()
    {
        Table few = new AutomaticDraw(7) { Covariates = 2 }
            .Draw(new Draws(4))
            .Table;
        Refuses(ErrorId.TooFewAreas, "at least 8 direct estimates", () => Fit(few, "y ~ x1", Automatic));
        Refuses(ErrorId.InvalidFormula, "its own curves", () => Fit(Data.Table, "y ~ s(x1)", Automatic));
        Refuses(ErrorId.InvalidFormula, "intercept", () => Fit(Data.Table, "y ~ x1 - 1", Automatic));
        Refuses(ErrorId.InvalidNumber, "negative size", () =>
            Fit(Data.Table, "y ~ x1", Automatic with { Size = "x2" })
        );

        Table percentages = TableOf(("y", Data["y_var"].Map(v => 10 * v)), ("n", Data["y_var"].Map(_ => 50)));
        Refuses(ErrorId.InvalidNumber, "-Per 100", () =>
            Fit(percentages, "y ~ 1", Automatic with { SampleSize = ["n"] })
        );
    }
}
