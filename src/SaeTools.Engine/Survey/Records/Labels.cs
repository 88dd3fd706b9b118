using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Numbers the labels of strata from 0, in order of first appearance.</summary>
internal sealed class Labels
{
    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);
    private readonly List<string> _names = [];
    private string? _latest;
    private int _latestNumber;

    public IReadOnlyList<string> Names => _names;

    /// <summary>R writes a missing value as NA, which is also Namibia's code.</summary>
    public static void WarnOfNA(IEnumerable<string> labels, string column, RunContext context)
    {
        if (labels.Contains("NA", StringComparer.Ordinal))
            context.Warn(
                $"Column {Wording.Quote(column)} has the label 'NA', which is used as a name like any other. "
                    + "If it stands for a missing value, fill in the right labels."
            );
    }

    /// <summary>The label of a record's stratum or cluster.</summary>
    public static string InDesign(AreaTable table, Column column, int row) =>
        column.Text(row)
        ?? throw table.Invalid(
            column.Name,
            row,
            "leaves the record outside the design. Fill it in",
            ErrorId.InvalidArgument
        );

    public int Number(string label)
    {
        // Records mostly come in runs of one label.
        if (label == _latest)
            return _latestNumber;
        if (!_numbers.TryGetValue(label, out _latestNumber))
        {
            _latestNumber = _names.Count;
            _numbers[label] = _latestNumber;
            _names.Add(label);
        }
        _latest = label;
        return _latestNumber;
    }
}
