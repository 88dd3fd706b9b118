using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

/// <summary>Targets and survey figures that are tables, totals, or estimates with errors of their own.</summary>
public class TargetTests
{
    private const string Zones = "Area,y,y_se\n4,22.4,0.5\n3,21.3,0.4\n2,21.2,0.3\n1,20.1,0.2\n0,21,0.1\n";

    private static readonly double[] Targets = [21, 20.1, 21.2, 21.3, 22.4];
    private static readonly double[] Errors = [0.1, 0.2, 0.3, 0.4, 0.5];
    private static readonly AreaDraw Areas = AreaDraw.Of(new Setting(50, IsVarianceLarge: true), new Draws(1));
    private static readonly EstimateSet Linear = Fit(Areas.Table, "y ~ x");
    private static readonly ReplicateOptions Many = new(2_000);
    private static readonly ReplicateOptions Few = new(50);

    [
        Theory,
        InlineData(BenchmarkMethod.Ratio, TransformKind.Log),
        InlineData(BenchmarkMethod.Difference, TransformKind.None),
        InlineData(BenchmarkMethod.MseWeighted, TransformKind.None)
    ]
    public void A_sum_that_meets_its_target_has_the_targets_error(BenchmarkMethod method, TransformKind scale)
    {
        var context = new RunContext();
        EstimateSet fit = Fit(Areas.Table, "y ~ x", new() { Transform = scale });
        EstimateSet moved = Benchmarker.Apply(fit, new("w", "zone", new(Table: Read(Zones)), method), context);
        EstimateSet sums = Aggregator.Run([.. moved.Rows], new("zone", "w"), Many, context)[0].Set;

        Close(Targets, sums.Estimate, 1e-12);
        Close(Errors, sums.Mse.Map(Math.Sqrt), 0.05);
        Assert.Empty(context.Warnings());
    }

    [Theory, InlineData(Family.Binomial), InlineData(Family.Poisson)]
    public void Sparse_counts_that_meet_the_surveys_mean_have_its_error(Family family)
    {
        var counts = new FamilyDraw(family, Effects.None, Cases: 1) { Side = 30, Deviation = 0.7 };
        EstimateSet fit = counts.Fit(counts.Draw(new Draws(1)).Table);
        SetCell[] sampled = [.. fit.Rows.Where(row => !double.IsNaN(fit.Direct[row.Cell]))];
        EstimateSet moved = Benchmarker.Apply(sampled, new("w", null, new()), new RunContext())[fit];
        SetCell[] rows = Array.ConvertAll(sampled, row => row with { Set = moved });

        EstimateSet mean = Aggregator.Run(rows, new(null, "w"), new(400), new RunContext())[0].Set;

        Close([Math.Sqrt(mean.DirectVariance[0])], [Math.Sqrt(mean.Mse[0])], 0.1);
    }

    [Fact]
    public void Targets_that_are_met_in_separate_calls_have_independent_errors()
    {
        IEnumerable<SetCell> Moved(IEnumerable<SetCell> zone)
        {
            var options = new BenchmarkOptions(null, null, new(21) { StandardErrors = new(1) });
            EstimateSet set = Benchmarker.Apply([.. zone], options, new RunContext())[Linear];
            return zone.Select(row => row with { Set = set });
        }
        SetCell[] rows = [.. Linear.Rows.GroupBy(row => row.Cell % AreaDraw.Zones).SelectMany(Moved)];
        Close([1.0 / AreaDraw.Zones], Aggregator.Run(rows, new(null, null), Many, new RunContext())[0].Set.Mse, 0.1);
    }

