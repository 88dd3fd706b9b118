using SaeTools.Engine.Files;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>
/// Direct estimates from survey records that arrive in batches. Memory grows with areas and clusters alone, but for
/// quantiles, the Gini coefficient, relative lines and categories, which hold the records.
/// </summary>
public sealed class DirectEstimator
{
    /// <summary>The column that puts every record in one area.</summary>
    private const string OverallKey = "(Overall)";

    private readonly string[] _values;
    private readonly SurveyDesign _design;
    private readonly Estimand _estimand;
    private readonly List<AreaSums> _areas = [];
    private readonly List<SurveyBatch> _held = [];
    private readonly LabelAgreement _labels = LabelAgreement.OfStack();

    /// <summary>The batches that wait until every category is known.</summary>
    private readonly List<AreaTable> _unread = [];

    /// <summary>The values that are categories; null before the first batch.</summary>
    private string[]? _categorical;
    private SurveyReader? _survey;
    private DirectFigures? _figures;
    private AreaTable? _latest;

    public DirectEstimator(IReadOnlyList<string> values, SurveyDesign design, Estimand? estimand = null)
    {
        _values = [.. values.Distinct(StringComparer.OrdinalIgnoreCase)];
        _design = design.IsOverall ? design with { Area = OverallKey } : design;
        _estimand = estimand ?? new Estimand();
        if (_values.Length > Limits.SurveyValues)
            throw Limits.Exceeded("-Value", Limits.SurveyValues, "columns", "Estimate them in several runs.");
        _design.RequireConsistent();
        _estimand.RequireConsistent(design);
    }

    /// <returns>The only columns that further batches need; null while that is not known.</returns>
    public string[]? Add(Table batch, RunContext context)
    {
        Receive(_labels.Apply(batch, _design.Area, context), _design.Area, context);
        return _survey?.Columns.All;
    }

    /// <summary>Streams a whole file, and only the columns needed.</summary>
    public void Add(IRecordSource source, RunContext context)
    {
        KeyColumns key = _design.Area ?? SurveyFile.DefaultKey(source, context);
        string[] valueColumns = Array.ConvertAll(_values, Categories.ColumnOf);
        var columns = new SurveyColumns(source.Names, key, _design, [.. valueColumns, .. _estimand.Columns], context);
        ColumnRequest[] asFound = Array.ConvertAll(valueColumns, ColumnRequest.AsFound);
        if (_categorical is null && source.Read(asFound, context.WithOwnNotices()).FirstOrDefault() is { } first)
            FindCategories(first.Table);

        string[] labelled = Array.ConvertAll(_categorical ?? [], Categories.ColumnOf);
        ColumnRequest[] requests =
        [
            .. columns.Requests.Where(request => request.Name != OverallKey && !labelled.Contains(request.Name)),
            .. labelled.Select(ColumnRequest.Label),
        ];
        foreach (RecordBatch batch in source.Agreeing(_labels, key).Read(requests, context))
            Receive(batch.Table, key, context);
    }

    /// <summary>One record for each area, in order of first appearance.</summary>
    public Table Finish(RunContext context) => Close(context).ToTable(context);

    /// <summary>For values that are numbers.</summary>
    internal SurveyBatch Add(AreaTable table, RunContext context)
    {
        _survey ??= new SurveyReader(table, _design, Measures(table.Table, context), _estimand, context);
        SurveyBatch batch = _survey.Read(table, context);
        if (_estimand.NeedsAllRecords)
        {
            _held.Add(batch);
            return batch;
        }
        _figures ??= new DirectFigures([], _survey, _estimand, context);
        Sum(_figures.Variables(batch), _survey);
        return batch;
    }

    /// <summary>Ends the input, and warns of what is doubtful.</summary>
    internal DirectEstimates Close(RunContext context)
    {
        foreach (AreaTable table in _unread)
            Add(table, context);
        if (_survey is null)
            throw new SaeException(
                ErrorId.TooFewAreas,
                "There is no input. Pipe in the survey's records, or name a file that holds some with -Path."
            );
        _survey.Close(context);
        _figures ??= new DirectFigures(_held, _survey, _estimand, context);
        foreach (SurveyBatch batch in _held)
            Sum(_figures.Variables(batch), _survey);
        foreach (AreaSums area in _areas)
            area.Design.Close();
        var estimates = new DirectEstimates(_survey, _estimand, _areas, _figures);
        estimates.Warn(context);
        return estimates;
    }

    private void Receive(Table batch, KeyColumns? key, RunContext context)
    {
        if (_design.IsOverall)
            batch = batch.With(Column.Of(OverallKey, Enumerable.Repeat(RowGroup.Everything, batch.RowCount)));
        _latest = AreaTable.OfUnits(batch, key, _latest);
        if (FindCategories(batch).Length > 0)
            _unread.Add(_latest);
        else
            Add(_latest, context);
    }

    /// <summary>Words are categories only where shares are wanted. Elsewhere they are a mistake to point out.</summary>
    private string[] FindCategories(Table first)
    {
        bool takesShares = _estimand is { Denominator: null, Wanted: [{ Statistic: UnitStatistic.Mean }] };
        return _categorical ??= Array.FindAll(_values, value => takesShares && Categories.AreIn(value, first));
    }

    private SurveyMeasure[] Measures(Table first, RunContext context)
    {
        IEnumerable<SurveyMeasure> Of(string value) =>
            _categorical?.Contains(value) == true
                ? Categories.Shares(value, _unread, context)
                : _estimand.Wanted.Select(figure => new SurveyMeasure(first.Require(value).Name, figure));
        SurveyMeasure[] measures = [.. _values.SelectMany(Of)];
        if (measures.Length > Limits.SurveyValues)
        {
            const string Mend = "Each statistic, line and category counts as one. Merge some, or use several runs.";
            throw Limits.Exceeded("-Value", Limits.SurveyValues, "estimates", Mend);
        }
        return measures;
    }

    private void Sum(SurveyBatch batch, SurveyReader survey)
    {
        Span<double> terms = stackalloc double[Linearised.TermCount(survey.Measures.Length)];
        for (int row = 0; row < batch.Count; row++)
        {
            int area = batch.Areas[row];
            if (area == _areas.Count)
                _areas.Add(new AreaSums(survey, _estimand));
            _areas[area].Add(batch, row, terms);
        }
    }
}
