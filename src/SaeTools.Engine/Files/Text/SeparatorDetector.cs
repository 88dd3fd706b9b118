using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Finds the separator by splitting the first rows at each candidate and seeing which gives a table.</summary>
internal static class SeparatorDetector
{
    private const int SampleRows = 100;
    private const int SampleBytes = 1 << 20;

    /// <summary>
    /// How far below the first row of the table's width its header may be, since titles can be as wide.
    /// </summary>
    private const int HeaderSearchRows = 20;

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

        // Decimal commas in an aligned table look like a table without a header, and commas in its names like one
        // without numbers.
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
            // Under a wrong separator a whole row is one cell, so too many columns speak for this one.
            // The real reading reports the excess.
            if (separator == ' ' || FirstLine(text.Span).Count((byte)separator) < Limits.Columns)
                return null;
            return new Trial(separator, SampleRows, Numbers: int.MaxValue, HasHeader: true);
        }
        int[] rows = RowsOfCommonestWidth(grid);
        if (rows.Length == 0)
            return null;
        int numbers = rows.Sum(row => Cells(grid, row).Count(cell => cell.Kind == CellKind.Number));
        int searched = Math.Min(grid.RowCount, rows[0] + HeaderSearchRows);
        bool hasHeader = Enumerable.Range(0, searched).Any(row => CouldBeHeader(grid, row, grid.Width(rows[0])));
        return new Trial(separator, rows.Length, numbers, hasHeader);
    }

    private static ReadOnlySpan<byte> FirstLine(ReadOnlySpan<byte> text) =>
        text[..Math.Max(0, text.IndexOfAny((byte)'\r', (byte)'\n'))];

    /// <summary>Among those that the separator splits at all.</summary>
    private static int[] RowsOfCommonestWidth(Grid grid)
    {
        IEnumerable<int> split = Enumerable.Range(0, grid.RowCount).Where(row => grid.Width(row) > 1);
        IEnumerable<int>? commonest = split.GroupBy(grid.Width).MaxBy(same => (same.Count(), same.Key));
        return [.. commonest ?? []];
    }

    /// <summary>A row of about the table's width, with no number but years.</summary>
    private static bool CouldBeHeader(Grid grid, int row, int width) =>
        grid.Width(row) >= width - 1 && grid.Filled(row) >= 2 && Cells(grid, row).All(cell => cell.CouldBeName);

    private static IEnumerable<CellReading> Cells(Grid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Select(column => grid.Read(row, column));

    private sealed record Trial(char Separator, int Rows, int Numbers, bool HasHeader);
}
