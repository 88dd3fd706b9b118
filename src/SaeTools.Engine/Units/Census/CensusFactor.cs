using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Pairs a factor's labels in the census with its levels in the survey, which must have them all.</summary>
internal sealed class CensusFactor(string name, string[] levels)
{
    /// <summary>Every label met so far; NaN for a sign that stands for no value.</summary>
    private readonly Dictionary<string, double> _levelOfLabel = new(StringComparer.Ordinal);

    /// <summary>Null if the covariate is a quantity.</summary>
    /// <param name="rows">The survey records that were fitted.</param>
    public static CensusFactor? Of(Covariate covariate, int[] rows, RunContext context)
    {
        if (covariate.Labels is not { } labels)
            return null;
        string[] levels = [.. rows.Select(row => labels[row]!).Distinct()];
        LabelChecks.WarnOfTwins(levels, covariate.Name, context);
        return new CensusFactor(covariate.Name, levels);
    }

    /// <summary>The number of a survey record's level.</summary>
    public int LevelOf(string label) => Array.IndexOf(levels, label);

    /// <summary>The number of each census record's level; NaN for none.</summary>
    public double[] Levels(AreaTable batch)
    {
        Column column = batch.Table.Require(name);
        double[] numbers = new double[batch.RowCount];
        for (int row = 0; row < numbers.Length; row++)
        {
            if (column.Text(row) is not { } label)
                numbers[row] = double.NaN;
            else if (!_levelOfLabel.TryGetValue(label, out numbers[row]))
                numbers[row] = _levelOfLabel[label] = Match(label, batch, row);
        }
        return numbers;
    }

    public void NoteAbsentLevels(RunContext context)
    {
        string[] absent = [.. levels.Where((_, level) => !_levelOfLabel.ContainsValue(level))];
        if (absent.Length == 0)
            return;
        context.Note(
            $"No census record has the survey's {(absent.Length == 1 ? "level" : "levels")} {Wording.FirstFew(absent)} "
                + $"of {Wording.Quote(name)}, so the estimates are of the other levels."
        );
    }

    private double Match(string label, AreaTable batch, int row)
    {
        int level = KeyMatcher.Match([label], levels)[0];
        if (level >= 0)
            return level;
        if (batch.Table.Require(name).Read(row).Kind == CellKind.Marker)
            return double.NaN;
        throw batch.Invalid(
            name,
            row,
            $"is a level that the survey lacks, so its effect is unknown. The survey has "
                + $"{Wording.FirstFew(levels, 10)}. Merge it with one of those, or leave the factor out",
            ErrorId.InvalidArgument
        );
    }
}
