using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>What the columns of one reading of a text file or worksheet share.</summary>
/// <param name="Head">The first rows, which know the user's missing values.</param>
/// <param name="Unit">"line" or "row".</param>
/// <param name="DecideMark">Given the line of the first cell whose value depends on the decimal mark.</param>
internal sealed record CellRules(Grid Head, ImportOptions Options, string Unit, Func<long, DecimalMark> DecideMark);

/// <summary>Turns the text of the requested columns into batches of numbers and labels.</summary>
internal sealed class CellParser
{
    private readonly CellRules _rules;
    private readonly (string Name, ColumnUse Use)[] _columns;
    private readonly BatchColumn[] _cells;
    private readonly bool[] _isMargin;
    private readonly LabelPool _labels = new();
    private readonly Tally _censored = new();
    private readonly Tally _strays = new();
    private long[] _lines = new long[RecordBatch.Size];
    private long _line;
    private DecimalMark? _mark;

    /// <param name="columns">Here <see cref="ColumnUse.AsFound"/> means numbers among which a word may stay.</param>
    public CellParser((string Name, ColumnUse Use)[] columns, CellRules rules)
    {
        _rules = rules;
        _columns = columns;
        _cells = [.. columns.Select(column => new BatchColumn(column.Name, RecordBatch.Size))];
        _isMargin = [.. columns.Select(column => ColumnNames.IsMargin(column.Name))];
        _mark = rules.Options.DecimalMark;
    }

    /// <summary>The records in the batch so far.</summary>
    public int Count { get; private set; }

    public bool IsFull => Count == RecordBatch.Size;

    public bool IsLabel(int column) => _columns[column].Use == ColumnUse.Label;

    /// <summary>Every column must then be given one cell.</summary>
    public void StartRecord(long line)
    {
        _line = line;
        _lines[Count++] = line;
    }

    public void Add(int column, ReadOnlySpan<char> text)
    {
        if (IsLabel(column))
            AddLabel(column, text);
        else
            AddNumber(column, text, Read(text));
    }

    public void AddNumber(int column, ReadOnlySpan<char> text, in CellReading cell)
    {
        if (cell.Kind == CellKind.Number && cell.WithPoint == cell.WithComma)
        {
            _cells[column].Add(cell.WithPoint);
            return;
        }
        if (cell.Kind == CellKind.Number)
            _mark ??= _rules.DecideMark(_line);
        if (cell.Kind == CellKind.Censored && _censored.Count++ == 0)
            _censored.First = Cite(column, text);

        if (cell.Value(_mark ?? DecimalMark.Point, _isMargin[column]) is { } value)
            _cells[column].Add(value);
        else if (cell.Kind == CellKind.Number && _rules.Options.DecimalMark is null)
            throw OtherMark(column, text);
        else
            AddWord(column, text.Trim());
    }

    public RecordBatch Take()
    {
        long[] lines = _lines;
        var table = new Table([.. _cells.Select(column => column.Take())], Count);
        _lines = new long[RecordBatch.Size];
        Count = 0;
        return new RecordBatch(table, row => $"{_rules.Unit} {lines[row]}");
    }

    /// <summary>One warning for each kind of doubtful cell in the whole reading.</summary>
    public void Warn(RunContext context)
    {
        if (_censored.Count > 0)
            context.Warn(
                $"{Wording.Count(_censored.Count, "censored value")}, first {_censored.First}: "
                    + "a bound is not an estimate, so each is read as missing."
            );
        if (_strays.Count > 0)
            context.Warn(
                $"{Wording.Count(_strays.Count, "cell")} in a column of numbers stayed text, first {_strays.First}."
            );
    }

    private CellReading Read(ReadOnlySpan<char> text) =>
        _rules.Head.IsListedMissing(text) ? new CellReading(CellKind.Marker) : NumberText.Read(text);

    private void AddLabel(int column, ReadOnlySpan<char> text)
    {
        text = Grid.Bare(text);
        _cells[column].Add(text.IsEmpty || _rules.Head.IsListedMissing(text) ? null : _labels.Get(text));
    }

    private void AddWord(int column, ReadOnlySpan<char> text)
    {
        if (_columns[column].Use == ColumnUse.AsFound)
        {
            if (_strays.Count++ == 0)
                _strays.First = Cite(column, text);
            _cells[column].Add(_labels.Get(text));
        }
        else if (bool.TryParse(text, out bool truth))
        {
            _cells[column].Add(truth ? 1.0 : 0.0);
        }
        else
        {
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"{Cite(column, text)} is not a number. Correct or empty the cell, "
                    + "or pipe the records in from Import-AreaData with that word in -MissingValue."
            );
        }
    }

    private SaeException OtherMark(int column, ReadOnlySpan<char> text) =>
        new(
            ErrorId.AmbiguousFormat,
            $"{Cite(column, text)} does not fit the decimal {(_mark == DecimalMark.Point ? "point" : "comma")} "
                + "of the rest of the file. Correct the cell."
        );

    private string Cite(int column, ReadOnlySpan<char> text) =>
        $"{Wording.Quote(text.Trim().ToString())} "
        + $"({_rules.Unit} {_line}, column {Wording.Quote(_columns[column].Name)})";

    private sealed class Tally
    {
        public int Count { get; set; }

        public string First { get; set; } = "";
    }
}
