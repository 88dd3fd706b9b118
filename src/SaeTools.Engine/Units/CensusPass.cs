using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>One reading of a census, which sums its units into their areas and keeps none of them.</summary>
/// <param name="sampledOf">An area's number in the sample, from its number and name in the census.</param>
internal sealed class CensusPass(
    NestedErrorModel model,
    CensusCoder coder,
    KeyColumns key,
    NestedErrorOptions options,
    Func<int, string, int> sampledOf
)
{
    private readonly AreaNumbering _keys = new(key);
    private readonly WelfareScale _scale = options.Scale;
    private readonly double[] _designRow = new double[coder.ColumnCount];
    private readonly double[] _basisRow = new double[coder.ColumnCount];
    private readonly double[] _designSums = new double[coder.ColumnCount];
    private readonly SortedSet<string> _lackingNames = new(StringComparer.Ordinal);
    private readonly SortedSet<int> _lackingAreas = [];
    private int _lacking;

    public List<CensusArea> Areas { get; } = [];

    public string[] Names => _keys.Names;

    /// <summary>Each area's number of records.</summary>
    public List<int> Records { get; } = [];

    /// <summary>Each area's Σw, with the units that lack a covariate.</summary>
    public List<double> Sizes { get; } = [];

    /// <summary>The weighted mean of each column of the design.</summary>
    public double[] DesignMeans
    {
        get
        {
            double weight = Areas.Sum(area => area.Weight);
            return Array.ConvertAll(_designSums, sum => sum / weight);
        }
    }

    public void Read(IEnumerable<RecordBatch> batches, AreaConstants constants, RunContext context)
    {
        AreaTable? previous = null;
        foreach (RecordBatch records in batches.Where(records => records.Table.RowCount > 0))
        {
            AreaTable batch = AreaTable.OfUnits(records.Table, key, previous);
            int[] areaOf = _keys.Add(batch);
            constants.Add(batch.Table, areaOf);
            coder.Load(batch, context);
            double[]? weights = options.CensusWeight is { } column ? Weights(batch, column, context) : null;
            for (int row = 0; row < batch.RowCount; row++)
            {
                if (areaOf[row] == Areas.Count)
                    AddArea(batch.Areas[row]);
                AddUnit(row, areaOf[row], weights?[row] ?? 1);
            }
            previous = batch;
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

    private static double[] Weights(AreaTable batch, string column, RunContext context)
    {
        double[] weights = batch.Numbers(column, context);
        batch.RequireNoNegative(column, weights, "is a negative weight. Correct the cell");
        return weights;
    }

    private void AddArea(string name)
    {
        Areas.Add(new CensusArea(sampledOf(Areas.Count, name), model.Parameters, _scale));
        Records.Add(0);
        Sizes.Add(0);
    }

    private void AddUnit(int row, int area, double weight)
    {
        Records[area]++;
        bool hasWeight = !double.IsNaN(weight);
        if (hasWeight)
            Sizes[area] += weight;
        if ((hasWeight ? coder.Lacking(row) : options.CensusWeight) is { } lacking)
        {
            _lacking++;
            _lackingNames.Add(lacking);
            _lackingAreas.Add(area);
        }
        else if (weight > 0)
        {
            coder.Code(row, _designRow);
            coder.Range.Check(area, _designRow);
            Kernels.AddScaled(_designSums, weight, _designRow, _designSums);
            model.Units.Basis.Express(_designRow, _basisRow);
            Areas[area].Add(_basisRow, weight);
        }
    }
}
