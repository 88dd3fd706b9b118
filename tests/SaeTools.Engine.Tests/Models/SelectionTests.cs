using SaeTools.Engine.Selection;

namespace SaeTools.Engine.Tests;

public class SelectionTests
{
    private static readonly Problem Wave = Problem.Draw(new Draws(9), 150, (x, _) => 3 * Math.Sin(6 * x), 0.3);

    [Fact]
    public void A_search_drops_noise_and_finds_the_shape_whatever_the_threads()
    {
        ModelSelector one = Search(new() { Replicates = new(50, Threads: 1) });
        ModelSelector many = Search(new() { Replicates = new(50, Threads: 4) });
        Assert.Equal(["y ~ s(x)", "y ~ mono(x)", "y ~ x"], one.Scores.Select(score => $"{score.Formula}"));
        Assert.Equal(one.Scores.Select(score => score.XGaic), many.Scores.Select(score => score.XGaic));
        Assert.Equal(Fit(Wave.Table, "y ~ s(x)").Mse, one.FitWinner().Mse);
    }

    [Fact]
    public void An_included_covariate_stays() =>
        Assert.All(Search(new() { Include = ["z"], Criterion = Criterion.Bic }).Scores, score =>
            Assert.Contains("z", $"{score.Formula}", StringComparison.Ordinal)
        );

    [Fact]
    public void The_degrees_of_freedom_agree_with_a_plain_simulation()
    {
        Problem p = Problem.Draw(new Draws(10), 30, variance: 1);
        var ml = new ModelOptions { Method = Models.FitMethod.ML };
        EstimateSet fit = Fit(p.Table, "y ~ x + z", ml);
        void Check(double actual, double[] centre, double[] variance)
        {
            double[] sums = Repeat(6000, 11, (draws, _) =>
            {
                double[] e = variance.Map(v => draws.Normal(v));
                Problem drawn = p with { Y = [.. centre.Zip(e, (mean, error) => mean + error)] };
                double[] refit = Fit(drawn.Table, "y ~ x + z", ml).Estimate;
                return fit.Cells.Sum(d => (refit[d] - centre[d]) * e[d] / variance[d]);
            });
            Assert.Equal(sums.Average(), actual, 0.4);
        }
        CandidateScore score = ModelSelector
            .Compare(p.Table, [Formula.Parse("y ~ x + z")], new(), new() { Replicates = new(6000) }, new RunContext())
            .Scores[0];
        Check(score.XGdf, fit.Synthetic, p.V.Map(v => v + score.Variance));
        Check(score.CGdf, fit.Estimate, p.V);
    }

    [Fact]
    public void Candidates_are_scored_on_the_same_areas()
    {
        Table gaps = (Wave with { Z = [double.NaN, .. Wave.Z[1..]] }).Table;
        Table without = new Problem(Wave.Y[1..], Wave.V[1..], Wave.X[1..], Wave.Z[1..]).Table;
        Assert.Equal(
            Compare(without, "y ~ x")[0].Aic,
            Compare(gaps, "y ~ x", "y ~ z").Single(score => $"{score.Formula}" == "y ~ x").Aic,
            1e-8
        );
    }

    [Fact]
    public void A_candidate_that_cannot_be_fitted_stays_with_a_note_unless_none_can()
    {
        CandidateScore last = Compare(Wave.Table, "y ~ x + I(2 * x)", "y ~ x")[1];
        Assert.Null(last.Rank);
        Assert.Contains("I(2 * x)", last.Note, StringComparison.Ordinal);
        Refuses(ErrorId.CollinearCovariates, "None of", () => Compare(Wave.Table, "y ~ x + I(2 * x)"));
    }

    [Theory]
    [InlineData(0.05, "y ~ s(x)")]
    [InlineData(0.2, "y ~ x")]
    public void Within_the_monte_carlo_error_the_simpler_wins(double error, string winner)
    {
        CandidateScore Score(string formula, double value, double count) =>
            new(Formula.Parse(formula))
            {
                XGaic = value,
                ParameterCount = count,
                MonteCarloError = error,
            };
        CandidateScore first = Ranking.Of([Score("y ~ s(x)", 10, 6), Score("y ~ x", 10.1, 3)], Criterion.XGaic)[0];
        Assert.Equal(winner, $"{first.Formula}");
        Assert.Equal(winner == "y ~ x", first.Note is not null);
    }

    [Fact]
    public void A_tie_without_a_bootstrap_is_not_blamed_on_one()
    {
        CandidateScore Score(string formula) => new(Formula.Parse(formula)) { Bic = 10, ParameterCount = 3 };
        CandidateScore first = Ranking.Of([Score("y ~ s(x)"), Score("y ~ x")], Criterion.Bic)[0];
        Assert.Equal("Tied with 'y ~ s(x)', and selected as the simpler.", first.Note);
    }

    private static ModelSelector Search(SelectionOptions options) =>
        ModelSelector.Search(Wave.Table, Formula.Parse("y ~ x + z"), new(), options, new RunContext());

    private static IReadOnlyList<CandidateScore> Compare(Table table, params string[] candidates) =>
        ModelSelector.Compare(table, [.. candidates.Select(Formula.Parse)], new(), new(), new RunContext()).Scores;
}
