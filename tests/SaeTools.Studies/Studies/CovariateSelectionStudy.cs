using SaeTools.Engine.Selection;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>A search over one real covariate and eight of noise.</summary>
internal static class CovariateSelectionStudy
{
    private const int Runs = 200;
    private const int Areas = 53;
    private const int BootstrapReplicates = 200;

    private static readonly string[] Noise = [.. Enumerable.Range(1, 8).Select(i => $"z{i}")];

    private static readonly (string Name, SelectionOptions Options)[] Searches =
    [
        ("Default", new()),
        ("-Shape Linear", new() { Shapes = [Shape.Linear] }),
        ("-Shape Linear -Screen AIC", new() { Shapes = [Shape.Linear], Screen = Criterion.Aic }),
    ];

    [Study("covariates")]
    public static void Run()
    {
        Header("Search", "Noise covariates kept", "Real covariate kept");
        foreach ((string name, SelectionOptions search) in Searches)
        {
            string[][] kept = Repeat(Runs, 63, (draws, run) => KeptCovariates(DrawTable(draws), search, run));
            double noiseKept = kept.Average(covariates => covariates.Count(Noise.Contains));
            double realKept = kept.Average(covariates => covariates.Contains("x") ? 1 : 0);
            Row(name, $"{noiseKept:0.00}", Percent(realKept));
        }
    }

    private static Table DrawTable(Draws draws)
    {
        double[] x = draws.Uniforms(Areas, 0.176, 0.438);
        double[] psi = [.. x.Select(_ => 0.01 * Math.Exp(draws.Normal(0.8)))];
        double[] y = [.. x.Zip(psi, (value, v) => 10.4 - 1.3 * value + draws.Normal(0.02 + v))];
        (string, double[])[] noise = [.. Noise.Select(column => (column, draws.Uniforms(Areas)))];
        return TableOf([("y", y), ("y_var", psi), ("x", x), .. noise]);
    }

    private static string[] KeptCovariates(Table table, SelectionOptions search, int run)
    {
        Formula everything = Formula.Parse($"y ~ x + {string.Join(" + ", Noise)}");
        SelectionOptions options = search with { Replicates = Replicates(BootstrapReplicates, run) };
        CandidateScore winner = ModelSelector
            .Search(table, everything, new ModelOptions(), options, new RunContext())
            .Scores[0];
        return [.. winner.Formula.Terms.Select(term => term.Variables[0].Text)];
    }
}
