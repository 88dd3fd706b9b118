using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// One reading of a census, which hands each unit to the sinks and keeps none. A row is an area, or a cell in one.
/// </summary>
internal sealed class CensusPass(
    CensusCoder coder,
    UnitGroups groups,
    KeyColumns key,
    NestedErrorOptions options,
    ICensusSink[] sinks
)
{
    private readonly AreaNumbering _keys = new(key);
    private readonly Dictionary<(int Area, int Cell), int> _rowOf = [];
    private readonly double[] _designRow = new double[coder.ColumnCount];
    private readonly int[] _levelRow = new int[groups.Count];
    private readonly SortedSet<string> _lackingNames = new(StringComparer.Ordinal);
    private readonly SortedSet<int> _lackingAreas = [];
    private int _lacking;

    /// <summary>By the areas' numbers.</summary>
    public string[] Names => _keys.Names;

    public List<(int Area, int Cell)> Rows { get; } = [];

    /// <summary>Each row's labels in the columns of -By.</summary>
    public List<string?[]> CellLabels { get; } = [];

    public int Records { get; private set; }

    /// <summary>Each row's number of units.</summary>
    public List<double> Units { get; } = [];

    /// <summary>Each row's Σw, with the units that lack a covariate.</summary>
    public List<double> Sizes { get; } = [];

    /// <param name="withClusters">Whether the batches have the column of -Cluster.</param>
    public void Read(IEnumerable<RecordBatch> batches, AreaConstants constants, bool withClusters, RunContext context)
    {
        AreaTable? previous = null;
        foreach (RecordBatch records in batches.Where(records => records.Table.RowCount > 0))
        {
            AreaTable table = AreaTable.OfUnits(records.Table, key, previous);
            int[] rowOf = RowsOf(table);
            constants.Add(table.Table, rowOf);
            coder.Load(table, context);
            var batch = new Batch(
                Positive(table, options.CensusWeight, "weight", context),
                Positive(table, options.CensusCount, "count", context),
                [.. groups.Numberings.Select(numbering => numbering.Number(table.Table))],
                options.Figures.LineColumn is { } lines ? PovertyLines.Read(table, lines, _ => true, context) : null,
                withClusters ? table.Table.Require(options.Cluster!) : null
            );
            for (int record = 0; record < table.RowCount; record++)
                AddUnit(batch, record, rowOf[record]);
            Records += table.RowCount;
            previous = table;
        }
    }

    public void WarnOfLackingUnits(RunContext context)
    {
        if (_lacking == 0)
            return;
        string[] names = Names;
        string[] areas = [.. _lackingAreas.Select(area => names[area])];
        context.Warn(
            $"{Wording.Count(_lacking, "census unit")} without {Wording.FirstFew(_lackingNames)}, in "
                + $"{Wording.Count(areas.Length, "area")} ({Wording.FirstFew(areas)}). "
                + "Each area is estimated from its other units; one with no other gets no estimate."
        );
    }

    private static double[]? Positive(AreaTable batch, string? column, string noun, RunContext context)
    {
        if (column is null)
            return null;
        double[] values = batch.Numbers(column, context);
        batch.RequireNoNegative(column, values, $"is a negative {noun}. Correct the cell");
        return values;
    }

    private int[] RowsOf(AreaTable batch)
    {
        int[] rows = _keys.Add(batch);
        int[]? cells = options.By.Count > 0 ? groups.Cells.Require(batch) : null;
        for (int record = 0; record < rows.Length; record++)
        {
            (int Area, int Cell) site = (rows[record], cells?[record] ?? 0);
            rows[record] = cells is null ? site.Area : _rowOf.GetValueOrDefault(site, Rows.Count);
            if (rows[record] == Rows.Count)
                AddRow(site, batch, record);
        }
        return rows;
    }

    private void AddRow((int Area, int Cell) site, AreaTable batch, int record)
    {
        _rowOf[site] = Rows.Count;
        Rows.Add(site);
        CellLabels.Add([.. options.By.Select(name => batch.Table.Require(name).Text(record))]);
        Units.Add(0);
        Sizes.Add(0);
        foreach (ICensusSink sink in sinks)
            sink.AddRow(batch.Areas[record]);
    }

    private void AddUnit(Batch batch, int record, int row)
    {
        double each = batch.Weights?[record] ?? 1;
        double count = batch.Counts?[record] ?? 1;
        double weight = count * each;
        Units[row] += double.IsNaN(count) ? 0 : count;
        Sizes[row] += double.IsNaN(weight) ? 0 : weight;
        if (Lacking(batch, record) is { } lacking)
        {
            _lacking++;
            _lackingNames.Add(lacking);
            _lackingAreas.Add(Rows[row].Area);
            return;
        }
        if (weight == 0)
            return;

        coder.Code(record, _designRow);
        coder.Range.Check(Rows[row].Area, _designRow);
        for (int group = 0; group < _levelRow.Length; group++)
            _levelRow[group] = batch.Levels[group][record];
        var unit = new CensusUnit
        {
            Design = _designRow,
            Levels = _levelRow,
            Weight = weight,
            SquaredWeight = weight * each,
            Line = batch.Lines?[record] ?? double.NaN,
            Cluster = batch.Clusters?.Text(record),
        };
        foreach (ICensusSink sink in sinks)
            sink.Add(row, unit);
    }

    /// <summary>The first thing that the record lacks, if any.</summary>
    private string? Lacking(Batch batch, int record)
    {
        if (batch.Weights?[record] is double.NaN)
            return options.CensusWeight;
        if (batch.Counts?[record] is double.NaN)
            return options.CensusCount;
        for (int group = 0; group < batch.Levels.Length; group++)
        {
            if (batch.Levels[group][record] == LevelNumbering.None)
                return groups.Numberings[group].Name;
        }
        return coder.Lacking(record);
    }

    /// <summary>A batch's columns beside the covariates; null for one that is not used.</summary>
    private sealed record Batch(double[]? Weights, double[]? Counts, int[][] Levels, double[]? Lines, Column? Clusters);
}
