using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>Replicates whose scales are given. For a total, a jackknife equals the variance between clusters.</summary>
public class ReplicateScaleTests
{
    /// <summary>A stratum of two clusters and one of three. Each r drops a cluster; p1 and p2 are pairs.</summary>
    private const string Records = """
        Area,w,y,r1,r2,r3,r4,r5,p1,p2
        A,2,1,0,4,2,2,2,4,2
        A,2,4,4,0,2,2,2,0,2
        A,2,1,2,2,0,3,3,2,4
        A,2,2,2,2,3,0,3,2,0
        A,2,6,2,2,3,3,0,2,2
        """;

    private readonly RunContext _context = new();

    [Theory, InlineData(ReplicateMethod.JKn), InlineData(ReplicateMethod.Custom)]
    public void Each_replicate_has_its_own_scale(ReplicateMethod method)
    {
        const double FirstStratum = 2.0 / 1 * (9 + 9);
        const double SecondStratum = 3.0 / 2 * (16 + 4 + 36);
        Close([FirstStratum + SecondStratum], Variance("r*", method, [0.5, 0.5, 2 / 3.0, 2 / 3.0, 2 / 3.0]), 1e-12);
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void Paired_replicates_have_a_scale_of_1() => Close([36 + 4], Variance("p*", ReplicateMethod.JK2), 1e-12);

    [Fact]
    public void A_jackknife_by_stratum_that_is_given_as_JK1_is_pointed_out()
    {
        Variance("r*", ReplicateMethod.JK1);
        Assert.Contains("JKn with -ReplicateScale", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_series_of_replicates_are_pointed_out()
    {
        Variance("?[0-9]", ReplicateMethod.JK2);
        Assert.Contains("begin with 'r1', 'p1'", _context.Warnings(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(ReplicateMethod.JKn, null, "JKn needs -ReplicateScale")]
    [InlineData(ReplicateMethod.Custom, null, "Custom needs -ReplicateScale")]
    [InlineData(ReplicateMethod.BRR, new[] { 0.5 }, "-ReplicateScale applies")]
    [InlineData(ReplicateMethod.JKn, new[] { 0.5, 0.5 }, "2 numbers for 5 replicates")]
    [InlineData(ReplicateMethod.JKn, new[] { double.NaN }, "0 or more")]
    public void Scales_that_cannot_be_right_are_refused(ReplicateMethod method, double[]? scales, string naming) =>
        Refuses(ErrorId.InvalidArgument, naming, () => Variance("r*", method, scales));

    [Fact]
    public void A_median_is_no_other_quantile() =>
        Refuses(ErrorId.InvalidArgument, "differ", () =>
            new DirectEstimator(["y"], new(), new(Statistic.Median, Quantile: 0.2))
        );

    private double[] Variance(string pattern, ReplicateMethod method, double[]? scales = null)
    {
        static bool Matches(string pattern, string name) =>
            pattern[0] == '?' ? name.Length == 2 : name[0] == pattern[0];
        var design = new SurveyDesign(Weight: "w")
        {
            Replicates = ReplicateDesign.Of([pattern], method, null, Matches, scales),
        };
        var estimator = new DirectEstimator(["y"], design, new(Statistic.Total));
        estimator.Add(Read(Records), _context);
        return estimator.Finish(_context).Numbers("y_var");
    }
}
