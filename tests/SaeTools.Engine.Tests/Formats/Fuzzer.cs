using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>
/// Seeded damage to files: each ends in a table or in one of our errors. SAETOOLS_FUZZ_RUNS lengthens the run.
/// </summary>
internal static class Fuzzer
{
    private const int DefaultRuns = 10_000;

    /// <summary>A file takes some twenty times as long to read as a formula.</summary>
    private static readonly int Runs =
        (int.TryParse(Environment.GetEnvironmentVariable("SAETOOLS_FUZZ_RUNS"), out int runs) ? runs : DefaultRuns)
        / 20;

    private static readonly byte[][] Extremes =
    [
        [0],
        [1],
        [0x7F],
        [0x80],
        [0xFF],
        [0xFF, 0xFF],
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0, 0, 0, 0x80],
        [.. "9999"u8],
        [.. "\""u8],
        [.. ",\n"u8],
    ];

    public static void Survives(params byte[][] seeds) => Survives(seeds, ReadBothWays);

    public static void Survives(byte[][] seeds, Action<byte[]> read)
    {
        bool[] accepted = Repeat(Runs, 1, (draws, run) =>
        {
            byte[] bytes = Damage(seeds[draws.Below(seeds.Length)], draws);
            Exception? error = Record.Exception(() => read(bytes));
            Assert.True(error is null or SaeException, $"Run {run} gave {error}");
            return error is null;
        });
        // A run that reaches only the errors, or none of them, tests little.
        Assert.Equal(2, accepted.Distinct().Count());
    }

    public static void ReadBothWays(byte[] file)
    {
        FormatSupport.Import(file, new() { ValueLabel = true });
        ReadAll(FormatSupport.Open(file));
    }

    public static void ReadAll(IRecordSource source)
    {
        foreach (RecordBatch batch in source.Read([.. source.Names.Select(ColumnRequest.AsFound)], new RunContext()))
            Assert.All(batch.Table.Columns, column => Assert.Equal(batch.Table.RowCount, column.Count));
    }

    private static byte[] Damage(byte[] seed, Draws draws)
    {
        byte[] bytes = [.. seed];
        for (int edits = 1 + draws.Below(3); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = draws.Below(bytes.Length);
            // Padding and empty labels fill most of a small file, and damage there shows nothing.
            while (at < bytes.Length - 1 && bytes[at] is 0 or (byte)' ' && draws.Chance(0.97))
                at = draws.Below(bytes.Length);
            int end = Math.Min(bytes.Length, at + 1 + draws.Below(16));
            byte[] written = draws.Chance(0.5) ? Extremes[draws.Below(Extremes.Length)] : [(byte)draws.Below(256)];
            bytes = draws.Below(20) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                _ => [.. bytes[..at], .. written, .. bytes[Math.Min(bytes.Length, at + written.Length)..]],
            };
        }
        return bytes;
    }
}
