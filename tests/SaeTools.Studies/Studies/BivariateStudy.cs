using SaeTools.Engine.Resampling;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The bivariate model's gain, and the honesty of its four MSEs, by what an area has observed.</summary>
internal static class BivariateStudy
{
    private const int Runs = 2_000;
    private const int BootstrapRuns = 300;
    private const int BootstrapReplicates = 100;

    private static readonly Group Both = new("both", HasOwn: true, HasOther: true);
    private static readonly Group OwnOnly = new("own only", HasOwn: true, HasOther: false);
    private static readonly Group OtherOnly = new("other only", HasOwn: false, HasOther: true);
    private static readonly Group Neither = new("neither", HasOwn: false, HasOther: false);

    /// <summary>Areas take these in turn.</summary>
    private static readonly Group[] Groups =
    [
        Both,
        Both,
        Both,
        Both,
        Both,
        OwnOnly,
        OwnOnly,
        OtherOnly,
        OtherOnly,
        Neither,
    ];

    [Study("bivariate")]
    public static void Run()
    {
        Header("Areas", "Observed", "True MSE / univariate", "Analytic", "Direct", "TermToTerm", "BiasCorrected");
        PrintRows(areas: 50);
        PrintRows(areas: 200);
    }

    private static void PrintRows(int areas)
    {
        Outcomes[] runs = Repeat(Runs, seed: 42, (draws, run) => RunOnce(areas, draws, run));
        foreach (IGrouping<Group, int> cells in Enumerable.Range(0, areas).GroupBy(GroupOf))
        {
            double mse = Outcome.TrueMse(runs.Select(run => run.Analytic), cells);
            string Quality(BootstrapMethod method) =>
                Outcome.Quality(runs[..BootstrapRuns].Select(run => run.Bootstraps[method]), cells, mse);
            Row([
                $"{areas}",
                cells.Key.Name,
                $"{mse / Outcome.TrueMse(runs.Select(run => run.Univariate), cells):0.00}",
                Outcome.Quality(runs.Select(run => run.Analytic), cells, mse),
                .. Enum.GetValues<BootstrapMethod>().Select(Quality),
            ]);
        }
    }

    private static Outcomes RunOnce(int areas, Draws draws, int run)
    {
        static bool IsObserved(int indicator, int d) => indicator == 0 ? GroupOf(d).HasOwn : GroupOf(d).HasOther;
        JointProblem problem = JointProblem.Draw(draws, areas, JointProblem.Exchangeable(2, 2, 0.7), IsObserved);
        Outcome Of(EstimateSet set) => Outcome.Of(set, problem.Truth[0]);
        EstimateSet pair = problem.Fit();
        BootstrapMethod[] methods = run < BootstrapRuns ? Enum.GetValues<BootstrapMethod>() : [];
        return new Outcomes(
            Of(Fit(problem.Table, "y0 ~ x0")),
            Of(pair),
            methods.ToDictionary(method => method, method => Of(Bootstrapped(pair, BootstrapReplicates, run, method)))
        );
    }

    private static Group GroupOf(int area) => Groups[area % Groups.Length];

    /// <summary>What is observed in an area, as seen from the first indicator.</summary>
    private sealed record Group(string Name, bool HasOwn, bool HasOther);

    private sealed record Outcomes(
        Outcome Univariate,
        Outcome Analytic,
        Dictionary<BootstrapMethod, Outcome> Bootstraps
    );
}
