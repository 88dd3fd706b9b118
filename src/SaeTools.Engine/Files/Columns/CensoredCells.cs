using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>A cell that gives a bound in place of its value.</summary>
internal readonly record struct CensoredCell(int Row, double Limit, bool IsLower);

/// <summary>Keeps the bounds of cells such as 250,000+ in columns of their own.</summary>
internal static class CensoredCells
{
    /// <summary>Null unless the text is a bound. It need not show the file's decimal mark.</summary>
    public static CensoredCell? Of(string text, int row, ColumnScan scan)
    {
        if (NumberText.Bound(text) is not var (limit, isLower))
            return null;
        // Among whole numbers, 2.500+ and 2,500+ are both thousands.
        double value = scan.HasFractions
            ? limit.With(scan.Mark)
            : double.MaxMagnitude(limit.WithPoint, limit.WithComma);
        value = double.IsNaN(value) ? limit.AnyValue : value;

        // The bounds include their ends, and a count below 5 is at most 4. But <1 is a fraction, or it would be 0.
        bool isStrict = text.TrimStart() is ['<' or '>', not '=', ..];
        if (isStrict && !scan.HasFractions && double.IsInteger(value) && (isLower || value > 1))
            value += isLower ? 1 : -1;
        return new CensoredCell(row, value, isLower);
    }

    /// <summary>
    /// The Census API gives 250001 for a median of "250,000+", and says so only in a column beside it.
    /// </summary>
    public static void ApplyAnnotations(ColumnScan[] scans, IReadOnlyList<SourceColumn> columns)
    {
        Dictionary<string, SourceColumn> byName = columns.ToDictionary(
            column => column.Name,
            StringComparer.OrdinalIgnoreCase
        );
        foreach (ColumnScan scan in scans)
        {
            string? name = ColumnNames.CensusAnnotation(scan.Column.Name);
            if (name is null || !byName.TryGetValue(name, out SourceColumn? notes))
                continue;
            for (int row = 0; row < notes.RowCount; row++)
            {
                string note = notes.Text(row);
                if (double.IsNaN(scan.Values[row]) || !NumberText.IsBoundNote(note))
                    continue;
                scan.Censored.Add(Of(note, row, scan) ?? new(row, scan.Values[row], IsLower: note is "median+"));
                scan.Values[row] = double.NaN;
            }

            // A bound is reported once, in the estimate's column.
            Array.Find(scans, other => other.Column == notes)?.Censored.Clear();
        }
    }

    /// <summary>y_atleast and y_atmost, for each column y that has such bounds.</summary>
    /// <param name="names">Those of the file's own columns.</param>
    public static List<Column> Columns(ColumnScan[] scans, IEnumerable<string> names, RunContext context)
    {
        HashSet<string> taken = ColumnNames.NewSet();
        taken.UnionWith(names);
        List<Column> columns = [];
        foreach (ColumnScan scan in scans)
        {
            foreach (var side in scan.Censored.GroupBy(cell => cell.IsLower).OrderByDescending(side => side.Key))
            {
                double[] limits = [.. Enumerable.Repeat(double.NaN, scan.Values.Length)];
                foreach (CensoredCell cell in side)
                    limits[cell.Row] = cell.Limit;
                string name = side.Key ? ColumnNames.AtLeast(scan.Column.Name) : ColumnNames.AtMost(scan.Column.Name);
                columns.Add(new Column(ColumnNames.Claim(name, taken), limits));
            }
        }
        if (Array.Find(scans, scan => scan.Censored.Count > 0) is { } first)
            context.Warn(
                $"{Wording.Count(scans.Sum(scan => scan.Censored.Count), "censored value")}, first "
                    + $"{first.Column.Cite(first.Censored[0].Row)}: a bound is not an estimate, so each is read as "
                    + $"missing. The bounds are kept in {Wording.FirstFew([.. columns.Select(column => column.Name)])}."
            );
        return columns;
    }
}
