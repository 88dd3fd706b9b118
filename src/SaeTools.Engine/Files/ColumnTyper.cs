using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Turns a file's columns of text into columns of numbers where that is what they hold.</summary>
internal sealed class ColumnTyper(char? separator, DecimalMark? givenMark, RunContext context)
{
    private readonly List<string> _censored = [];

    public List<Column> Type(IReadOnlyList<SourceColumn> columns)
    {
        int started = 0;
        Scan[] scans = Workers.Map(columns, column =>
        {
            context.Report("Reading numbers", (Interlocked.Increment(ref started) - 1.0) / columns.Count);
            return new Scan(column, givenMark ?? DecimalMark.Point);
        });
        DecimalMark mark = givenMark
            ?? FileConvention.Decide(
                [.. scans.Where(scan => scan.Profile.IsNumeric).Select(scan => (scan.Column, scan.Profile))],
                separator,
                context
            );
        context.Note($"Decimal mark: {(mark == DecimalMark.Point ? "point" : "comma")}.");

        List<Column> typed =
        [
            .. scans.Select(scan =>
                HoldsNumbers(scan)
                    ? AsNumbers(scan.Mark == mark ? scan : new Scan(scan.Column, mark))
                    : scan.Column.AsText(isKey: false)
            ),
        ];
        if (_censored.Count > 0)
            context.Warn(
                $"{Wording.Count(_censored.Count, "censored value")}, first {_censored[0]}: a bound is not an estimate, so each is read as missing."
            );
        return typed;
    }

    /// <summary>A column of markers alone is an empty column of numbers, unless they could be words: F for female, NA for Namibia.</summary>
    private static bool HoldsNumbers(Scan scan) =>
        scan.Profile.IsNumeric
        || (
            scan.Profile is { Numbers: 0, Texts: 0 }
            && (
                ColumnNames.CensusMargin(scan.Column.Name) is not null
                || ColumnNames.IsMargin(scan.Column.Name)
                || !Enumerable
                    .Range(0, scan.Column.RowCount)
                    .Select(scan.Column.Text)
                    .All(text => text.Length <= 2 && text.All(char.IsAsciiLetter))
            )
        );

    private Column AsNumbers(Scan scan)
    {
        SourceColumn column = scan.Column;
        _censored.AddRange(scan.Censored.Select(row => _censored.Count == 0 ? column.Cite(row) : ""));
        if (scan.Strays.Count == 0)
            return new Column(column.Name, scan.Values);
        object?[] words = new object?[column.RowCount];
        foreach (int row in scan.Strays)
            words[row] = column.Text(row);
        context.Warn(
            $"{Wording.Count(scan.Strays.Count, "cell")} in a column of numbers stayed text, first {column.Cite(scan.Strays[0])}. If that means no value, name it in -MissingValue."
        );
        return new Column(column.Name, scan.Values, words);
    }

    /// <summary>One pass over a column, which serves as its conversion if the mark proves right.</summary>
    private sealed class Scan
    {
        public Scan(SourceColumn column, DecimalMark mark)
        {
            (Column, Mark, Values) = (column, mark, new double[column.RowCount]);
            bool? isMargin = null;
            for (int row = 0; row < Values.Length; row++)
            {
                CellReading cell = column.Read(row);
                Profile.Add(row, cell);
                double? value = cell.Value(
                    mark,
                    cell.Kind == CellKind.Controlled && (isMargin ??= ColumnNames.IsMargin(column.Name))
                );
                Values[row] = value ?? double.NaN;
                if (value is null)
                    Strays.Add(row);
                else if (cell.Kind == CellKind.Censored)
                    Censored.Add(row);
            }
        }

        public SourceColumn Column { get; }

        public DecimalMark Mark { get; }

        public ColumnProfile Profile { get; } = new();

        public double[] Values { get; }

        public List<int> Strays { get; } = [];

        public List<int> Censored { get; } = [];
    }
}
