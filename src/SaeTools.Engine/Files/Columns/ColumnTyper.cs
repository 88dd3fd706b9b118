using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Turns a file's columns of text into columns of numbers where that is what they hold.</summary>
internal sealed class ColumnTyper(char? separator, ImportOptions options, RunContext context)
{
    public List<Column> Type(IReadOnlyList<SourceColumn> columns)
    {
        // A wrong guess costs only a second pass.
        DecimalMark guess = options.DecimalMark ?? (separator == ';' ? DecimalMark.Comma : DecimalMark.Point);
        int started = 0;
        ColumnScan[] scans = Workers.Map(columns, column =>
        {
            context.Report("Reading numbers", (Interlocked.Increment(ref started) - 1.0) / columns.Count);
            return new ColumnScan(column, guess, options.ZeroValues);
        });
        DecimalMark mark = options.DecimalMark ?? DecideMark(scans);
        string markName = mark == DecimalMark.Point ? "point" : "comma";
        context.Note($"Decimal mark: {markName}.");

        ColumnScan WithMark(ColumnScan scan) =>
            scan.Mark == mark ? scan : new ColumnScan(scan.Column, mark, options.ZeroValues);
        ColumnScan[] numeric = [.. scans.Where(HoldsNumbers).Select(WithMark)];
        ApplyAnnotations(numeric, columns);
        Dictionary<SourceColumn, Column> numbers = numeric.ToDictionary(scan => scan.Column, AsNumbers);
        WarnOfDashes(numeric);
        WarnOfBounds(numeric);
        return [.. columns.Select(column => numbers.GetValueOrDefault(column) ?? column.AsText(isKey: false))];
    }

    /// <summary>
    /// Markers alone are an empty column of numbers, unless they could be words: F for female, NA for Namibia.
    /// </summary>
    private static bool HoldsNumbers(ColumnScan scan)
    {
        if (scan.Profile is not { Numbers: 0, Texts: 0 })
            return scan.Profile.IsNumeric;
        SourceColumn column = scan.Column;
        IEnumerable<string> markers = Enumerable.Range(0, column.RowCount).Select(column.Text);
        return scan.HasZeros
            || ColumnNames.CensusMargin(column.Name) is not null
            || ColumnNames.IsMargin(column.Name)
            || !markers.All(NumberText.CouldBeWord);
    }

    /// <summary>
    /// The Census API gives 250001 for a median of "250,000+", and says so only in a column beside it.
    /// </summary>
    private static void ApplyAnnotations(ColumnScan[] scans, IReadOnlyList<SourceColumn> columns)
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
                if (double.IsNaN(scan.Values[row]) || !NumberText.IsBoundNote(notes.Text(row)))
                    continue;
                scan.Censored.Add(row);
                scan.Values[row] = double.NaN;
            }

            // A bound is reported once, in the estimate's column.
            Array.Find(scans, other => other.Column == notes)?.Censored.Clear();
        }
    }

    private DecimalMark DecideMark(ColumnScan[] scans) =>
        FileConvention.Decide(
            [.. scans.Where(scan => scan.Profile.IsNumeric).Select(scan => (scan.Column, scan.Profile))],
            separator,
            context
        );

    private Column AsNumbers(ColumnScan scan)
    {
        SourceColumn column = scan.Column;
        if (scan.Strays.Count == 0)
            return new Column(column.Name, scan.Values);
        object?[] words = new object?[column.RowCount];
        foreach (int row in scan.Strays)
            words[row] = column.Text(row);
        string[] others = [.. scan.Strays.Select(column.Text).Distinct().Skip(1)];
        string also = others.Length == 0 ? "" : $" Also: {Wording.FirstFew(others)}.";
        context.Warn(
            $"{Wording.Count(scan.Strays.Count, "cell")} in a column of numbers stayed text, first "
                + $"{column.Cite(scan.Strays[0])}. If that means no value, name it in -MissingValue.{also}"
        );
        return new Column(column.Name, scan.Values, words);
    }

    private void WarnOfDashes(ColumnScan[] scans)
    {
        bool isSettled = options.MissingValues.Any(value => ColumnScan.PlainDash(value) == "-");
        if (isSettled || !scans.Any(scan => scan.HasSignBesideZero))
            return;
        if (Array.Find(scans, scan => scan.DashRow >= 0) is { } dashed)
            context.Warn(
                $"{dashed.Column.Cite(dashed.DashRow)} was read as missing, but the table has another sign for that, "
                    + "and some offices mean 0 by a dash. Give -ZeroValue '-' or -MissingValue '-'."
            );
    }

    private void WarnOfBounds(ColumnScan[] scans)
    {
        if (Array.Find(scans, scan => scan.Censored.Count > 0) is { } first)
            context.Warn(
                $"{Wording.Count(scans.Sum(scan => scan.Censored.Count), "censored value")}, first "
                    + $"{first.Column.Cite(first.Censored[0])}: a bound is not an estimate, so each is read as missing."
            );
    }
}
