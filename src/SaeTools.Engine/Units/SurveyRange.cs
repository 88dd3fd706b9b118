using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Units;

/// <summary>
/// Finds covariates that lie farther outside the survey's range than that range is wide. One such census unit, or a
/// code such as −9999, can outweigh all the others of its area.
/// </summary>
internal sealed class SurveyRange
{
    private readonly (string Name, double Lowest, double Highest)[] _limits;
    private readonly SortedSet<int> _areas = [];
    private string? _example;

    /// <param name="rows">The survey records that were fitted.</param>
    public SurveyRange(Design design, int[] rows)
    {
        (string, double, double) LimitsOf(DesignColumn column)
        {
            double least = rows.Min(row => column.Values[row]);
            double greatest = rows.Max(row => column.Values[row]);
            double width = greatest - least;
            return (column.Name, least - width, greatest + width);
        }
        _limits = [.. design.Columns.Select(LimitsOf)];
    }

    /// <param name="columns">The design's columns for one of the area's units, or their means.</param>
    public void Check(int area, ReadOnlySpan<double> columns)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            if (columns[j] >= _limits[j].Lowest && columns[j] <= _limits[j].Highest)
                continue;
            _areas.Add(area);
            _example ??= $"{Wording.Quote(_limits[j].Name)} reaches {Wording.Number(columns[j])}";
        }
    }

    /// <param name="names">The areas', by number.</param>
    /// <param name="what">The parameter that gave the covariates.</param>
    public void Warn(IReadOnlyList<string> names, string what, RunContext context) =>
        context.WarnAreas(
            [.. _areas.Select(area => names[area])],
            $"with a covariate in {what} that lies far outside the survey's range",
            $"Their estimates are extrapolated: {_example}. If that is a code for a missing value, empty those cells."
        );
}
