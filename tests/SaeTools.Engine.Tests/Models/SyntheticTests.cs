using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

public class SyntheticTests
{
    private static readonly Table Survey = Load("survey.csv");
    private static readonly Table Census = Load("census.csv");
    private static readonly SyntheticOptions Options = new(new("district", "w"), "households");

    [Fact]
    public void Areas_on_one_side_only_keep_their_rows()
    {
        var context = new RunContext();
        EstimateSet set = SyntheticEstimator.Estimate(
            Read("Area,w,x,y\nA,2,1,3\nA,2,2,5\nB,3,4,9\nC,2,5,11"),
            Read("Area,x\nD,10\nB,3\nA,0"),
            Formula.Parse("y ~ x"),
            new(new(Weight: "w")),
            new(),
            context
        );
        Assert.Equal(["D", "B", "A", "C"], set.Input.Areas);
        Close([21, 7, 1, double.NaN], set.Estimate, 1e-12);
        Close([double.NaN, 9, 4, 11], set.Direct, 1e-12);
        Assert.Contains("-Population ('C')", context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void No_covariates_give_the_overall_mean_and_the_ratio_adjustment_restores_it()
    {
        double[] w = Survey.Numbers("w");
        double[] sizes = Census.Numbers("households");
        double overall = w.Zip(Survey.Numbers("income"), (a, b) => a * b).Sum() / w.Sum();
        Close(sizes.Map(_ => overall), Synthetic("income ~ 1").Estimate, 1e-12);

        EstimateSet adjusted = Synthetic("income ~ education + region", Options with { RatioAdjust = true });
        double total = adjusted.Estimate.Zip(sizes, (estimate, size) => estimate * size).Sum();
        Assert.Equal(overall, total / sizes.Sum(), 1e-7);
    }

    [Fact]
    public void The_mse_is_averaged_or_else_unknown_where_negative()
    {
        EstimateSet set = Synthetic("income ~ education");
        double[] own =
        [
            .. set.Cells.Select(d => Math.Pow(set.Synthetic[d] - set.Direct[d], 2) - set.DirectVariance[d]),
        ];
        Close(own.Map(_ => own.Where(double.IsFinite).Average()), set.Mse, 1e-12);
        Close(
            own.Map(value => value > 0 ? value : double.NaN),
            Synthetic("income ~ education", Options with { MseMethod = SyntheticMseMethod.PerArea }).Mse,
            1e-12
        );
    }

    [Fact]
    public void A_term_whose_mean_is_not_known_is_refused() =>
        Refuses(ErrorId.InvalidFormula, "education:age65", () => Synthetic("income ~ education * age65"));

    [
        Theory,
        InlineData(CompositeMethod.SampleSizeDependent),
        InlineData(CompositeMethod.Optimal),
        InlineData(CompositeMethod.CommonWeight),
        InlineData(CompositeMethod.JamesStein)
    ]
    public void A_composite_has_the_weight_of_its_rule(CompositeMethod method)
    {
        const double Delta = 2;
        EstimateSet set = Synthetic("income ~ education");
        EstimateSet composite = CompositeEstimator.Estimate(set, method, Delta, TransformKind.None, new RunContext());
        int[] sampled = [.. set.Cells.Where(d => set.DirectVariance[d] > 0)];
        double[] v = set.DirectVariance;
        double[] gap = [.. set.Direct.Zip(set.Synthetic, (direct, synthetic) => direct - synthetic)];
        double[] w = Survey.Numbers("w");
        object?[] areas = Survey.Cells("district");
        double WeightSum(int d) => w.Where((_, row) => set.Area(d).Equals(areas[row])).Sum();
        double Rule(int d) =>
            method switch
            {
                CompositeMethod.SampleSizeDependent => WeightSum(d) / (Delta * Census.Numbers("households")[d]),
                CompositeMethod.Optimal => 1 - v[d] / (gap[d] * gap[d]),
                CompositeMethod.CommonWeight => 1 - sampled.Sum(e => v[e]) / sampled.Sum(e => gap[e] * gap[e]),
                _ => 1 - (sampled.Length - 2) / sampled.Sum(e => gap[e] * gap[e] / v[e]),
            };
        double[] weights = [.. sampled.Select(d => Math.Clamp(Rule(d), 0, 1))];
        Close(
            sampled.Zip(weights, (d, phi) => set.Synthetic[d] + phi * gap[d]),
            sampled.Select(d => composite.Estimate[d]),
            1e-10
        );
        if (method != CompositeMethod.JamesStein)
            Close(
                sampled.Zip(weights, (d, phi) => phi * phi * v[d] + (1 - phi) * (1 - phi) * set.Mse[d]),
                sampled.Select(d => composite.Mse[d]),
                1e-10
            );
        Assert.All(set.Cells.Where(d => double.IsNaN(set.Direct[d])), d =>
            Assert.Equal(set.Estimate[d], composite.Estimate[d])
        );
    }

    [Fact]
    public void The_james_stein_mse_matches_the_error_that_it_makes()
    {
        EstimateSet set = Synthetic("income ~ 1");
        var design = new Draws(1);
        double[] truth = set.Synthetic.Map(centre => centre + design.Normal(2));
        Outcome Run(Draws draws, int run)
        {
            double[] direct = truth.Map(value => value + draws.Normal());
            EstimateSet drawn = set with { Direct = direct, DirectVariance = truth.Map(_ => 1) };
            return Outcome.Of(JamesStein(drawn, TransformKind.None), truth);
        }
        Outcome[] runs = Repeat(400, 2, Run);
        Assert.InRange(runs.Average(run => run.Mse.Average()) / Outcome.TrueMse(runs, set.Cells), 0.97, 1.03);
    }

    [Theory, InlineData("poor", TransformKind.Arcsin, 1), InlineData("income", TransformKind.Log, 1e6)]
    public void James_stein_on_another_scale_stays_in_range(string value, TransformKind kind, double most)
    {
        EstimateSet set = JamesStein(Synthetic($"{value} ~ education + unemployed"), kind);
        foreach (int d in set.Cells.Where(d => set.Mse[d] > 0))
        {
            Assert.InRange(set.Bound(d, -1), 0, double.BitDecrement(set.Estimate[d]));
            Assert.InRange(set.Bound(d, 1), double.BitIncrement(set.Estimate[d]), most);
        }
        Assert.Contains(set.Cells, d => set.Mse[d] > 0 && set.Source[d] == EstimateSource.Composite);
    }

    private static EstimateSet JamesStein(EstimateSet synthetic, TransformKind kind) =>
        CompositeEstimator.Estimate(synthetic, CompositeMethod.JamesStein, 1, kind, new RunContext());

    private static EstimateSet Synthetic(string formula, SyntheticOptions? options = null) =>
        SyntheticEstimator.Estimate(
            Survey,
            Census,
            Formula.Parse(formula),
            options ?? Options,
            new(),
            new RunContext()
        );
}
