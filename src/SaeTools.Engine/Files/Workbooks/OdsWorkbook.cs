using System.Globalization;
using System.Xml;

namespace SaeTools.Engine.Files;

/// <summary>
/// An .ods workbook, after OpenDocument 1.3, part 3, chapter 9. All sheets are in one part, content.xml.
/// </summary>
internal sealed class OdsWorkbook : IWorkbook
{
    private const string Format = ".ods workbook";

    private readonly List<SheetTab> _tabs = [];
    private readonly List<Sheet> _sheets = [];
    private readonly HashSet<string> _hiddenStyles = [];
    private readonly OdsCells _cells = new();
    private readonly List<SheetCell> _row = [];
    private long _rowNumber;
    private long _rowRepeats;
    private long _column;
    private long _cellsLeft = Limits.Cells;

    public OdsWorkbook(FileContent content, RunContext context)
    {
        Dictionary<string, byte[]> parts = [];
        foreach (
            (string name, byte[] part) in Zip.ReadAll(
                content,
                name => name is "content.xml" or "META-INF/manifest.xml",
                context
            )
        )
            parts[name] = part;
        if (parts.GetValueOrDefault("META-INF/manifest.xml").AsSpan().IndexOf("encryption-data"u8) >= 0)
            throw FileErrors.Locked(Format);
        try
        {
            using var xml = XmlReader.Create(new MemoryStream(parts.GetValueOrDefault("content.xml", [])));
            ReadContent(xml, context);
        }
        catch (XmlException error)
        {
            throw FileErrors.Damaged(Format, error.Message, error);
        }
    }

    public IReadOnlyList<SheetTab> Tabs => _tabs;

    public Sheet Read(int tab, int mostRows, RunContext context) => _sheets[tab];

    public void Dispose() { }

    /// <summary>Rows may stand within groups, to any depth. A cell's content is read with the cell.</summary>
    private void ReadContent(XmlReader xml, RunContext context)
    {
        string style = "";
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.EndElement && xml.LocalName == "table-row" && _sheets.Count > 0)
                EndRow(context);
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            switch (xml.LocalName)
            {
                case "style":
                    style = xml.GetAttribute("name", OdsCells.Style) ?? "";
                    break;
                case "table-properties" when xml.GetAttribute("display", OdsCells.Table) == "false":
                    _hiddenStyles.Add(style);
                    break;
                case "text-properties":
                    _cells.NoteStyle(style, xml.GetAttribute("text-position", OdsCells.Style));
                    break;
                case "shapes" or "dde-links" or "tracked-changes":
                    xml.ReadSubtree().Dispose();
                    break;
                case "table":
                    StartSheet(xml);
                    break;
                case "table-row" when _sheets.Count > 0:
                    _rowRepeats = Count(xml, "number-rows-repeated");
                    if (xml.IsEmptyElement)
                        EndRow(context);
                    break;
                case "table-cell" or "covered-table-cell" when _sheets.Count > 0:
                    AddCell(xml);
                    break;
            }
        }
    }

    private void StartSheet(XmlReader xml)
    {
        bool isHidden = _hiddenStyles.Contains(xml.GetAttribute("style-name", OdsCells.Table) ?? "");
        _tabs.Add(new SheetTab(xml.GetAttribute("name", OdsCells.Table) ?? "", !isHidden));
        _sheets.Add(new Sheet());
        _rowNumber = 1;
    }

    /// <summary>
    /// Empty cells and rows are repeated to the edge of the sheet, so they are counted and not stored.
    /// </summary>
    private void AddCell(XmlReader xml)
    {
        long repeats = Count(xml, "number-columns-repeated");
        long rowsSpanned = Count(xml, "number-rows-spanned");
        long columnsSpanned = Count(xml, "number-columns-spanned");
        SheetCell cell = _cells.Read(xml);
        if (cell.Text is not null)
        {
            if (_column + repeats > Limits.Columns)
                throw Sheet.TooLarge(Limits.Columns, "columns");
            _row.AddRange(Enumerable.Repeat(default(SheetCell), (int)_column - _row.Count));
            _row.AddRange(Enumerable.Repeat(cell, (int)repeats));
            for (int i = 0; i < repeats && (rowsSpanned > 1 || columnsSpanned > 1); i++)
                AddMerge(_column + i, rowsSpanned, columnsSpanned);
        }
        _column += repeats;
    }

    private void AddMerge(long column, long rows, long columns)
    {
        Spend(1);
        static int Bounded(long index) => (int)Math.Min(index, int.MaxValue);
        _sheets[^1]
            .Merges.Add(
                new MergedCells(
                    Bounded(_rowNumber),
                    Bounded(_rowNumber + rows - 1),
                    Bounded(column),
                    Bounded(column + columns - 1)
                )
            );
    }

    private void EndRow(RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (_row.Count > 0)
        {
            if (_rowNumber + _rowRepeats - 1 > Limits.Rows)
                throw Sheet.TooLarge(Limits.Rows, "rows");
            Spend(_rowRepeats * _row.Count);
            SheetCell[] cells = [.. _row];
            for (int i = 0; i < _rowRepeats; i++)
                _sheets[^1].Add((int)_rowNumber + i, cells);
        }
        _rowNumber += _rowRepeats;
        _column = 0;
        _row.Clear();
    }

    /// <summary>All sheets are kept, so the limit on cells holds for them together.</summary>
    private void Spend(long cells)
    {
        _cellsLeft -= cells;
        if (_cellsLeft < 0)
            throw Sheet.TooLarge(Limits.Cells, "cells");
    }

    private int Count(XmlReader xml, string attribute)
    {
        string text = xml.GetAttribute(attribute, OdsCells.Table) ?? "1";
        return int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= 0
            ? count
            : throw FileErrors.Damaged(
                Format,
                $"{Wording.Quote(text)} is no {attribute} "
                    + $"(sheet {Wording.Quote(_tabs[^1].Name)}, row {_rowNumber})"
            );
    }
}
