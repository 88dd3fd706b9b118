using SaeTools.Engine.Models;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Problems at the families' limits: 16 to 64 areas with any effects, from a fifth of a case to a thousand in each,
/// with effects from nearly none to a factor of four, and a quarter of them suppressed.
/// </summary>
internal static class HardFamilyStudy
{
    /// <summary>The start of the errors for data that have no finite fit.</summary>
    private static readonly string[] Refusals =
    [
        "The covariates single out",
        "Every row of",
        "Every share of",
        "Too few rows of",
    ];

    [Study("hard-families")]
    public static void Run()
    {
        Header("Problems", "Fitted", "Refused, as having no finite fit", "Failed");
        Print(problems: 1_000, isAutomatic: false);
        Print(problems: 300, isAutomatic: true);
    }

    private static void Print(int problems, bool isAutomatic)
    {
        string?[] outcomes = Outcomes(problems, isAutomatic);
        string[] failures = [.. outcomes.OfType<string>().Where(outcome => outcome != "")];
        Row(
            isAutomatic ? $"{problems}, with -Automatic" : $"{problems}",
            $"{outcomes.Count(o => o is null)}",
            $"{outcomes.Count(o => o == "")}",
            $"{failures.Length}"
        );
        Array.ForEach(failures, Console.WriteLine);
    }

    public static string[] Failures(int problems, bool isAutomatic) =>
        [.. Outcomes(problems, isAutomatic).OfType<string>().Where(text => text != "")];

    /// <returns>Null for a sound fit, "" for a due refusal, and otherwise what went wrong.</returns>
    private static string?[] Outcomes(int problems, bool isAutomatic) =>
        Repeat(problems, seed: 27, (draws, run) => Outcome(draws, run, isAutomatic));

    private static string? Outcome(Draws draws, int run, bool isAutomatic)
    {
        Family family = draws.Choose([Family.Poisson, Family.Binomial, Family.Gamma], 1)[0];
        Effects effects = (Effects)(draws.Below(32) & draws.Below(32));
        double cases = draws.Chance(0.2)
            ? Math.Pow(10, draws.Uniform(1, family == Family.Gamma ? 6 : 3))
            : Math.Pow(10, draws.Uniform(-0.7, 1));
        var model = new FamilyDraw(family, effects, cases)
        {
            IsAutomatic = isAutomatic,
            Side = 4 + draws.Below(5),
            Deviation = Math.Exp(draws.Uniform(-4, 0.4)),
            AtMost = draws.Chance(0.25) ? (family == Family.Gamma ? 0.8 : Math.Floor(cases / 2)) : null,
        };
        try
        {
            EstimateSet set = model.Fit(model.Draw(draws).Table);
            bool IsSound(int cell) =>
                set.Estimate[cell] > 0 && set.Mse[cell] > 0 && set.Bound(cell, -1) < set.Bound(cell, 1);
            return set.Cells.All(IsSound) ? null : $"{run}, {family}, {effects}: a row is not sound.";
        }
        catch (SaeException error)
        {
            bool isDue = Refusals.Any(start => error.Message.StartsWith(start, StringComparison.Ordinal));
            return isDue ? "" : $"{run}, {family}, {effects}: {error.Message}";
        }
    }
}
