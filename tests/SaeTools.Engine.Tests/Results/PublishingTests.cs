namespace SaeTools.Engine.Tests;

public class PublishingTests
{
    private static readonly Table Districts = Load("districts.csv");

    [Theory]
    [InlineData(TransformKind.Log, 3, 0.5)]
    [InlineData(TransformKind.Logit, -2, 0.04)]
    [InlineData(TransformKind.Logit, 1, 9)]
    [InlineData(TransformKind.Arcsin, 0.6, 0.002)]
    [InlineData(TransformKind.Arcsin, 0.05, 0.01)]
    [InlineData(TransformKind.Arcsin, 1.5, 0.3)]
    public void Going_back_gives_the_moments_of_a_brute_force_integral(
        TransformKind kind,
        double centre,
        double variance
    )
    {
        Transform transform = Transform.Of(kind);
        double Expectation(Func<double, double> f)
        {
            // Over ten standard deviations each way.
            const double Step = 1e-4;
            const int Steps = 100_000;
            double sum = 0;
            for (int i = -Steps; i <= Steps; i++)
            {
                double t = i * Step;
                double density = Math.Exp(-t * t / 2) / Math.Sqrt(2 * Math.PI);
                sum += Step * density * f(transform.Inverse(centre + Math.Sqrt(variance) * t));
            }
            return sum;
        }
        double mean = Expectation(y => y);
        double spread = Expectation(y => (y - mean) * (y - mean));
        Assert.Equal(1, transform.Moments(centre, variance).Mean / mean, 1e-7);
        Assert.Equal(1, transform.Moments(centre, variance).Variance / spread, 1e-7);
    }

    [Theory, InlineData(TransformKind.Arcsin), InlineData(TransformKind.Logit)]
    public void A_rate_and_its_interval_never_leave_0_to_1(TransformKind kind) => ForAll(25, draws =>
        {
            Problem p = Problem.Draw(draws, 40, (x, _) => 12 * x - 7);
            double[] rates = p.Y.Map(z => 1 / (1 + Math.Exp(-z)));
            Problem shares = p with { Y = rates, V = rates.Map(rate => rate * (1 - rate) / 10) };
            EstimateSet fit = Fit(shares.Table, "y ~ x", new() { Transform = kind });
            foreach (EstimateSet set in (EstimateSet[])[fit, Bootstrapped(fit, 30, 0)])
            {
                Assert.All(set.Estimate, estimate => Assert.InRange(estimate, 0, 1));
                Assert.All(set.Cells, d => Assert.InRange(set.Bound(d, -1), 0, 1));
                Assert.All(set.Cells, d => Assert.InRange(set.Bound(d, 1), 0, 1));
            }
        });

    [Fact]
    public void A_percentage_is_not_a_share() =>
        Refuses(ErrorId.InvalidNumber, "by 100", () =>
            Fit(Districts, "income ~ 1", new() { Transform = TransformKind.Logit })
        );

    [Fact]
    public void Smoothing_recovers_a_power_law_and_fills_its_gaps()
    {
        Table table = TableOf(("v", [8, 4, 0, double.NaN, 0.5, double.NaN]), ("n", [1, 2, 4, 8, 16, 0]));
        Table smoothed = VarianceSmoother.Smooth(table, Formula.Parse("v ~ log(n)"), null, new RunContext());
        Close([8, 4, 2, 1, 0.5, double.NaN], smoothed.Numbers("v_smooth"), 1e-12);
    }

    [Fact]
    public void The_shipped_samples_are_the_generators()
    {
        System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        Assert.All(SampleFiles.All(), file => Assert.Equal(file.Text, File.ReadAllText(DataPath(file.Name))));
    }
}
