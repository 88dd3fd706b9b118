using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The rows that are published, and how the survey's records and the model's areas belong to them.</summary>
/// <param name="Outline">Its rows come first. Any others are sampled areas that the population lacks.</param>
/// <param name="Areas">The population's, and then the sampled ones that it lacks.</param>
/// <param name="AreaOfSampled">For each of the survey's areas, its place among those.</param>
/// <param name="RowOfRecord">For each used record; <see cref="NoRow"/> if it is in none.</param>
internal sealed record UnitDomains(
    AreaTable Table,
    CensusOutline Outline,
    string[] Areas,
    int[] AreaOfSampled,
    int[] RowOfRecord
)
{
    public const int NoRow = -1;

    public bool[] CanPredict => field ??= [.. Table.Areas.Select((_, row) => HasUnits(row))];

    /// <summary>Each row's number of used records.</summary>
    public int[] RecordCounts
    {
        get
        {
            int[] counts = new int[Table.RowCount];
            foreach (int row in RowOfRecord.Where(row => row != NoRow))
                counts[row]++;
            return counts;
        }
    }

    /// <summary>For each area, the population's mean of each column of the design; null if it has no units.</summary>
    public double[]?[] AreaMeans()
    {
        ILookup<int, int> rows = Enumerable.Range(0, Outline.Weights.Length).ToLookup(row => Table.AreaOf[row]);
        return [.. Areas.Select((_, area) => Outline.MeansOver(rows[area]))];
    }

    public static UnitDomains OfAreas(AreaTable areas, CensusOutline outline, int[] rowOfSampled, SurveyUnits survey) =>
        new(areas, outline, areas.Areas, rowOfSampled, Array.ConvertAll(survey.AreaOf, area => rowOfSampled[area]));

    public static UnitDomains OfCensus(CensusOutline outline, SurveyUnits survey, UnitGroups groups, RunContext context)
    {
        survey.WarnOfDrift(outline.MeansOver(Enumerable.Range(0, outline.Weights.Length))!, "-Census", context);
        string key = outline.Rows.Columns[0].Name;
        UnitDomains domains;
        if (groups.Cells.Columns.Count == 0)
        {
            (AreaTable areas, int[] rows) = PopulationMeans.AllAreas(
                outline.Rows,
                key,
                survey.Areas,
                context,
                "-Census"
            );
            domains = OfAreas(areas, outline, rows, survey);
        }
        else
        {
            AreaTable cells = AreaTable.OfCells(outline.Rows, key, period: null, groups.Cells.Columns, "-Census");
            domains = OfCells(cells, outline, survey, groups.CellOfRecord, context);
        }
        int[] counts = domains.RecordCounts;
        context.WarnAreas(
            domains.Table.AreasWhere(row => row < outline.Units.Length && outline.Units[row] < counts[row]),
            "with fewer records in -Census than in the survey",
            "Each census record is taken as one unit, so their errors are those of very small populations. "
                + "If it stands for several, name their number with -CensusCount."
        );
        return domains;
    }

    private static UnitDomains OfCells(
        AreaTable cells,
        CensusOutline outline,
        SurveyUnits survey,
        int[]? cellOfRecord,
        RunContext context
    )
    {
        List<string> areas = [.. cells.DistinctAreas];
        int[] areaOfSampled = KeyMatcher.Match(survey.Areas, cells.DistinctAreas);
        for (int sampled = 0; sampled < areaOfSampled.Length; sampled++)
        {
            if (areaOfSampled[sampled] >= 0)
                continue;
            areaOfSampled[sampled] = areas.Count;
            areas.Add(survey.Areas[sampled]);
        }

        Dictionary<(int, int), int> rowOf = Enumerable
            .Range(0, cells.RowCount)
            .ToDictionary(row => (cells.AreaOf[row], outline.Cells[row]));
        int RowOf(int sampled, int record) =>
            cellOfRecord is null
                ? NoRow
                : rowOf.GetValueOrDefault((areaOfSampled[sampled], cellOfRecord[record]), NoRow);
        int[] rowOfRecord = [.. survey.AreaOf.Select(RowOf)];
        bool IsLeftOut(int sampled, int record) =>
            cellOfRecord is null ? areaOfSampled[sampled] >= cells.DistinctAreas.Length : rowOfRecord[record] == NoRow;
        context.WarnAreas(
            [.. survey.AreaOf.Where(IsLeftOut).Distinct().Select(sampled => survey.Areas[sampled])],
            "with survey records in a cell that -Census lacks",
            "Those records count in the regression, and their cells get no row."
        );
        return new UnitDomains(cells, outline, [.. areas], areaOfSampled, rowOfRecord);
    }

    private bool HasUnits(int row) => row < Outline.Weights.Length && Outline.Weights[row] > 0;
}
