using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Turns batches of records into numbers, and keeps what belongs to the whole survey.</summary>
internal sealed class SurveyReader
{
    private readonly string? _denominator;
    private readonly string? _lineColumn;
    private readonly KeyColumns _key;
    private readonly AreaNumbering _areas;
    private readonly long[] _missing;
    private long _inside;
    private long _unplaced;

    /// <param name="first">The first batch, which shows the columns.</param>
    public SurveyReader(
        AreaTable first,
        SurveyDesign design,
        SurveyMeasure[] measures,
        Estimand estimand,
        RunContext context
    )
    {
        Design = design;
        Measures = measures;
        Values = Array.ConvertAll(measures, measure => measure.Name);
        _denominator = estimand.Denominator;
        _lineColumn = estimand.Figures?.LineColumn;
        _key = first.KeyColumns;
        _areas = new AreaNumbering(_key);
        _missing = new long[Values.Length];
        string[] names = [.. first.Table.Columns.Select(column => column.Name)];
        string[] measured = [.. measures.Select(measure => measure.Column).Distinct(), .. estimand.Columns];
        Columns = new SurveyColumns(names, _key, design, measured, context);
        Strata = new Strata(design);
        ReplicateWeights? replicates = design.Replicates is null
            ? null
            : new(design.Replicates, design.Weight!, Columns.Replicates);
        Weights = new SurveyWeights(design.Weight, replicates);
    }

    public SurveyDesign Design { get; }

    public SurveyMeasure[] Measures { get; }

    /// <summary>The measures' names.</summary>
    public string[] Values { get; }

    public SurveyColumns Columns { get; }

    public Strata Strata { get; }

    public SurveyWeights Weights { get; }

    /// <summary>By number. Complete after <see cref="Close"/>.</summary>
    public string[] AreaNames { get; private set; } = [];

    public SurveyBatch Read(AreaTable table, RunContext context)
    {
        int[] areas = _areas.Add(table);
        bool[] isInside = ReadSubpopulation(table, context);
        double[]? denominators = _denominator is null ? null : table.Numbers(_denominator, context);
        double[][] values = ReadValues(table, context);
        for (int k = 0; k < values.Length; k++)
            _missing[k] += KeepCounted(values[k], isInside, denominators);
        double[] weights = Weights.Read(table, isInside, context);
        (int[] strata, int[]? clusters) = Strata.Place(table, areas, context);
        bool IsCounted(int row) => Array.Exists(values, column => !double.IsNaN(column[row]));
        return new SurveyBatch
        {
            Areas = areas,
            Strata = strata,
            Clusters = clusters,
            Weights = weights,
            Replicates = Weights.ReadReplicates(table, weights, isInside, context),
            Values = values,
            Denominators = denominators,
            Lines = _lineColumn is null ? null : PovertyLines.Read(table, _lineColumn, IsCounted, context),
        };
    }

    /// <summary>Ends the input, and warns of what is doubtful in it.</summary>
    public void Close(RunContext context)
    {
        AreaNames = _areas.Names;
        if (_inside == 0)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"No record has 1 or true in {Wording.Quote(Design.Subpopulation)}, so -Subpopulation is empty. "
                    + "Check the column."
            );
        LabelChecks.WarnOfTwins(AreaNames, _key.ToString(), context);
        Labels.WarnOfNA(AreaNames.SelectMany(name => name.Split(" / ")), _key.ToString(), context);
        Strata.Close(AreaNames, context);
        Weights.Warn(context);
        WarnOfRecords(_unplaced, Wording.Quote(Design.Subpopulation), "the subpopulation", context);
        string orDenominator = _denominator is null ? "" : $" or {Wording.Quote(_denominator)}";
        foreach ((SurveyMeasure measure, long missing) in Measures.Zip(_missing).DistinctBy(pair => pair.First.Column))
            WarnOfRecords(missing, Wording.Quote(measure.Column) + orDenominator, "its estimates", context);
    }

    /// <summary>A column is read once, however many measures it has.</summary>
    private double[][] ReadValues(AreaTable table, RunContext context)
    {
        double[][] values = new double[Measures.Length][];
        for (int k = 0; k < values.Length; k++)
        {
            (string column, _, string? category) = Measures[k];
            if (category is not null)
                values[k] = Categories.Members(table.Table.Require(column), category);
            else if (k > 0 && Measures[k - 1] is { Category: null } previous && previous.Column == column)
                values[k] = [.. values[k - 1]];
            else
                values[k] = table.Numbers(column, context);
        }
        return values;
    }

    private static void WarnOfRecords(long count, string lacking, string whole, RunContext context)
    {
        if (count > 0)
            context.Warn(
                $"{Wording.Number(count)} record{(count == 1 ? "" : "s")} without {lacking}. "
                    + $"They count in the design, but not in {whole}."
            );
    }

    /// <summary>Makes NaN of the values that do not count.</summary>
    /// <returns>How many records of the subpopulation lack the value or its denominator.</returns>
    private static int KeepCounted(double[] values, bool[] isInside, double[]? denominators)
    {
        int missing = 0;
        for (int row = 0; row < values.Length; row++)
        {
            bool isMissing = double.IsNaN(values[row]) || (denominators is not null && double.IsNaN(denominators[row]));
            if (isMissing && isInside[row])
                missing++;
            if (isMissing || !isInside[row])
                values[row] = double.NaN;
        }
        return missing;
    }

    private bool[] ReadSubpopulation(AreaTable table, RunContext context)
    {
        bool[] isInside = new bool[table.RowCount];
        if (Design.Subpopulation is null)
        {
            Array.Fill(isInside, true);
            _inside += isInside.Length;
            return isInside;
        }
        double[] flags = table.Numbers(Design.Subpopulation, context);
        for (int row = 0; row < flags.Length; row++)
        {
            if (flags[row] is not (0 or 1 or double.NaN))
                throw table.Invalid(
                    Design.Subpopulation,
                    row,
                    "is not 0, 1, true or false, which -Subpopulation needs. Give it a column that is 1 for its members"
                );
            isInside[row] = flags[row] == 1;
            _inside += isInside[row] ? 1 : 0;
            _unplaced += double.IsNaN(flags[row]) ? 1 : 0;
        }
        return isInside;
    }
}
