using SaeTools.Engine.Selection;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The simulation of the xGAIC paper, on a design like its 53 counties, with a curve of two steps added.</summary>
internal static class ShapeSelectionStudy
{
    private const int Runs = 500,
        Areas = 53;
    private const double Alpha = 10.4,
        Beta = -1.3;

    private static readonly Formula[] Candidates =
    [
        Formula.Parse("y ~ x"),
        Formula.Parse("y ~ mono(x)"),
        Formula.Parse("y ~ s(x)"),
    ];
    private static readonly double[] Shifts = [0.12, 0.10, -0.15, 0.10, -0.15, -0.15, -0.12, 0.12, 0.12],
        ExtraVariances = [0.22, 0.11, 0.33, 0.11, 0.33, 0.33, 0.52, 0.22, 0.22];
    private static readonly string[] Criteria = ["xGAIC", "cGAIC", "yGAIC", "AIC", "BIC", "xGAIC, weight 2"];

    [Study("shapes")]
    public static void Run()
    {
        var design = new Draws(61);
        double[] x = design.Uniforms(Areas, 0.176, 0.438),
            basePsi = [.. x.Select(_ => 0.01 * Math.Exp(design.Normal(0.8)))];
        double Line(double value) => Beta * value;
        double Bend(double value) => -Beta / (30 * value * value * value);
        double Arch(double value) => Math.Sin(Math.PI * (value - x.Min()) / (x.Max() - x.Min()));
        (string Name, Func<double, double> Mean, double Shift)[] curves =
        [
            ("LM", Line, 0),
            ("MM", Bend, 0),
            ("NM", Arch, 0),
            ("Steps", value => (value > 0.27 ? -1.5 : 0) + (value > 0.34 ? -1.5 : 0), 0),
            ("G1", Line, 1),
            ("G2", Bend, 10),
            ("G3", Arch, 2),
        ];

        List<double[]> regrets = [];
        Header([
            "Truth",
            "s, ψ",
            "MSE × 1000: line / mono / spline",
            .. Criteria[..3].Select(name => $"{name}: % chosen"),
            .. Criteria[..3].Select(name => $"{name}: regret"),
        ]);
        foreach (
            var (curve, variance, scale) in from curve in curves
            from setting in ((double Variance, int Scale)[])[(0, 1), (0.2, 1), (0.2, 10)]
            select (curve, setting.Variance, setting.Scale)
        )
        {
            double[] psi = [.. basePsi.Select(value => scale * value)];
            // The first nine areas, whose x is random, are the paper's shifted ones.
            double Effect(int d, Draws draws) =>
                curve.Shift > 0 && d < Shifts.Length
                    ? curve.Shift * Shifts[d] + draws.Normal(variance + ExtraVariances[d])
                    : draws.Normal(variance);
            (double[] Errors, int[] Choices)[] runs = Repeat(Runs, 62, (draws, run) =>
                Select([.. x.Select((value, d) => Alpha + curve.Mean(value) + Effect(d, draws))], x, psi, draws, run)
            );

            double[] fixedMse = [.. Candidates.Select((_, m) => runs.Average(run => run.Errors[m]))];
            regrets.Add([
                .. Criteria.Select((_, c) => runs.Average(run => run.Errors[run.Choices[c]]) / fixedMse.Min()),
            ]);
            Row([
                curve.Name,
                $"{variance}, ×{scale}",
                string.Join(" / ", fixedMse.Select(mse => $"{1000 * mse:0.00}")),
                .. Enumerable
                    .Range(0, 3)
                    .Select(c =>
                        string.Join(
                            " / ",
                            Candidates.Select((_, m) => $"{100.0 * runs.Count(run => run.Choices[c] == m) / Runs:0}")
                        )
                    ),
                .. regrets[^1][..3].Select(regret => $"{regret:0.00}"),
            ]);
        }
        Header(["Mean regret", .. Criteria]);
        foreach (
            (string name, List<double[]> rows) in ((string, List<double[]>)[])
                [("LM, MM, NM and Steps", regrets[..12]), ("All", regrets)]
        )
            Row([name, .. Criteria.Select((_, c) => $"{rows.Average(row => row[c]):0.00}")]);
    }

    /// <summary>Each candidate's mean squared error in one run, and the one that each criterion selects.</summary>
    private static (double[], int[]) Select(double[] truth, double[] x, double[] psi, Draws draws, int run)
    {
        Table table = TableOf(
            ("y", [.. truth.Zip(psi, (mean, v) => mean + draws.Normal(v))]),
            ("y_var", psi),
            ("x", x)
        );
        IReadOnlyList<CandidateScore> scores = ModelSelector
            .Compare(
                table,
                Candidates,
                new ModelOptions(),
                new SelectionOptions { Replicates = Replicates(200, run) },
                new RunContext()
            )
            .Scores;
        // One bootstrap serves every criterion; the others take the plain minimum.
        Func<CandidateScore, double>[] criteria =
        [
            s => s.Rank!.Value,
            s => s.CGaic,
            s => s.YGaic,
            s => s.Aic,
            s => s.Bic,
            s => s.XGaic + s.XGdf,
        ];
        return (
            [
                .. Candidates.Select(formula =>
                    Fit(table, formula.ToString())
                        .Estimate.Zip(truth, (estimate, value) => Math.Pow(estimate - value, 2))
                        .Average()
                ),
            ],
            [
                .. criteria.Select(criterion =>
                    Array.IndexOf(Candidates, scores.Where(score => score.Rank is not null).MinBy(criterion)!.Formula)
                ),
            ]
        );
    }
}
