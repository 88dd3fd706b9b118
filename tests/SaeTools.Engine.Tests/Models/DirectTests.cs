using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

public class DirectTests
{
    private const double None = double.NaN;

    private readonly RunContext _context = new();

    [Fact]
    public void Weights_alone_give_means_totals_and_covariances()
    {
        const string Records = "Area,w,y,z\nA,2,1,5\nA,3,6,0\nB,4,7,1";
        Table means = Estimate(Records, new(Weight: "w"), Statistic.Mean, "y", "z"),
            totals = Estimate(Records, new(Weight: "w"), Statistic.Total, "y");
        Assert.Equal(
            [
                "Area",
                "y",
                "y_var",
                "y_cv",
                "y_n",
                "z",
                "z_var",
                "z_cv",
                "z_n",
                "y_z_cov",
                "y_deff",
                "y_neff",
                "z_deff",
                "z_neff",
            ],
            means.Columns.Select(column => column.Name)
        );
        Close([4, 7], means.Numbers("y"), 1e-12);
        Close([(2 * 9 + 6 * 4) / 25.0, None], means.Numbers("y_var"), 1e-12);
        Close([(2 * -9 + 6 * -4) / 25.0, None], means.Numbers("y_z_cov"), 1e-12);
        Close([20, 28], totals.Numbers("y"), 1e-12);
        Close([2 + 6 * 36, None], totals.Numbers("y_var"), 1e-12);
        Assert.Contains("single record ('B')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData(Statistic.Mean), InlineData(Statistic.Total)]
    public void A_design_with_reused_cluster_numbers_and_a_lonely_stratum_agrees_with_the_plain_formula(
        Statistic statistic
    ) => ForAll(30, draws =>
        {
            var units = Enumerable
                .Range(0, 150)
                .Select(i =>
                    (
                        Area: $"A{i % 3}",
                        H: i < 4 ? 9 : draws.Below(3),
                        C: i < 4 ? 1 : draws.Below(5),
                        W: Math.Round(draws.Uniform(0.5, 9), 2),
                        Y: 1e6 + draws.Below(40)
                    )
                )
                .ToArray();
            var context = new RunContext();
            var estimator = new DirectEstimator(["y"], new(null, "w", "h", "c"), new(statistic));
            foreach (var batch in units.Chunk(32))
                estimator.Add(
                    new Table(
                        [
                            Column.Of("Area", batch.Select(u => u.Area)),
                            Column.Of("h", batch.Select(u => (object)u.H)),
                            Column.Of("c", batch.Select(u => (object)u.C)),
                            new("w", [.. batch.Select(u => u.W)]),
                            new("y", [.. batch.Select(u => u.Y)]),
                        ],
                        batch.Length
                    ),
                    context
                );

            Close(
                units
                    .GroupBy(u => u.Area)
                    .Select(area =>
                    {
                        double weight = area.Sum(u => u.W),
                            mean = area.Sum(u => u.W * u.Y) / weight;
                        double[][] totals =
                        [
                            .. units
                                .GroupBy(u => u.H)
                                .Select(stratum =>
                                    stratum
                                        .GroupBy(u => u.C)
                                        .Select(cluster =>
                                            cluster
                                                .Where(u => u.Area == area.Key)
                                                .Sum(u =>
                                                    statistic == Statistic.Mean
                                                        ? u.W * (u.Y - mean) / weight
                                                        : u.W * u.Y
                                                )
                                        )
                                        .ToArray()
                                ),
                        ];
                        double grand = totals.SelectMany(z => z).Average();
                        return totals.Sum(z =>
                            z.Length == 1
                                ? Math.Pow(z[0] - grand, 2)
                                : z.Sum(value => Math.Pow(value - z.Average(), 2)) * z.Length / (z.Length - 1)
                        );
                    }),
                estimator.Finish(context).Numbers("y_var"),
                1e-8
            );
            Assert.Contains("single cluster: 1 ('9')", context.Warnings(), StringComparison.Ordinal);
        });

    [Fact]
    public void One_cluster_gives_no_variance_and_a_cluster_without_values_still_counts()
    {
        Table result = Estimate(
            "Area,c,w,y\nA,1,1,2\nA,2,1,6\nB,3,1,5\nB,3,1,9\nA,4,1,",
            new(Weight: "w", Cluster: "c"),
            Statistic.Mean,
            "y"
        );
        Close([4.0 / 3 * 2, None], result.Numbers("y_var"), 1e-12);
        Assert.Equal([2, 2], result.Cells("y_n"));
    }

    [Fact]
    public void Shares_of_0_and_1_have_no_spread_and_weights_that_sum_to_0_give_nothing()
    {
        Table result = Estimate(
            "Area,w,y\nA,3.3,true\nA,7.1,TRUE\nB,2,false\nB,5,false\nC,0,true\nC,0,false",
            new(Weight: "w"),
            Statistic.Mean,
            "y"
        );
        Assert.Equal([1.0, 0.0, null], result.Cells("y"));
        Assert.Equal([0.0, 0.0, null], result.Cells("y_var"));
        Assert.Equal([0.0, null, null], result.Cells("y_cv"));
        Assert.Contains("sum to 0 ('C')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData("1,0,0,0,0"), InlineData("0.2,0.1,0.3"), InlineData("1000000.7,1000000.1,999999.3")]
    public void Clusters_with_equal_means_give_a_variance_of_exactly_0(string values)
    {
        string[] clusters = ["1,120.5", "2,2.3", "3,77.7"];
        IEnumerable<string> records = clusters.SelectMany(cluster => values.Split(',').Select(y => $"A,{cluster},{y}"));
        string text = "Area,c,w,y\n" + string.Join('\n', records);
        Assert.Equal([0.0], Estimate(text, new(Weight: "w", Cluster: "c"), Statistic.Mean, "y").Cells("y_var"));
    }

    [Fact]
    public void Without_weights_the_variance_is_that_of_a_simple_random_sample() =>
        Close(
            [7.0 / 3, 1],
            Estimate("Area,y\nA,1\nA,2\nA,6\nB,1\nB,3", new(), Statistic.Mean, "y").Numbers("y_var"),
            1e-12
        );

    [Fact]
    public void Normalised_weights_give_no_variance_and_name_the_remedy()
    {
        Assert.Equal(
            [null, null],
            Estimate("Area,w,y\nA,0.5,1\nA,0.5,2\nB,1.5,3\nB,1.5,5", new(Weight: "w"), Statistic.Mean, "y")
                .Cells("y_var")
        );
        Assert.Contains("-Cluster", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData("heavy"), InlineData("")]
    public void A_bad_weight_names_its_record(string weight) =>
        Refuses(ErrorId.InvalidNumber, "row 2 (area 'B')", () =>
            Estimate($"Area,w,y\nA,2,1\nB,{weight},2\nB,3,2", new(Weight: "w"), Statistic.Mean, "y")
        );

    private Table Estimate(string records, SurveyDesign design, Statistic statistic, params string[] values)
    {
        var estimator = new DirectEstimator(values, design, new(statistic));
        estimator.Add(Read(records), _context);
        return estimator.Finish(_context);
    }
}
