using SaeTools.Engine.Selection;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// The simulation of the xGAIC paper, on a design like its 53 counties, with a curve of two steps added.
/// </summary>
internal static class ShapeSelectionStudy
{
    private const int Runs = 500;
    private const int Areas = 53;
    private const int BootstrapReplicates = 200;
    private const double Alpha = 10.4;
    private const double Beta = -1.3;

    /// <summary>The criteria that have columns in the table of settings.</summary>
    private const int DetailedCriteria = 3;

    private static readonly Formula[] Candidates =
    [
        Formula.Parse("y ~ x"),
        Formula.Parse("y ~ mono(x)"),
        Formula.Parse("y ~ s(x)"),
    ];

    /// <summary>The first nine areas, whose x is random, are the paper's shifted ones.</summary>
    private static readonly double[] Shifts = [0.12, 0.10, -0.15, 0.10, -0.15, -0.15, -0.12, 0.12, 0.12];
    private static readonly double[] ExtraVariances = [0.22, 0.11, 0.33, 0.11, 0.33, 0.33, 0.52, 0.22, 0.22];

    private static readonly (double AreaVariance, int PsiFactor)[] Variances = [(0, 1), (0.2, 1), (0.2, 10)];

    /// <summary>
    /// One bootstrap serves them all. xGAIC follows the cmdlet's ranking; the others take the plain minimum.
    /// </summary>
    private static readonly (string Name, Func<CandidateScore, double> Value)[] Criteria =
    [
        ("xGAIC", score => score.Rank!.Value),
        ("cGAIC", score => score.CGaic),
        ("yGAIC", score => score.YGaic),
        ("AIC", score => score.Aic),
        ("BIC", score => score.Bic),
        ("xGAIC, weight 2", score => score.XGaic + score.XGdf),
    ];

    [Study("shapes")]
    public static void Run()
    {
        var design = new Draws(61);
        double[] x = design.Uniforms(Areas, 0.176, 0.438);
        double[] basePsi = [.. x.Select(_ => 0.01 * Math.Exp(design.Normal(0.8)))];

        string[] detailed = [.. Criteria[..DetailedCriteria].Select(criterion => criterion.Name)];
        Header([
            "Truth",
            "s, ψ",
            "MSE × 1000: line / mono / spline",
            .. detailed.Select(name => $"{name}: % chosen"),
            .. detailed.Select(name => $"{name}: regret"),
        ]);
        List<(Curve Curve, double[] Regrets)> settings = [];
        foreach (Curve curve in Curves(x))
        {
            foreach ((double variance, int factor) in Variances)
            {
                double[] psi = [.. basePsi.Select(value => factor * value)];
                Trial[] trials = Repeat(Runs, 62, (draws, run) =>
                    Select(DrawTruth(curve, x, variance, draws), x, psi, draws, run)
                );
                PrintSetting(curve.Name, $"{variance}, ×{factor}", trials);
                settings.Add((curve, Regrets(trials)));
            }
        }

        Header(["Mean regret", .. Criteria.Select(criterion => criterion.Name)]);
        PrintMeanRegrets(
            "LM, MM, NM and Steps",
            settings.Where(row => row.Curve.Shift == 0).Select(row => row.Regrets)
        );
        PrintMeanRegrets("All", settings.Select(row => row.Regrets));
    }

    private static Curve[] Curves(double[] x)
    {
        static double Line(double value) => Beta * value;
        static double PolynomialContrast(double value) => -Beta / (30 * value * value * value);
        static double Steps(double value) => (value > 0.27 ? -1.5 : 0) + (value > 0.34 ? -1.5 : 0);
        double Arch(double value) => Math.Sin(Math.PI * (value - x.Min()) / (x.Max() - x.Min()));
        return
        [
            new("LM", Line),
            new("MM", PolynomialContrast),
            new("NM", Arch),
            new("Steps", Steps),
            new("G1", Line, Shift: 1),
            new("G2", PolynomialContrast, Shift: 10),
            new("G3", Arch, Shift: 2),
        ];
    }

    private static double[] DrawTruth(Curve curve, double[] x, double variance, Draws draws)
    {
        double Effect(int d) =>
            curve.Shift > 0 && d < Shifts.Length
                ? curve.Shift * Shifts[d] + draws.Normal(variance + ExtraVariances[d])
                : draws.Normal(variance);
        return [.. x.Select((value, d) => Alpha + curve.Mean(value) + Effect(d))];
    }

    private static Trial Select(double[] truth, double[] x, double[] psi, Draws draws, int run)
    {
        double[] y = [.. truth.Zip(psi, (mean, v) => mean + draws.Normal(v))];
        Table table = TableOf(("y", y), ("y_var", psi), ("x", x));
        var options = new SelectionOptions { Replicates = Replicates(BootstrapReplicates, run) };
        IEnumerable<CandidateScore> ranked = ModelSelector
            .Compare(table, Candidates, new ModelOptions(), options, new RunContext())
            .Scores.Where(score => score.Rank is not null);

        double MeanSquaredError(Formula formula)
        {
            double[] estimates = Fit(table, formula.ToString()).Estimate;
            return estimates.Zip(truth, (estimate, value) => Math.Pow(estimate - value, 2)).Average();
        }
        int[] choices =
        [
            .. Criteria.Select(criterion => Array.IndexOf(Candidates, ranked.MinBy(criterion.Value)!.Formula)),
        ];
        return new Trial([.. Candidates.Select(MeanSquaredError)], choices);
    }

    /// <summary>The MSE of always taking each candidate.</summary>
    private static double[] FixedMse(Trial[] trials) =>
        [.. Candidates.Select((_, candidate) => trials.Average(trial => trial.Errors[candidate]))];

    /// <summary>The MSE of following each criterion, over that of the best fixed candidate.</summary>
    private static double[] Regrets(Trial[] trials)
    {
        double best = FixedMse(trials).Min();
        double Regret(int criterion) => trials.Average(trial => trial.Errors[trial.Choices[criterion]]) / best;
        return [.. Enumerable.Range(0, Criteria.Length).Select(Regret)];
    }

    private static void PrintSetting(string truth, string variances, Trial[] trials)
    {
        string Chosen(int criterion)
        {
            double Share(int candidate) => 100.0 * trials.Count(trial => trial.Choices[criterion] == candidate) / Runs;
            return string.Join(" / ", Candidates.Select((_, candidate) => $"{Share(candidate):0}"));
        }
        Row([
            truth,
            variances,
            string.Join(" / ", FixedMse(trials).Select(mse => $"{1000 * mse:0.00}")),
            .. Enumerable.Range(0, DetailedCriteria).Select(Chosen),
            .. Regrets(trials)[..DetailedCriteria].Select(regret => $"{regret:0.00}"),
        ]);
    }

    private static void PrintMeanRegrets(string name, IEnumerable<double[]> settings) =>
        Row([name, .. Criteria.Select((_, criterion) => $"{settings.Average(regrets => regrets[criterion]):0.00}")]);

    /// <param name="Shift">What the paper's shifts are multiplied by; 0 for none.</param>
    private sealed record Curve(string Name, Func<double, double> Mean, double Shift = 0);

    /// <summary>
    /// Each candidate's mean squared error in one run, and the candidate that each criterion selects.
    /// </summary>
    private sealed record Trial(double[] Errors, int[] Choices);
}
