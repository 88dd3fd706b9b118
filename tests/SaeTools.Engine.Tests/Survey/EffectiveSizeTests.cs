using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

public class EffectiveSizeTests
{
    private const int ClusterSize = 6;

    private readonly RunContext _context = new();

    [Fact]
    public void Without_clusters_it_is_Kishs_size_and_records_of_weight_0_do_not_count()
    {
        Table result = Estimate(Read("Area,w,y\nA,2,0\nA,6,0\nA,0,1\nB,5,1\nC,0,1"), new(Weight: "w"));
        Close([64 / 40.0, 1, double.NaN], result.Numbers("y_neff"), 1e-12);
    }

    [Fact]
    public void A_finite_population_raises_it()
    {
        Table records = Read("Area,N,w,y\nA,5,1.25,0\nA,5,1.25,1\nA,5,1.25,1\nA,5,1.25,0");
        Close([4 / (1 - 0.8)], Estimate(records, new(Weight: "w") { Fpc = "N" }).Numbers("y_neff"), 1e-12);
    }

    /// <summary>
    /// With two clusters an area's design variance is half the truth, which the pooled effect must undo.
    /// </summary>
    [Theory, InlineData(2, false), InlineData(6, false), InlineData(2, true)]
    public void The_pooled_effect_is_that_of_the_correlation_within_clusters(int clusters, bool byReplicates)
    {
        const double Correlation = 0.2;
        const int Areas = 1_500;
        var draws = new Draws(clusters);
        int[] clusterOf = [.. Enumerable.Range(0, Areas * clusters * ClusterSize).Select(row => row / ClusterSize)];
        double[] shared = [.. Enumerable.Range(0, Areas * clusters).Select(_ => draws.Normal(Correlation))];
        Column Replicate(int r)
        {
            double[] weights = [.. shared.Select(_ => draws.Chance(0.5) ? 17.0 : 3)];
            return new Column($"r{r}", [.. clusterOf.Select(cluster => weights[cluster])]);
        }
        Column[] columns =
        [
            Column.Of("Area", clusterOf.Select(cluster => $"A{cluster / clusters}")),
            new("c", [.. clusterOf.Select(cluster => (double)cluster)]),
            new("w", [.. clusterOf.Select(_ => 10.0)]),
            new("y", [.. clusterOf.Select(cluster => shared[cluster] + draws.Normal(1 - Correlation))]),
            .. Enumerable.Range(0, byReplicates ? 16 : 0).Select(Replicate),
        ];
        SurveyDesign design = byReplicates
            ? new(Weight: "w") { Replicates = SurveyOracle.Replicates("r*", ReplicateMethod.Fay) }
            : new(Weight: "w", Cluster: "c");

        double[] sizes = Estimate(new Table(columns, clusterOf.Length), design).Numbers("y_neff");
        double expected = clusters * ClusterSize / (1 + (ClusterSize - 1) * Correlation);
        Assert.All(sizes, size => Assert.InRange(size / expected, 0.93, 1.07));
    }

    [Fact]
    public void Every_sampled_district_has_one_whatever_its_share_or_its_clusters()
    {
        Table records = Load("survey.csv");
        Table result = Estimate(
            records.With(records.Require("poor").Renamed("y")),
            new("district", "w", "region", "cluster")
        );
        Assert.Contains(0, result.Numbers("y"));
        Assert.Contains(double.NaN, result.Numbers("y_var"));
        Assert.All(result.Numbers("y_neff").Zip(result.Numbers("y_n")), pair =>
            Assert.InRange(pair.First, 1, pair.Second + 1e-9)
        );
    }

    [Fact]
    public void Where_no_area_has_two_clusters_a_warning_says_that_it_may_be_too_large()
    {
        Table result = Estimate(Read("Area,c,w,y\nA,1,2,0\nA,1,2,1\nB,2,2,1"), new(Weight: "w", Cluster: "c"));
        Close([2, 1], result.Numbers("y_neff"), 1e-12);
        Assert.Contains("y_neff allows for the weights alone", _context.Warnings(), StringComparison.Ordinal);
    }

    private Table Estimate(Table records, SurveyDesign design)
    {
        var estimator = new DirectEstimator(["y"], design);
        estimator.Add(records, _context);
        return estimator.Finish(_context);
    }
}