    [Fact]
    public void A_sum_that_an_exact_target_leaves_without_error_says_so()
    {
        var context = new RunContext();
        Aggregator.Run(
            [.. Benchmarker.Apply(Linear, new("w", null, new(21)), context).Rows],
            new(null, "w"),
            Few,
            context
        );
        Assert.Contains("-TargetStandardError", context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Totals_that_are_given_as_means_get_one_warning()
    {
        var context = new RunContext();
        Benchmarker.Apply(Linear, new("w", "zone", new(500)), context);
        Assert.Matches("^[^\n]*-Statistic Total is given. 5 groups are like this.$", context.Warnings());
    }

    [Fact]
    public void A_total_and_its_error_are_met()
    {
        var options = new BenchmarkOptions("w", null, new(2_500) { StandardErrors = new(40) })
        {
            Statistic = AggregateStatistic.Total,
        };
        SetCell[] rows = [.. Benchmarker.Apply(Linear, options, new RunContext()).Rows];
        EstimateSet total = Aggregator.Run(rows, new(null, "w", options.Statistic), Many, new RunContext())[0].Set;
        Assert.Equal(2_500, total.Estimate[0], 1e-9);
        Close([40], [Math.Sqrt(total.Mse[0])], 0.05);
    }

    [
        Theory,
        InlineData("zone,year,y\n0,2020,20\n0,2021,21\n1,2020,22\n1,2021,23\n"),
        InlineData("Area,Period,Indicator,Estimate\n0,2020,z,9\n0,2020,y,20\n0,2021,y,21\n1,2020,y,22\n1,2021,y,23\n"),
        InlineData("Area,y\n02020,20\n02021,21\n12020,22\n12021,23\n")
    ]
    public void A_table_is_matched_by_group_period_and_indicator(string csv)
    {
        var context = new RunContext();
        Table targets = Read(csv, new() { Area = csv[..4] });
        targets = targets.With(targets.Require("Area").Renamed(csv[..4]));
        EstimateSet moved = Benchmarker.Apply(Panel(), new("w", "zone", new(Table: targets)), context);
        Assert.Empty(context.Warnings());
        Close([20, 21, 22, 23], Aggregator.Run([.. moved.Rows], new("zone", "w"), Few, context)[0].Set.Estimate, 1e-12);
    }

    [
        Theory,
        InlineData("Area,y\n0,21\n1,21\n2,21\n3,21\n", ErrorId.InvalidArgument, "no figure for '4'"),
        InlineData("Area,y\n0,21\n1,21\n2,21\n3,21\n4,\n", ErrorId.InvalidArgument, "no figure for '4'"),
        InlineData(Zones + "2,20,1\n", ErrorId.DuplicateArea, "Rows 3 and 6 of -Target"),
        InlineData("Area,z\n0,21\n1,21\n", ErrorId.ColumnNotFound, "no figures of 'y'"),
        InlineData("Area,y,y_var\n0,21,-1\n1,21,1\n", ErrorId.NegativeVariance, "'y_var', row 1")
    ]
    public void A_table_that_cannot_serve_is_refused(string csv, ErrorId id, string naming) =>
        Refuses(id, naming, () => Benchmarker.Apply(Linear, new("w", "zone", new(Table: Read(csv))), new RunContext()));

    [Fact]
    public void Sums_stand_beside_the_surveys_own_figures()
    {
        var context = new RunContext();
        var options = new AggregateOptions("zone", "w")
        {
            Direct = Read(Zones.Replace("4,22.4,0.5\n", "", StringComparison.Ordinal)),
        };
        EstimateSet sums = Aggregator.Run([.. Linear.Rows], options, Few, context)[0].Set;
        Close([.. Targets[..4], double.NaN], sums.Direct, 1e-12);
        Close([.. Errors[..4], double.NaN], sums.DirectVariance.Map(Math.Sqrt), 1e-12);
        Assert.Contains("no figure for '4'", context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_between_sums_of_other_areas_gets_no_verdict()
    {
        SetCell[] rows = [.. Panel().Rows.Where(row => row.Name != "P3 in 2021")];
        SetCell[] sums = Aggregator.Run(rows, new("zone", "w"), Few, new RunContext());
        var context = new RunContext();
        Comparison[] changes = AreaComparer.Run(sums, new(FromPeriod: 2020), Few, context);
        Assert.Equal(["1 in 2021"], sums.Where((_, i) => changes[i].Verdict is null).Select(sum => sum.Name));
        Assert.Contains("lies in 'P3'", context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_of_which_one_side_was_benchmarked_gets_no_verdict()
    {
        EstimateSet fit = Panel();
        SetCell[] later = [.. fit.Rows.Where(row => row.Moment == "2021")];
        EstimateSet once = Benchmarker.Apply(later, new("w", null, new(25)), new RunContext())[fit];
        EstimateSet both = Benchmarker.Apply(fit, new("w", null, new()), new RunContext());
        var context = new RunContext();
        int Verdicts(EstimateSet set) =>
            AreaComparer
                .Run([.. later.Select(row => row with { Set = set })], new(FromPeriod: 2020), Few, context)
                .Count(change => change.Verdict is not null);

        Assert.Equal([0, later.Length], [Verdicts(once), Verdicts(both)]);
        Assert.Contains("Benchmark both", context.Warnings(), StringComparison.Ordinal);
    }

    /// <summary>30 places in two zones, in 2020 and 2021.</summary>
    private static EstimateSet Panel()
    {
        int[] rows = [.. Enumerable.Range(0, Areas.Truth.Length)];
        Table table = Areas
            .Table.With(Column.Of("Area", rows.Select(row => $"P{row / 2}")))
            .With(new Column("year", [.. rows.Select(row => 2020.0 + row % 2)]))
            .With(new Column("zone", [.. rows.Select(row => (double)(row / 2 % 2))]));
        return Fit(table, "y ~ x", new() { Period = "year" });
    }
}
