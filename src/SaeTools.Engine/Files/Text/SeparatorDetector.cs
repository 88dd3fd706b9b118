using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Finds the separator by splitting the first rows at each candidate and seeing which gives a table.</summary>
internal static class SeparatorDetector
{
    private const int SampleRows = 100;
    private const int SampleBytes = 1 << 20;

    /// <summary>In order of preference: a comma is the likeliest of them to stand inside a cell.</summary>
    private const string Candidates = "\t;|,";

    /// <summary>A space if no other separator gives a table.</summary>
    public static char Detect(ReadOnlyMemory<byte> text, ImportOptions options, RunContext context)
    {
        text = text[..Math.Min(text.Length, SampleBytes)];
        List<Trial> trials = [];
        foreach (char candidate in Candidates)
        {
            if (text.Span.Contains((byte)candidate) && Try(text, candidate, options, context) is { } trial)
                trials.Add(trial);
        }
        int mostRows = trials.Select(trial => trial.Rows).DefaultIfEmpty().Max();
        Trial? best = trials
            .Where(trial => trial.Rows * 2 > mostRows)
            .MaxBy(trial => (trial.Numbers > 0, trial.HasHeader, trial.Numbers, trial.Rows));
        if (best is { HasHeader: true, Numbers: > 0 })
            return best.Separator;
        // Decimal commas in an aligned table look like a table without a header; commas in its names, like one without numbers.
        bool isSpaced =
            Try(text, ' ', options, context) is { HasHeader: true, Numbers: > 0 } spaced
            && spaced.Rows > (best?.Rows ?? 0);
        bool isAligned = best is { Separator: ',', HasHeader: false } && text.Span.Count("  "u8) > best.Rows;
        return best is null || isSpaced || isAligned ? ' ' : best.Separator;
    }

    private static Trial? Try(ReadOnlyMemory<byte> text, char separator, ImportOptions options, RunContext context)
    {
        Grid grid;
        try
        {
            grid = DelimitedText.Read(text, separator, 1, options, context, SampleRows);
        }
        catch (SaeException error) when (error.Id == ErrorId.InputTooLarge)
        {
            // Under a wrong separator a whole row is one cell; too many columns speak for this one. The real reading reports the excess.
            int lineEnd = text.Span.IndexOfAny((byte)'\r', (byte)'\n');
            return separator != ' ' && lineEnd > 0 && text.Span[..lineEnd].Count((byte)separator) >= Limits.Columns
                ? new Trial(separator, SampleRows, int.MaxValue, true)
                : null;
        }
        int[]? rows = Enumerable
            .Range(0, grid.RowCount)
            .Where(row => grid.Width(row) > 1)
            .GroupBy(grid.Width)
            .MaxBy(group => (group.Count(), group.Key))
            ?.ToArray();
        if (rows is null)
            return null;
        int numbers = rows.Sum(row => Count(grid, row, CellKind.Number));
        // A header is a row of about the table's width whose cells are mostly not numbers, or are years.
        int width = grid.Width(rows[0]);
        bool hasHeader = Enumerable
            .Range(0, Math.Min(grid.RowCount, rows[0] + 20))
            .Any(row =>
                grid.Width(row) >= Math.Max(2, width - 1)
                && grid.Filled(row) >= 2
                && Enumerable.Range(0, grid.Width(row)).All(column => grid.Read(row, column).CouldBeName)
            );
        return new Trial(separator, rows.Length, numbers, hasHeader);
    }

    private static int Count(Grid grid, int row, CellKind kind) =>
        Enumerable.Range(0, grid.Width(row)).Count(column => grid.Read(row, column).Kind == kind);

    private sealed record Trial(char Separator, int Rows, int Numbers, bool HasHeader);
}
