using SaeTools.Engine.Files;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>Small designs whose results can be worked out by hand, and designs that must be refused.</summary>
public class DesignTests
{
    private static readonly SurveyDesign Clustered = new(Weight: "w", Cluster: "c");
    private static readonly SurveyDesign Finite = new(Weight: "w", Stratum: "h") { Fpc = "N" };

    private readonly RunContext _context = new();

    [Fact]
    public void A_stratum_taken_whole_adds_no_variance_even_with_one_huge_record()
    {
        const string Records = "Area,h,N,w,y\nA,1,1,1,1e12\nA,2,10,5,1\nA,2,10,5,3\nB,3,1,1,7";
        Table totals = Estimate(Records, Finite, new(Statistic.Total));
        Close([(1 - 0.2) * 2 * (25 + 25), 0], totals.Numbers("y_var"), 1e-12);
        Assert.Empty(_context.Warnings());
    }

    [Theory]
    [InlineData("A,1,9,2,1\nA,1,8,2,3", "row 2 (area 'A'): '8' differs from the 9")]
    [InlineData("A,1,2,2,1\nA,1,2,2,3\nA,1,2,2,3", "stratum '1' a population of 2, smaller than its sample of 3")]
    [InlineData("A,1,9,2,1\nA,2,0.5,2,3", "the sampling fraction for every stratum")]
    [InlineData("A,1,9,2,1\nA,1,,2,3", "row 2")]
    public void A_population_that_cannot_be_right_is_refused(string rows, string naming) =>
        Refuses(ErrorId.InvalidNumber, naming, () => Estimate("Area,h,N,w,y\n" + rows, Finite));

