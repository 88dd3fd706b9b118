using System.Globalization;
using System.IO.Compression;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace SaeTools.Engine.Files;

/// <summary>Reads a sheet of an .xlsx workbook into a grid, with MiniExcel.</summary>
internal static class Workbook
{
    public static Grid Read(byte[] bytes, ImportOptions options, RunContext context)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes));
            FileBytes.CheckUnpackedSize(archive, context);
            if (archive.GetEntry("xl/workbook.xml") is null)
                throw new SaeException(
                    ErrorId.InvalidFile,
                    "The file is a zip archive, not an .xlsx workbook. Unpack it and import the table inside, or save it as .xlsx."
                );
            return ChooseSheet(bytes, SheetWidths.LastFilledColumn(archive, context), options, context);
        }
        catch (Exception error) when (error is not (SaeException or OperationCanceledException or OutOfMemoryException))
        {
            // MiniExcel has no exception of its own: a damaged part surfaces as whatever its parser met.
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The workbook is damaged ({error.Message}). Open it in a spreadsheet program and save it again.",
                error
            );
        }
    }

    private static Grid ChooseSheet(byte[] bytes, int? lastColumn, ImportOptions options, RunContext context)
    {
        List<SheetInfo> sheets = MiniExcel.GetSheetInformations(new MemoryStream(bytes));
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        if (options.Worksheet is { } wanted)
        {
            string? name = names.FirstOrDefault(name => string.Equals(name, wanted, StringComparison.OrdinalIgnoreCase))
                ?? (int.TryParse(wanted, out int position) ? names.ElementAtOrDefault(position - 1) : null);
            return ReadSheet(
                bytes,
                lastColumn,
                name
                    ?? throw new SaeException(
                        ErrorId.InvalidArgument,
                        $"There is no worksheet {Wording.Quote(wanted)}. Give -Worksheet one of {Wording.FirstFew(names, 15)}."
                    ),
                options,
                context
            );
        }

        // A cover sheet has text but no table of numbers.
        Grid? fallback = null;
        foreach (SheetInfo sheet in sheets.OrderBy(sheet => sheet.State != SheetState.Visible))
        {
            Grid grid = ReadSheet(bytes, lastColumn, sheet.Name, options, context);
            if (
                new RowKinds(grid) is { NumericColumns.Length: > 0, Extent: > 1 } kinds
                && Enumerable.Range(0, grid.RowCount).Where(kinds.IsData).Skip(1).Any()
            )
                return grid;
            fallback = fallback?.RowCount >= grid.RowCount ? fallback : grid;
        }
        return fallback ?? new Grid([]);
    }

    private static Grid ReadSheet(
        byte[] bytes,
        int? lastColumn,
        string sheet,
        ImportOptions options,
        RunContext context
    )
    {
        context.Note($"Worksheet: {Wording.Quote(sheet)}.");
        var grid = new Grid(options.MissingValues);
        // The cache would spill the workbook's text into the temporary folder.
        var configuration = new OpenXmlConfiguration { EnableSharedStringCache = false };
        int line = 0;
        long cells = 0;
        foreach (
            IDictionary<string, object?> row in MiniExcel
                .QueryRange(
                    new MemoryStream(bytes),
                    false,
                    sheet,
                    ExcelType.XLSX,
                    1,
                    1,
                    null,
                    lastColumn,
                    configuration
                )
                .Cast<IDictionary<string, object?>>()
        )
        {
            context.Report("Reading the workbook", double.NaN);
            if ((cells += row.Count) > Limits.Cells)
                throw Limits.Exceeded(
                    "The worksheet",
                    Limits.Cells,
                    "cells",
                    "Delete the empty rows and columns around the table, or split it."
                );
            if (++line <= options.Skip)
                continue;
            foreach (object? value in InColumns(row))
                Add(grid, value);
            grid.EndRow(line);
        }
        return grid;
    }

    /// <summary>Where a sheet understates its size, MiniExcel leaves empty cells out, so each is placed by its column's letters.</summary>
    private static object?[] InColumns(IDictionary<string, object?> row)
    {
        (int Column, object? Value)[] filled =
        [
            .. row.Where(cell => cell.Value is not null)
                .Select(cell => (SheetWidths.ColumnNumber(cell.Key), cell.Value)),
        ];
        object?[] values = new object?[filled.Select(cell => cell.Column).DefaultIfEmpty().Max()];
        foreach ((int column, object? value) in filled)
            values[column - 1] = value;
        return values;
    }

    private static void Add(Grid grid, object? value)
    {
        if (value is double number && double.IsFinite(number))
            grid.Add(
                number,
                number.ToString(number % 1 == 0 && Math.Abs(number) < 1e18 ? "0" : "R", CultureInfo.InvariantCulture)
            );
        else if (value is DateTime date)
            grid.Add(date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture));
        else
            grid.Add(Convert.ToString(value, CultureInfo.InvariantCulture));
    }
}
