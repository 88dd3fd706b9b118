using System.Globalization;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>One table cell of a coverage study.</summary>
/// <param name="Areas">The number of sampled areas. A fifth as many again have no sample.</param>
internal readonly record struct Setting(int Areas, bool IsVarianceLarge)
{
    public static readonly int[] Sizes = [15, 30, 100, 500];

    public static IEnumerable<Setting> All =>
        from isLarge in new[] { false, true }
        from areas in Sizes
        select new Setting(areas, isLarge);

    /// <summary>Sampled and unsampled.</summary>
    public int AllAreas => Areas * 6 / 5;

    /// <summary>Beside sampling variances between 0.5 and 2.</summary>
    public double Variance => IsVarianceLarge ? 2 : 0.15;

    public static bool IsSampled(int area) => area % 6 != 5;
}

/// <summary>
/// How many intervals held the truth, among cells with a direct estimate of their own and among the rest.
/// </summary>
internal readonly record struct Hits(int Own, int OwnCovered, int Predicted, int PredictedCovered)
{
    public double OwnShare => (double)OwnCovered / Own;

    public double PredictedShare => (double)PredictedCovered / Predicted;

    public double Share => (double)(OwnCovered + PredictedCovered) / (Own + Predicted);

    /// <param name="truth">NaN for a cell that does not count.</param>
    public static Hits Of(EstimateSet set, double[] truth) =>
        Of(set, Enumerable.Range(0, truth.Length).Where(cell => !double.IsNaN(truth[cell])), cell =>
            set.Bound(cell, -1) <= truth[cell] && truth[cell] <= set.Bound(cell, 1)
        );

    public static Hits Of(EstimateSet set, IEnumerable<int> cells, Func<int, bool> covers)
    {
        Hits hits = default;
        foreach (int cell in cells)
        {
            int covered = covers(cell) ? 1 : 0;
            bool isOwn = set.Source[cell] == EstimateSource.Composite;
            hits += isOwn ? new Hits(1, covered, 0, 0) : new Hits(0, 0, 1, covered);
        }
        return hits;
    }

    public static Hits operator +(Hits a, Hits b) =>
        new(
            a.Own + b.Own,
            a.OwnCovered + b.OwnCovered,
            a.Predicted + b.Predicted,
            a.PredictedCovered + b.PredictedCovered
        );

    public override string ToString() =>
        string.Join(
            ", ",
            new[] { OwnShare, PredictedShare }
                .Where(double.IsFinite)
                .Select(share => share.ToString("0.000", CultureInfo.InvariantCulture))
        );
}

/// <summary>Measures and prints the coverage of 95% intervals, in one form for every model.</summary>
internal static class Coverage
{
    /// <summary>
    /// Draws one data set, and gives the hits of each step that is applied to it: a fit, its bootstrap and so on.
    /// </summary>
    public delegate Hits[] Trial(Setting setting, Draws draws, int run);

    /// <summary>Many areas share one estimate of the variance, so even a large setting needs many runs.</summary>
    public static int UsualRuns(Setting setting) => Math.Clamp(18_000 / setting.Areas, 100, 1_000);

    public static Hits[] Measure(Setting setting, int runs, Trial trial)
    {
        int seed = 2 * setting.Areas + (setting.IsVarianceLarge ? 1 : 0);
        return Repeat(runs, seed, (draws, run) => trial(setting, draws, run))
            .Aggregate((sums, next) => [.. sums.Zip(next, (sum, hits) => sum + hits)]);
    }

    public static void PrintHeader() =>
        Header(["Model and step", "Area variance", .. Setting.Sizes.Select(areas => $"{areas} areas")]);

    /// <param name="steps">A name for each of the trial's hits.</param>
    /// <param name="effort">Multiplies the usual number of runs.</param>
    /// <param name="leastRuns">For a step that gives only a few intervals in a run.</param>
    public static void PrintRows(string[] steps, Trial trial, double effort = 1, int leastRuns = 1)
    {
        Dictionary<Setting, Hits[]> results = Setting.All.ToDictionary(
            setting => setting,
            setting => Measure(setting, Math.Max(leastRuns, (int)(effort * UsualRuns(setting))), trial)
        );
        for (int step = 0; step < steps.Length; step++)
        {
            foreach (bool isLarge in new[] { false, true })
            {
                IEnumerable<string> cells = Setting.Sizes.Select(areas =>
                    results[new(areas, isLarge)][step].ToString()
                );
                Row([steps[step], isLarge ? "large" : "small", .. cells]);
            }
        }
    }
}
