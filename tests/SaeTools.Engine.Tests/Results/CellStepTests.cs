using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

/// <summary>The later steps on rows that are an area and a cell: 20 places in 2 regions, by age and sex.</summary>
public class CellStepTests
{
    private const int CellsInPlace = 4;
    private static readonly ReplicateOptions Few = new(100);
    private static readonly string[] By = ["age", "sex"];
    private static readonly Table Data = Draw();
    private static readonly EstimateSet Cells = Fit(Data, "y ~ x", new() { Area = "place", By = By });

    [Fact]
    public void A_sum_by_area_takes_all_its_cells()
    {
        EstimateSet sums = Sum("place");
        double[] weights = Data.Numbers("w");
        double Mean(int[] cells) =>
            cells.Sum(cell => weights[cell] * Cells.Estimate[cell]) / cells.Sum(c => weights[c]);
        Close(Cells.Cells.Chunk(CellsInPlace).Select(Mean), sums.Estimate, 1e-12);
        Assert.Equal(Cells.Input.DistinctAreas, sums.Input.Areas);
    }

    [Fact]
    public void A_cell_without_people_needs_no_direct_estimate()
    {
        double[] weights = [0, .. Data.Numbers("w")[1..]];
        double[] y = Data.Numbers("y");
        Table table = Data.With(new Column("w", weights)).With(new Column("y", [double.NaN, .. y[1..]]));
        EstimateSet sum = Sum(null, Fit(table, "y ~ x", new() { Area = "place", By = By }));
        Close([weights.Zip(y, (w, value) => w * value).Sum() / weights.Sum()], sum.Direct, 1e-12);
    }

    [Fact]
    public void Further_columns_are_the_cells_of_the_sums()
    {
        EstimateSet bySex = Sum(new KeyColumns(["sex", "place"]));
        Assert.Equal(["P0 (0)", "P0 (1)", "P1 (0)"], bySex.Rows.Take(3).Select(row => row.Name));

        SetCell[] again = Aggregator.Run([.. bySex.Rows], new("Area", "w"), Few, new RunContext());
        Close(Sum("place").Mse, again[0].Set.Mse, 1e-10);
    }

    [Fact]
    public void Cells_cannot_be_summed_beside_their_own_sums() =>
        Refuses(ErrorId.DuplicateArea, "twice", () =>
            Aggregator.Run([.. Cells.Rows, .. Sum("region").Rows], new(null, "w"), Few, new RunContext())
        );

    [Fact]
    public void A_cell_is_ranked_and_compared_among_its_like()
    {
        SetCell[] rows = [.. Cells.Rows];
        Assert.Equal(CellsInPlace, AreaRanker.Run(rows, false, Few, new RunContext()).Count(rank => rank!.Rank == 1));
        Close(
            rows.Select(row => row.Estimate - Cells.Estimate[row.Cell % CellsInPlace]),
            AreaComparer.Run(rows, new(Reference: "P0"), Few, new RunContext()).Select(one => one.Difference),
            1e-12
        );
    }

    [Theory, InlineData("region", "region,age,sex"), InlineData("place", "place")]
    public void A_row_is_compared_with_its_own_group(string group, string sameSum)
    {
        SetCell[] rows = [.. Cells.Rows];
        Comparison[] found = AreaComparer.Run(rows, new(Weight: "w", Group: group), Few, new RunContext());
        EstimateSet sums = Sum(sameSum.Split(','));
        SetCell SumOf(SetCell row) => sums.Rows.Single(sum => sum.Leaves.Contains(row));
        Close(rows.Select(row => row.Estimate - SumOf(row).Estimate), found.Select(one => one.Difference), 1e-12);
        Assert.Equal(rows.Select(row => SumOf(row).Area), found.Select(one => one.Against));
    }

    [Fact]
    public void A_benchmark_takes_the_cells_of_one_fit_together()
    {
        var context = new RunContext();
        Assert.Equal(22, Sum(null, Benchmarker.Apply(Cells, new("w", null, new(22)), context)).Estimate[0], 1e-10);
        Assert.Empty(context.Warnings());
    }

    [Fact]
    public void A_weighted_total_of_rates_is_a_count_in_any_unit()
    {
        var counts = new FamilyDraw(Family.Poisson, Effects.Cells, Cases: 10) { Side = 4 };
        Table table = counts.Draw(new Draws(1)).Table;
        double[] Figures(double per)
        {
            EstimateSet fit = counts.Fit(table, options: counts.Options with { Per = per });
            var target = new BenchmarkOptions("w", null, new(20) { StandardErrors = new(2) })
            {
                Statistic = AggregateStatistic.Total,
            };
            SetCell[] moved = [.. Benchmarker.Apply(fit, target, new RunContext()).Rows];
            SetCell[] byArea = Aggregator.Run(moved, new("Area", "w"), Few, new RunContext());
            EstimateSet total = Aggregator.Run(byArea, new(null, "w", target.Statistic), Few, new RunContext())[0].Set;
            return [total.Estimate[0], total.Mse[0], total.Bound(0, 1)];
        }
        Assert.Equal(20, Figures(per: 1_000)[0], 1e-9);
        Close(Figures(per: 1), Figures(per: 1_000), 1e-4);
    }

    private static EstimateSet Sum(KeyColumns? group, EstimateSet? set = null) =>
        Aggregator.Run([.. (set ?? Cells).Rows], new(group, "w"), Few, new RunContext())[0].Set;

    private static Table Draw()
    {
        var draws = new Draws(1);
        int[] rows = [.. Enumerable.Range(0, 20 * CellsInPlace)];
        return TableOf(
                ("x", draws.Uniforms(rows.Length)),
                ("y", [.. rows.Select(_ => 20 + draws.Normal(3))]),
                ("y_var", draws.Uniforms(rows.Length, 0.5, 2)),
                ("w", draws.Uniforms(rows.Length, 1, 3)),
                ("age", [.. rows.Select(row => (double)(row / 2 % 2))]),
                ("sex", [.. rows.Select(row => (double)(row % 2))]),
                ("region", [.. rows.Select(row => (double)(row / CellsInPlace % 2))])
            )
            .With(Column.Of("place", rows.Select(row => $"P{row / CellsInPlace}")));
    }
}
