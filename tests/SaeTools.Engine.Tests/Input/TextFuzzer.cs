using System.Text.Json;

namespace SaeTools.Engine.Tests;

/// <summary>
/// Seeded edits to text: each ends in a result or in one of our errors. SAETOOLS_FUZZ_RUNS lengthens the run.
/// </summary>
internal static class TextFuzzer
{
    private const int DefaultRuns = 10_000;

    private static readonly string[] Pieces =
    [
        .. ",;\t\n\r\" .-+*:^/()`~[]{}\\\0\uFEFFé01%#xz".Select(sign => sign.ToString()),
        .. "1e999 1e-320 99999999999 NA null sep= 2020 s( mono( I( log( factor( \\ud800 =\"".Split(' '),
        "   ",
    ];

    public static int Runs { get; } =
        int.TryParse(Environment.GetEnvironmentVariable("SAETOOLS_FUZZ_RUNS"), out int runs) ? runs : DefaultRuns;

    public static void Survives(int runs, string[] seeds, Action<string> read)
    {
        bool[] accepted = Repeat(runs, 1, (draws, _) =>
        {
            string text = seeds[draws.Below(seeds.Length)];
            for (int edits = 1 + draws.Below(4); edits > 0; edits--)
                text = Edited(text, draws);
            return Ends(text, () => read(text));
        });

        // A run that reaches only the errors, or none of them, tests little.
        Assert.Equal(2, accepted.Distinct().Count());
    }

    /// <summary>Fails on any error but ours.</summary>
    /// <returns>Whether the action had no error at all.</returns>
    public static bool Ends(string input, Action action)
    {
        Exception? error = Record.Exception(action);
        Assert.True(error is null or SaeException, $"{JsonSerializer.Serialize(input)} gave {error}");
        return error is null;
    }

    private static string Edited(string text, Draws draws)
    {
        int start = draws.Below(text.Length + 1);
        int longest = draws.Chance(0.1) ? 60 : 4;
        int end = Math.Min(text.Length, start + draws.Below(longest));
        return text[..start] + Replacement(text[start..end], draws) + text[end..];
    }

    /// <summary>Nothing, the same several times over, or a piece that means something to a parser.</summary>
    private static string Replacement(string part, Draws draws)
    {
        if (draws.Chance(0.2))
            return "";
        if (draws.Chance(0.2))
            return string.Concat(Enumerable.Repeat(part, draws.Chance(0.1) ? 100 : 2));
        return Pieces[draws.Below(Pieces.Length)];
    }
}
