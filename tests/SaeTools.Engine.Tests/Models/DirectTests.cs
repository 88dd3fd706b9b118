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
        Table means = Estimate(Records, new(Weight: "w"), Statistic.Mean, "y", "z");
        Table totals = Estimate(Records, new(Weight: "w"), Statistic.Total, "y");
        Assert.Equal(
            "Area y y_var y_cv y_n z z_var z_cv z_n y_z_cov y_deff y_neff z_deff z_neff".Split(' '),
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
    public void Reused_cluster_numbers_and_a_lonely_stratum_agree_with_the_plain_formula(Statistic statistic) =>
        ForAll(30, draws =>
        {
            Unit[] units = [.. Enumerable.Range(0, 150).Select(index => Unit.Draw(index, draws))];
            var context = new RunContext();
            var estimator = new DirectEstimator(["y"], new(null, "w", "h", "c"), new(statistic));
            foreach (Unit[] batch in units.Chunk(32))
                estimator.Add(TableOfUnits(batch), context);

            IEnumerable<string> areas = units.Select(unit => unit.Area).Distinct();
            double[] expected = [.. areas.Select(area => PlainVariance(units, area, statistic))];
            Close(expected, estimator.Finish(context).Numbers("y_var"), 1e-8);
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

    private static Table TableOfUnits(Unit[] units) =>
        new(
            [
                Column.Of("Area", units.Select(unit => unit.Area)),
                Column.Of("h", units.Select(unit => (object)unit.Stratum)),
                Column.Of("c", units.Select(unit => (object)unit.Cluster)),
                new("w", [.. units.Select(unit => unit.Weight)]),
                new("y", [.. units.Select(unit => unit.Y)]),
            ],
            units.Length
        );

    /// <summary>Σ n/(n − 1)·Σ(z − z̄)² over strata, for the clusters' totals z of the linearised variable.</summary>
    private static double PlainVariance(Unit[] units, string area, Statistic statistic)
    {
        Unit[] own = [.. units.Where(unit => unit.Area == area)];
        double weight = own.Sum(unit => unit.Weight);
        double mean = own.Sum(unit => unit.Weight * unit.Y) / weight;
        double Linearised(Unit unit) => statistic == Statistic.Mean ? (unit.Y - mean) / weight : unit.Y;
        double Total(IEnumerable<Unit> cluster) =>
            cluster.Where(unit => unit.Area == area).Sum(unit => unit.Weight * Linearised(unit));
        double[] Totals(IEnumerable<Unit> stratum) => [.. stratum.GroupBy(unit => unit.Cluster).Select(Total)];

        double[][] strata = [.. units.GroupBy(unit => unit.Stratum).Select(Totals)];
        double grandMean = strata.SelectMany(totals => totals).Average();
        double OfStratum(double[] totals)
        {
            if (totals.Length == 1)
                return Math.Pow(totals[0] - grandMean, 2);
            double squares = totals.Sum(total => Math.Pow(total - totals.Average(), 2));
            return squares * totals.Length / (totals.Length - 1);
        }
        return strata.Sum(OfStratum);
    }

    private Table Estimate(string records, SurveyDesign design, Statistic statistic, params string[] values)
    {
        var estimator = new DirectEstimator(values, design, new(statistic));
        estimator.Add(Read(records), _context);
        return estimator.Finish(_context);
    }

    private sealed record Unit(string Area, int Stratum, int Cluster, double Weight, double Y)
    {
        /// <summary>The first four records are the only cluster of stratum 9.</summary>
        public static Unit Draw(int index, Draws draws)
        {
            bool isLonely = index < 4;
            int stratum = isLonely ? 9 : draws.Below(3);
            int cluster = isLonely ? 1 : draws.Below(5);
            double weight = Math.Round(draws.Uniform(0.5, 9), 2);
            return new Unit($"A{index % 3}", stratum, cluster, weight, 1e6 + draws.Below(40));
        }
    }
}
