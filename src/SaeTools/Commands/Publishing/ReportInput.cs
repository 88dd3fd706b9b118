using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>The estimates, sums, comparisons and ranks that a report received, as the engine takes them.</summary>
internal sealed class ReportInput
{
    private readonly PSObject[] _items;
    private readonly string? _label;

    /// <param name="label">The column of the areas' names.</param>
    public ReportInput(PSObject[] items, string? label)
    {
        if (items.Length == 0)
            throw Errors.NoEstimates();
        _items = items;
        _label = label;
    }

    public SetCell[] Estimates => [.. Of<AreaEstimate>().Select(CellOf)];

    public RowEdits RowEdits => field ??= ReadEdits();

    public SetCell[] Cells => [.. _items.Select(CellOf)];

    /// <summary>The rows in the columns that they came with, and that of -Label if they lack it.</summary>
    public (string, Table)[] SheetsOfRows()
    {
        ILookup<bool, PSObject> isSum = Of<AreaEstimate>().ToLookup(item => CellOf(item).Set.Origin.Parts.Count > 0);
        (string Name, PSObject[] Items)[] sheets =
        [
            ("Estimates", [.. isSum[false]]),
            ("Aggregates", [.. isSum[true]]),
            ("Comparisons", Of<AreaComparison>()),
            ("Ranks", Of<AreaRank>()),
        ];
        foreach ((string name, PSObject[] items) in sheets)
            WorkbookReport.RequireRoom(name, items.Length);
        AreaLabels labels = Labels(map: null);
        return [.. sheets.Select(sheet => (sheet.Name, Labelled(sheet.Items, labels)))];
    }

    public ReportedRows Rows<TRow>() => new(Records.ToTable(Of<TRow>()), [.. Of<TRow>().Select(CellOf)]);

    public AreaLabels Labels(AreaMap? map)
    {
        // A name that was blanked must not come back from the fit's input.
        object? Carried(PSObject item) =>
            _label is not null && item.Properties[_label] is { } own
                ? Records.Unwrap(own.Value) ?? CellOf(item).Area
                : null;
        return AreaLabels.Find(Cells, _label, Column.Of("", _items.Select(Carried)), map);
    }

    private static SetCell CellOf(PSObject item) =>
        item.BaseObject switch
        {
            AreaEstimate estimate => new SetCell(estimate.Set, estimate.Cell),
            AreaComparison comparison => comparison.Row,
            _ => ((AreaRank)item.BaseObject).Row,
        };

    /// <summary>A page lays out its rows by area, indicator, period and model, so those cannot be changed.</summary>
    private RowEdits ReadEdits()
    {
        const string Mend = "Make the change in the table before the fit, or give the areas' names with -Label.";
        var edits = new RowEdits();
        foreach (PSObject item in Of<AreaEstimate>())
        {
            SetCell row = CellOf(item);
            foreach ((string column, object? value) in Edits.Of<AreaEstimate>(item))
            {
                if (column is "Area" or "Indicator" or "Model" or "MseMethod")
                    throw Edits.Refusal(column, row.Area, Mend);
                edits.Add(row, column, value);
            }
            foreach ((Column? kept, object? value) in KeptColumns.Edits<AreaEstimate>(item, row))
                edits.Add(row, kept ?? throw Edits.Refusal("Period", row.Area, Mend), value);
        }
        RequireNoneGivenAway(edits);
        return edits;
    }

    private void RequireNoneGivenAway(RowEdits edits)
    {
        IEnumerable<SetCell> compared = _items.Where(item => item.BaseObject is not AreaEstimate).Select(CellOf);
        if (compared.Where(edits.HidesEstimate).Select(row => row.Name).FirstOrDefault() is not { } area)
            return;
        throw Errors.InvalidArgument(
            $"The Estimate of area {Wording.Quote(area)} is blanked, but its comparison or rank would give it away. "
                + "Remove that row with Where-Object."
        );
    }

    private PSObject[] Of<TRow>() => [.. _items.Where(item => item.BaseObject is TRow)];

    private Table Labelled(PSObject[] items, AreaLabels labels)
    {
        Table table = Records.ToTable(items);
        if (items is [{ BaseObject: AreaEstimate }, ..])
            table = RowEdits.Applied(table, [.. items.Select(CellOf)]);
        string?[] names = [.. items.Select(item => labels.Of(CellOf(item)))];
        if (_label is null || table.Find(_label) is not null || names.All(name => name is null))
            return table;
        return new Table([table.Columns[0], Column.Of(_label, names), .. table.Columns.Skip(1)], table.RowCount);
    }
}
