using SaeTools.Engine.Selection;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>A search over one real covariate and eight of noise.</summary>
internal static class CovariateSelectionStudy
{
    private const int Runs = 200,
        Areas = 53;

    [Study("covariates")]
    public static void Run()
    {
        string[] noise = [.. Enumerable.Range(1, 8).Select(i => $"z{i}")];
        Formula formula = Formula.Parse($"y ~ x + {string.Join(" + ", noise)}");
        Header("Search", "Noise covariates kept", "Real covariate kept");
        (string, SelectionOptions)[] searches =
        [
            ("Default", new()),
            ("-Shape Linear", new() { Shapes = [Shape.Linear] }),
            ("-Shape Linear -Screen AIC", new() { Shapes = [Shape.Linear], Screen = Criterion.Aic }),
        ];
        foreach ((string name, SelectionOptions search) in searches)
        {
            string[][] kept = Repeat<string[]>(Runs, 63, (draws, run) =>
            {
                double[] x = draws.Uniforms(Areas, 0.176, 0.438),
                    psi = [.. x.Select(_ => 0.01 * Math.Exp(draws.Normal(0.8)))];
                Table table = TableOf([
                    ("y", [.. x.Zip(psi, (value, v) => 10.4 - 1.3 * value + draws.Normal(0.02 + v))]),
                    ("y_var", psi),
                    ("x", x),
                    .. noise.Select(column => (column, draws.Uniforms(Areas))),
                ]);
                SelectionOptions options = search with { Replicates = Replicates(200, run) };
                return
                [
                    .. ModelSelector
                        .Search(table, formula, new ModelOptions(), options, new RunContext())
                        .Scores[0]
                        .Formula.Terms.Select(term => term.Variables[0].Text),
                ];
            });
            Row(
                name,
                $"{kept.Average(terms => terms.Count(noise.Contains)):0.00}",
                Percent(kept.Average(terms => terms.Contains("x") ? 1 : 0))
            );
        }
    }
}
