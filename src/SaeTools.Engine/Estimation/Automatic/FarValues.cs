using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// An unsampled area's covariate can lie far beyond all that the survey has seen. A line says nothing there, and behind
/// a log link it would give an absurd estimate. So such a value is brought nearer, with a warning.
/// </summary>
/// <param name="isSampled">For each row.</param>
internal sealed class FarValues(bool[] isSampled)
{
    /// <summary>How far a line is followed beyond the sampled values, in their ranges.</summary>
    private const double Reach = 1;

    private readonly SortedSet<int> _rows = [];
    private readonly List<string> _columns = [];

    public DesignColumn Limited(DesignColumn column)
    {
        double[] seen = [.. column.Values.Where((value, row) => isSampled[row] && !double.IsNaN(value))];
        if (column.IsCategorical || seen.Length == 0)
            return column;
        double margin = Reach * (seen.Max() - seen.Min());
        double least = seen.Min() - margin;
        double most = seen.Max() + margin;
        int[] far =
        [
            .. Enumerable
                .Range(0, isSampled.Length)
                .Where(row => column.Values[row] < least || column.Values[row] > most),
        ];
        if (far.Length == 0)
            return column;
        _rows.UnionWith(far);
        _columns.Add(column.Name);
        return column with { Values = Array.ConvertAll(column.Values, value => Math.Clamp(value, least, most)) };
    }

    public void Warn(AreaTable table, RunContext context) =>
        context.WarnAreas(
            [.. _rows.Select(table.RowName)],
            $"without a sample, and with {Wording.FirstFew(_columns)} far beyond the sampled areas' values",
            "The model follows a covariate only so far, so their estimates may be further off than their intervals "
                + "say. Check those cells, or take a skewed covariate's logarithm."
        );
}