    [Fact]
    public void A_lone_cluster_taken_with_certainty_adds_nothing()
    {
        var design = new SurveyDesign(null, "w", "h", "c") { LonelyCluster = LonelyCluster.Certainty };
        Table totals = Estimate("Area,h,c,w,y\nA,1,1,2,50\nA,2,1,2,1\nA,2,2,2,4", design, new(Statistic.Total));
        Close([2 * (9 + 9)], totals.Numbers("y_var"), 1e-12);
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void Records_outside_a_subpopulation_stay_in_the_design_and_need_no_weight()
    {
        const string Records = "Area,c,s,w,y\nA,1,true,5,2\nA,2,true,5,2\nA,3,false,,\nB,4,,5,9";
        Table totals = Estimate(Records, Clustered with { Subpopulation = "s" }, new(Statistic.Total));
        Close([4.0 / 3 * 100, double.NaN], totals.Numbers("y_var"), 1e-12);
        Assert.Equal([2, 0], totals.Cells("y_n"));
        Assert.Contains("1 record without 's'", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData("2", ErrorId.InvalidNumber, "row 1"), InlineData("0", ErrorId.TooFewAreas, "is empty")]
    public void A_subpopulation_is_made_of_1s(string flag, ErrorId id, string naming) =>
        Refuses(id, naming, () => Estimate($"Area,c,s,w,y\nA,1,{flag},5,2", Clustered with { Subpopulation = "s" }));

    [Fact]
    public void A_negative_weight_is_used_with_a_warning()
    {
        Table means = Estimate("Area,c,w,y\nA,1,10,1\nA,2,10,2\nA,3,-4,5\nB,4,-1,3", Clustered);
        Close([10 / 16.0, double.NaN], means.Numbers("y"), 1e-12);
        string warnings = _context.Warnings();
        Assert.Contains("negative weight in 2 of its records, first in row 3", warnings, StringComparison.Ordinal);
        Assert.Contains("less than 0 ('B')", warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void A_total_from_weights_that_average_1_is_pointed_out()
    {
        Estimate("Area,c,w,y\nA,1,0.6,1\nA,2,1.5,2", Clustered, new(Statistic.Total));
        Assert.Contains("average about 1", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData("NA,1,1", "'Area'"), InlineData("A,NA,1", "'h'"), InlineData("A,1,NA", "'c'")]
    public void The_label_NA_is_pointed_out(string labels, string column)
    {
        var estimator = new DirectEstimator(["y"], new(null, "w", "h", "c"));
        Column[] columns =
        [
            .. "Area,h,c,w,y".Split(',').Zip($"{labels},2,1".Split(','), (name, cell) => Column.Of(name, [cell])),
        ];
        estimator.Add(new Table(columns, 1), _context);
        estimator.Finish(_context);
        Assert.Contains($"{column} has the label 'NA'", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_ratio_needs_both_its_parts_and_a_denominator_that_is_not_0()
    {
        const string Records = "Area,c,w,x,y\nA,1,2,0,3\nA,2,2,4,5\nA,3,2,,9\nB,4,2,0,1";
        Close([2, double.NaN], Estimate(Records, Clustered, new(Denominator: "x")).Numbers("y"), 1e-12);
        Assert.Contains("the total of 'x' is 0 ('B')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory, InlineData(0.3, 3), InlineData(0.31, 4), InlineData(0.5, 5), InlineData(0.999, 10)]
    public void A_quantile_is_the_smallest_value_that_reaches_its_share(double share, double expected)
    {
        string records = "Area,c,w,y\n" + string.Join('\n', Enumerable.Range(1, 10).Select(y => $"A,{y},0.1,{11 - y}"));
        Assert.Equal([expected], Estimate(records, Clustered, new(Quantile: share)).Numbers("y"));
    }

    [Fact]
    public void The_median_of_few_records_has_a_variance_and_that_of_equal_ones_a_warning()
    {
        // The share's interval is cut to [0, 1], where the values span 8. Its variance is (2/3)(1/3)/2.
        Table medians = Estimate("Area,y\nA,1\nA,2\nA,9\nB,4\nB,4\nB,4", new(), new(Statistic.Median));
        Close([64 / 9.0, 0], medians.Numbers("y_var"), 1e-12);
        Assert.Contains("among equal values, or is the largest ('B')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_jackknife_gives_no_variance_to_an_area_in_one_cluster()
    {
        const string Records = "Area,w,w1,w2,w3\nA,2,0,3,3\nA,2,0,3,3\nB,2,3,0,3\nB,2,3,3,0";
        var estimator = new DirectEstimator(["y"], Replicated("w*"));
        estimator.Add(Read(Records).With(new Column("y", [1, 2, 4, 8])), _context);
        Close([double.NaN, 2.0 / 3 * (4 + 4)], estimator.Finish(_context).Numbers("y_var"), 1e-12);
        Assert.Contains("single cluster ('A')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Replicate_factors_in_place_of_weights_are_pointed_out()
    {
        Estimate("Area,w,r1,r2,y\nA,50,0,2,1\nA,50,2,0,3", Replicated("r?"));
        Assert.Contains("far from that of 'w' ('r1', 'r2')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("SDR", ReplicateMethod.BRR, "vary 0.25 times as much as those of -ReplicateMethod BRR")]
    [InlineData("BRR", ReplicateMethod.SDR, "vary 4 times")]
    [InlineData("JK1", ReplicateMethod.Bootstrap, "unless most of the population was sampled")]
    public void Replicates_of_another_method_are_pointed_out(string made, ReplicateMethod given, string naming)
    {
        var design = new SurveyDesign("region", "w") { Replicates = SurveyOracle.Replicates($"{made}.*", given) };
        var estimator = new DirectEstimator(["income"], design);
        estimator.Add(SurveyOracle.Records, _context);
        estimator.Finish(_context);
        Assert.Contains(naming, _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_wildcard_that_misses_some_replicates_is_pointed_out()
    {
        Estimate("Area,w,r8,r9,r10,x1,y\nA,2,0,3,3,1,1\nA,2,3,0,3,1,3", Replicated("r?"));
        Assert.Contains("1 column named like the replicates ('r10')", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("rep*", ErrorId.ColumnNotFound, "'rep*' matches no column")]
    [InlineData("r1", ErrorId.InvalidArgument, "only 'r1'")]
    [InlineData("w", ErrorId.InvalidArgument, "takes in 'w'")]
    [InlineData("?", ErrorId.InvalidArgument, "takes in 'y'")]
    [InlineData("r*", ErrorId.InvalidNumber, "Column 'r2', row 2")]
    public void Doubtful_replicate_columns_are_refused(string pattern, ErrorId id, string naming) =>
        Refuses(id, naming, () => Estimate("Area,w,r1,r2,y\nA,2,0,4,1\nA,2,4,,3", Replicated(pattern)));

    [Fact]
    public void A_key_of_two_columns_has_one_width_in_all_batches()
    {
        var estimator = new DirectEstimator(["y"], new(new KeyColumns(["state", "county"])));
        foreach (string rows in (string[])["1,11,2\n1,1,4", "11,1,6\n1,1,8\n1,101,3"])
            estimator.Add(RecordSource.Of(Read("Area,state,county,y\n" + Numbered(rows))), _context);
        Table means = estimator.Finish(_context);
        Assert.Equal(["01011", "01001", "11001", "01101"], means.Cells("Area"));
        Close([2, 6, 6, 3], means.Numbers("y"), 1e-12);
    }

    private static string Numbered(string rows) =>
        string.Join('\n', rows.Split('\n').Select((row, i) => $"R{i},{row}"));

    private static SurveyDesign Replicated(string pattern) =>
        new(Weight: "w") { Replicates = SurveyOracle.Replicates(pattern, ReplicateMethod.JK1) };

    private Table Estimate(string records, SurveyDesign design, Estimand? estimand = null)
    {
        var estimator = new DirectEstimator(["y"], design, estimand);
        estimator.Add(Read(records), _context);
        return estimator.Finish(_context);
    }
}
