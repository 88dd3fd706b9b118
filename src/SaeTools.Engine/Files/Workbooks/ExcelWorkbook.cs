using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace SaeTools.Engine.Files;

/// <summary>An .xlsx or .xls workbook, read with ExcelDataReader.</summary>
internal sealed class ExcelWorkbook : IWorkbook
{
    /// <summary>Rows times columns, empty ones included. The library visits each, some 200 million a second.</summary>
    private const long LargestSheet = 1_000_000_000;

    /// <summary>The most digits that a double holds.</summary>
    private const int LongestCode = 17;

    private readonly IExcelDataReader _reader;
    private readonly IReadOnlyDictionary<string, string> _markedTexts;

    /// <param name="markedTexts">Texts that have a superscript, in the form of <see cref="CellMarks"/>.</param>
    private ExcelWorkbook(
        byte[] bytes,
        Encoding? encoding,
        IReadOnlyDictionary<string, string> markedTexts,
        RunContext context
    )
    {
        // The library looks code pages up in the process's registry. PowerShell has registered them already.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var configuration = new ExcelReaderConfiguration();
        configuration.FallbackEncoding = encoding ?? configuration.FallbackEncoding;
        _reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes), configuration);
        _markedTexts = markedTexts;
        List<SheetTab> tabs = [];
        for (bool hasSheet = _reader.ResultsCount > 0; hasSheet; hasSheet = _reader.NextResult())
        {
            context.Report("Reading the workbook", double.NaN);
            tabs.Add(new SheetTab(_reader.Name ?? "", _reader.VisibleState is null or "visible"));
        }
        Tabs = tabs;
    }

    public IReadOnlyList<SheetTab> Tabs { get; }

    public static IWorkbook OfXlsx(FileContent content, RunContext context) =>
        Guarded(".xlsx workbook", () =>
            new ExcelWorkbook(XlsxParts.Prepare(content, context), null, new Dictionary<string, string>(), context)
        );

    public static IWorkbook OfXls(FileContent content, ImportOptions options, RunContext context)
    {
        byte[] records = CompoundFile.WorkbookStream(content.ReadAll(context));
        return Guarded(".xls workbook", () =>
            new ExcelWorkbook(records, options.Encoding, XlsSuperscripts.Find(records), context)
        );
    }

    public Sheet Read(int tab, int mostRows, RunContext context) =>
        Guarded($"workbook's sheet {Wording.Quote(Tabs[tab].Name)}", () => ReadSheet(tab, mostRows, context));

    public void Dispose() => _reader.Dispose();

    private Sheet ReadSheet(int tab, int mostRows, RunContext context)
    {
        _reader.Reset();
        for (int passed = 0; passed < tab; passed++)
            _reader.NextResult();
        if (_reader.RowCount > Limits.Rows)
            throw Sheet.TooLarge(Limits.Rows, "rows");
        if (_reader.FieldCount > ushort.MaxValue || (long)_reader.RowCount * _reader.FieldCount > LargestSheet)
            throw Sheet.TooLarge(Limits.Cells, "cells");

        var sheet = new Sheet();
        for (int number = 1; sheet.Rows.Count < mostRows && _reader.Read(); number++)
        {
            if (number % 1024 == 0)
                context.Report("Reading the workbook", (double)number / _reader.RowCount);
            sheet.Add(number, ReadRow());
        }
        foreach (CellRange range in _reader.MergeCells ?? [])
            sheet.Merges.Add(new MergedCells(range.FromRow + 1, range.ToRow + 1, range.FromColumn, range.ToColumn));
        return sheet;
    }

    private SheetCell[] ReadRow()
    {
        int extent = _reader.FieldCount;
        while (extent > 0 && _reader.GetValue(extent - 1) is null or "")
            extent--;
        var cells = new SheetCell[extent];
        for (int column = 0; column < extent; column++)
        {
            cells[column] = _reader.GetValue(column) switch
            {
                null or "" => default,
                string text => new SheetCell(_markedTexts.GetValueOrDefault(text, text)),
                double number => SheetCell.Of(number, PaddedDigits(column)),
                int number => SheetCell.Of(number, PaddedDigits(column)),
                DateTime date => new SheetCell(DateText.Of(date)),
                object other => new SheetCell(Convert.ToString(other, CultureInfo.InvariantCulture)),
            };
        }
        return cells;
    }

    /// <summary>5 for the format 00000, which is how a code keeps its zeros; 1 for any other kind of format.</summary>
    private int PaddedDigits(int column)
    {
        ReadOnlySpan<char> format = _reader.GetNumberFormatString(column);
        ReadOnlySpan<char> positive = format.Contains(';') ? format[..format.IndexOf(';')] : format;
        return positive.Length is > 0 and <= LongestCode && !positive.ContainsAnyExcept('0') ? positive.Length : 1;
    }

    private static T Guarded<T>(string what, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidPasswordException error)
        {
            throw FileErrors.Locked("workbook", error);
        }
        catch (Exception error) when (FileErrors.IsFromLibrary(error))
        {
            throw FileErrors.Damaged(what, error.Message, error);
        }
    }
}
