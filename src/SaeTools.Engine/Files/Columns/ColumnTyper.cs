using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Turns a file's columns of text into columns of numbers where that is what they hold.</summary>
internal sealed class ColumnTyper(char? separator, ImportOptions options, RunContext context)
{
    /// <summary>The same columns, and after them those that hold the bounds of censored cells.</summary>
    /// <param name="names">Those of all the file's columns.</param>
    public List<Column> Type(IReadOnlyList<SourceColumn> columns, IEnumerable<string> names)
    {
        // A wrong guess costs only a second pass.
        DecimalMark guess = options.DecimalMark ?? (separator == ';' ? DecimalMark.Comma : DecimalMark.Point);
        int started = 0;
        ColumnScan[] scans = Workers.Map(columns, column =>
        {
            context.Report("Reading numbers", (Interlocked.Increment(ref started) - 1.0) / columns.Count);
            return new ColumnScan(column, guess, options.ZeroValues);
        });
        scans = [.. scans.Where(HoldsNumbers)];
        DecimalMark mark = options.DecimalMark ?? DecideMark(scans);
        string markName = mark == DecimalMark.Point ? "point" : "comma";
        context.Note($"Decimal mark: {markName}.");

        ColumnScan WithMark(ColumnScan scan) =>
            scan.Mark == mark ? scan : new ColumnScan(scan.Column, mark, options.ZeroValues);
        ColumnScan[] numeric = [.. scans.Select(WithMark)];
        CensoredCells.ApplyAnnotations(numeric, columns);
        Dictionary<SourceColumn, Column> numbers = numeric.ToDictionary(scan => scan.Column, AsNumbers);
        WarnOfStrays(numeric);
        WarnOfDashes(numeric);
        return
        [
            .. columns.Select(column => numbers.GetValueOrDefault(column) ?? column.AsText(isKey: false)),
            .. CensoredCells.Columns(numeric, names, context),
        ];
    }

    /// <summary>
    /// Markers alone are an empty column of numbers, unless they could be words: F for female, NA for Namibia.
    /// </summary>
    private static bool HoldsNumbers(ColumnScan scan)
    {
        if (scan.Profile is not { Numbers: 0, Texts: 0 })
            return scan.Profile.IsNumeric && !Bands.AreIn(scan.Column, scan.Profile);
        if (Bands.AreIn(scan.Column, scan.Profile))
            return false;
        SourceColumn column = scan.Column;
        IEnumerable<string> markers = Enumerable.Range(0, column.RowCount).Select(column.Text);
        return scan.HasZeros
            || ColumnNames.CensusMargin(column.Name) is not null
            || ColumnNames.IsMargin(column.Name)
            || !markers.All(NumberText.CouldBeWord);
    }

    private DecimalMark DecideMark(ColumnScan[] scans) =>
        FileConvention.Decide(
            [.. scans.Where(scan => scan.Profile.IsNumeric).Select(scan => (scan.Column, scan.Profile))],
            separator,
            context
        );

    private static Column AsNumbers(ColumnScan scan)
    {
        SourceColumn column = scan.Column;
        if (scan.Strays.Count + scan.OpenBands.Count == 0)
            return new Column(column.Name, scan.Values);
        object?[] words = new object?[column.RowCount];
        foreach (int row in scan.Strays.Concat(scan.OpenBands))
            words[row] = column.Text(row);
        return new Column(column.Name, scan.Values, words);
    }

    /// <summary>One warning for the file, since a word for "no value" is usually in many columns.</summary>
    private void WarnOfStrays(ColumnScan[] scans)
    {
        ColumnScan[] mixed = [.. scans.Where(scan => scan.Strays.Count > 0)];
        if (mixed is not [ColumnScan first, ..])
            return;
        string[] others = [.. mixed.SelectMany(scan => scan.Strays.Select(scan.Column.Text)).Distinct().Skip(1)];
        string also = others.Length == 0 ? "" : $" Also: {Wording.FirstFew(others)}.";
        string[] names = [.. mixed.Select(scan => scan.Column.Name)];
        string where = names is [_]
            ? "a column of numbers"
            : $"{names.Length} columns of numbers ({Wording.FirstFew(names)})";
        context.Warn(
            $"{Wording.Count(mixed.Sum(scan => scan.Strays.Count), "cell")} in {where} stayed text, first "
                + $"{first.Column.Cite(first.Strays[0])}. If that means no value, name it in -MissingValue.{also}"
        );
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
}
