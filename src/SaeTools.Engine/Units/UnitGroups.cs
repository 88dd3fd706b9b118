using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// The groups that have random effects, and the cells of -By, numbered alike in the survey and the population. A column
/// of -By that the formula lacks is a group too, since its cells would otherwise differ by their covariates alone.
/// </summary>
internal sealed class UnitGroups
{
    public UnitGroups(Formula formula, SurveyUnits survey, IReadOnlyList<string> by, RunContext context)
    {
        AreaTable records = survey.Records;
        string[] absent = [.. by.Where(name => records.Table.Find(name) is null)];
        if (absent.Length > 0)
        {
            context.Warn(
                $"The survey has no column {Wording.FirstFew(absent)} of -By. An area's cells then have no direct "
                    + "estimate and differ by their covariates alone, which their errors take to be right."
            );
        }
        Cells = new LevelNumbering(by);
        CellOfRecord = absent.Length == 0 ? Cells.Require(records, survey.Rows) : null;

        HashSet<string> inFormula = ColumnNames.NewSet();
        inFormula.UnionWith(formula.Variables.SelectMany(variable => variable.Expression.Columns));
        IEnumerable<string[]> ofFormula = formula.Groups.Select(ColumnsOf);
        IEnumerable<string[]> ofCells = by.Except(absent).Where(inFormula.Add).Select(name => new[] { name });
        Numberings = [.. ofFormula.Concat(ofCells).Select(columns => new LevelNumbering(columns))];
        LevelOfRecord = Array.ConvertAll(Numberings, numbering => numbering.Require(records, survey.Rows));
        foreach (string name in Columns)
        {
            Column column = records.Table.Require(name);
            LabelChecks.WarnOfTwins([.. survey.Rows.Select(row => column.Text(row)!).Distinct()], name, context);
        }
    }

    public LevelNumbering[] Numberings { get; }

    /// <summary>By group, then by used record.</summary>
    public int[][] LevelOfRecord { get; }

    public LevelNumbering Cells { get; }

    /// <summary>0 without -By; null if the survey lacks one of its columns.</summary>
    public int[]? CellOfRecord { get; }

    public int Count => Numberings.Length;

    public int[] LevelCounts => Array.ConvertAll(Numberings, numbering => numbering.Count);

    public IEnumerable<string> Columns => Numberings.SelectMany(numbering => numbering.Columns).Distinct();

    public static string[] ColumnsOf(Term group) =>
        [.. group.Variables.SelectMany(variable => variable.Expression.Columns)];

    /// <summary>To be called after the population's last record.</summary>
    /// <param name="what">The parameter that gave it.</param>
    public void WarnOfUnlikeLevels(string what, RunContext context)
    {
        foreach (LevelNumbering group in Numberings.Where(group => group.AreUnlike))
        {
            context.Warn(
                $"The survey and {what} each have levels of {Wording.Quote(group.Name)} that the other lacks. "
                    + "A level without records gets no effect of its own, so check that both code it alike."
            );
        }
    }
}
