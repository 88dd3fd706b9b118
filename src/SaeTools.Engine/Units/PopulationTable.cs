using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The survey beside -Population, the table of each area's covariate means.</summary>
internal sealed class PopulationTable
{
    private readonly AreaTable _areas;
    private readonly RunContext _context;

    /// <summary>For every record, used or not.</summary>
    private readonly int[] _rowOfRecord;

    public PopulationTable(AreaTable records, Formula formula, NestedErrorOptions options, RunContext context)
    {
        _context = context;
        Table population = options.Population!;
        string[] named = [.. records.Areas.Distinct()];
        (_areas, int[] rowOfNamed) = PopulationMeans.AllAreas(population, records.KeyColumns, named, context);
        Dictionary<string, int> rowOf = named.Zip(rowOfNamed).ToDictionary(StringComparer.Ordinal);
        _rowOfRecord = Array.ConvertAll(records.Areas, area => rowOf[area]);

        var covariates = new Covariates(
            PopulationMeans.Stack(formula, records, _areas, _rowOfRecord, context),
            context
        );
        Survey = new SurveyUnits(WithGroups(records, formula), formula, covariates, options, context);
        PopulationMeans.RequireMeansSuffice(formula, covariates, Survey.Used, _rowOfRecord);
        Groups = new UnitGroups(formula, Survey, by: [], context);
        RequireGroupsOfAreas();

        // The areas stand below the records.
        int[][] levels = Array.ConvertAll(Groups.Numberings, numbering => numbering.Number(_areas.Table));
        bool HasLevels(int row) => levels.All(group => group[row] != LevelNumbering.None);
        bool[] canPredict =
        [
            .. Survey.Design.CanPredict[records.RowCount..].Select((can, row) => can && HasLevels(row)),
        ];
        bool[] complete = covariates.Complete([Survey.Design.Formula])[records.RowCount..];
        context.WarnAreas(
            _areas.AreasWhere(row => row < population.RowCount && !(complete[row] && HasLevels(row))),
            "without their covariates in -Population",
            "They keep their rows, with no estimate."
        );
        WarnOfUnlikeMeans(canPredict);
        Groups.WarnOfUnlikeLevels("-Population", context);

        int[] rowOfSampled = Array.ConvertAll(Survey.Areas, area => rowOf[area]);
        Domains = UnitDomains.OfAreas(_areas, Outline(canPredict, levels), rowOfSampled, Survey);
        Sizes = ReadSizes(options.PopulationSize);
    }

    public SurveyUnits Survey { get; }

    public UnitGroups Groups { get; }

    public UnitDomains Domains { get; }

    /// <summary>Each area's N; infinite where it is not known.</summary>
    public double[] Sizes { get; }

    private double[] MeansOf(int row) =>
        [.. Survey.Design.Columns.Select(column => column.Values[_rowOfRecord.Length + row])];

    /// <summary>Each area is one unit, with the means for its covariates.</summary>
    private CensusOutline Outline(bool[] canPredict, int[][] levels)
    {
        var sums = new OutlineSums(Survey.Design.Columns.Count);
        for (int row = 0; row < _areas.RowCount; row++)
        {
            sums.AddRow(_areas.Areas[row]);
            int[] own = Array.ConvertAll(levels, group => group[row]);
            if (canPredict[row])
                sums.Add(
                    row,
                    new CensusUnit
                    {
                        Design = MeansOf(row),
                        Levels = own,
                        Weight = 1,
                    }
                );
        }
        int[] cells = new int[_areas.RowCount];
        return new CensusOutline(
            _areas.Table,
            cells,
            [],
            sums.Weights,
            sums.Means,
            [],
            sums.Levels(Groups.LevelCounts)
        );
    }

    /// <summary>A group's column that only the areas have describes each of their records.</summary>
    private AreaTable WithGroups(AreaTable records, Formula formula)
    {
        Table table = records.Table;
        foreach (Column column in formula.Groups.SelectMany(UnitGroups.ColumnsOf).Select(RequireGroup))
        {
            if (table.Find(column.Name) is null)
                table = table.With(Column.Of(column.Name, _rowOfRecord.Select(row => column[row])));
        }
        return table == records.Table ? records : AreaTable.OfUnits(table, records.KeyColumns);
    }

    private Column RequireGroup(string name) =>
        _areas.Table.Find(name)
        ?? throw new SaeException(
            ErrorId.ColumnNotFound,
            $"-Population has no column {Wording.Quote(name)}, which must give each area's group. "
                + "For groups within areas, use -Census."
        );

    private void RequireGroupsOfAreas()
    {
        foreach ((LevelNumbering group, int[] levels) in Groups.Numberings.Zip(Groups.LevelOfRecord))
        {
            if (Survey.AreaOf.Zip(levels).Distinct().Count() > Survey.Areas.Length)
            {
                throw new SaeException(
                    ErrorId.InvalidFormula,
                    $"The group {Wording.Quote(group.Name)} varies within areas, so its levels' shares do not follow "
                        + "from -Population. Give -Census a record for each area and level, with -CensusCount."
                );
            }
        }
    }

    private void WarnOfUnlikeMeans(bool[] canPredict)
    {
        // Each area counts by its records, as it does in the survey's own means.
        double[][] means = [.. Enumerable.Range(0, _areas.RowCount).Select(MeansOf)];
        int[] known = [.. Survey.Rows.Select(record => _rowOfRecord[record]).Where(row => canPredict[row])];
        if (known.Length > 0)
        {
            double[] expected = [.. Survey.Design.Columns.Select((_, j) => known.Average(row => means[row][j]))];
            Survey.WarnOfDrift(expected, "-Population", _context);
        }

        var range = new SurveyRange(Survey.Design, Survey.Rows);
        foreach (int row in Enumerable.Range(0, _areas.RowCount).Where(row => canPredict[row]))
            range.Check(row, means[row]);
        range.Warn(_areas.Areas, "-Population", _context);
    }

    private double[] ReadSizes(string? column)
    {
        if (column is null)
            return [.. Enumerable.Repeat(double.PositiveInfinity, _areas.RowCount)];
        double[] sizes = PopulationMeans.Sizes(_areas, column, _context);
        int[] counts = Domains.RecordCounts;
        for (int row = 0; row < sizes.Length; row++)
        {
            if (sizes[row] < counts[row])
            {
                string records = Wording.Count(counts[row], "survey record");
                throw _areas.Invalid(column, row, $"is less than the area's {records}. Give the number of units");
            }
        }
        _context.WarnAreas(
            _areas.AreasWhere(row => Domains.CanPredict[row] && !(sizes[row] > 0)),
            $"without a positive {Wording.Quote(column)}",
            "They are estimated as if their populations were very large."
        );
        return Array.ConvertAll(sizes, size => size > 0 ? size : double.PositiveInfinity);
    }
}
