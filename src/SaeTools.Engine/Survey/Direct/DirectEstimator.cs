using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>
/// Direct estimates from survey records that arrive in batches. Memory grows with areas and clusters alone, but for
/// quantiles, which hold the records.
/// </summary>
public sealed class DirectEstimator
{
    private readonly string[] _values;
    private readonly SurveyDesign _design;
    private readonly Estimand _estimand;
    private readonly List<AreaSums> _areas = [];
    private readonly List<SurveyBatch> _held = [];
    private readonly LabelAgreement _labels = LabelAgreement.OfStack();
    private SurveyReader? _survey;
    private AreaTable? _latest;

    public DirectEstimator(IReadOnlyList<string> values, SurveyDesign design, Estimand? estimand = null)
    {
        _values = [.. values.Distinct(StringComparer.OrdinalIgnoreCase)];
        _design = design;
        _estimand = estimand ?? new Estimand();
        if (_values.Length > Limits.SurveyValues)
            throw Limits.Exceeded("-Value", Limits.SurveyValues, "columns", "Estimate them in several runs.");
        _design.RequireConsistent();
        _estimand.RequireConsistent(design);
    }

    /// <returns>The only columns that further batches need.</returns>
    public string[] Add(Table batch, RunContext context)
    {
        Add(AreaTable.OfUnits(_labels.Apply(batch, _design.Area, context), _design.Area, _latest), context);
        return _survey!.Columns.All;
    }

    /// <summary>Streams a whole file, and only the columns needed.</summary>
    public void Add(IRecordSource source, RunContext context)
    {
        KeyColumns key = _design.Area ?? SurveyFile.DefaultKey(source, context);
        string[] measured = _estimand.Denominator is null ? _values : [.. _values, _estimand.Denominator];
        var columns = new SurveyColumns(source.Names, key, _design, measured, context);
        foreach (RecordBatch batch in source.Agreeing(_labels, key).Read(columns.Requests, context))
            Add(AreaTable.OfUnits(batch.Table, key, _latest), context);
    }

    /// <summary>One record for each area, in order of first appearance.</summary>
    public Table Finish(RunContext context) => Close(context).ToTable(context);

    internal SurveyBatch Add(AreaTable table, RunContext context)
    {
        _survey ??= new SurveyReader(table, _design, _values, _estimand.Denominator, context);
        _latest = table;
        SurveyBatch batch = _survey.Read(table, context);
        if (_estimand.Share is null)
            Sum(batch, _survey);
        else
            _held.Add(batch);
        return batch;
    }

    /// <summary>Ends the input, and warns of what is doubtful.</summary>
    internal DirectEstimates Close(RunContext context)
    {
        if (_survey is null)
            throw new SaeException(
                ErrorId.TooFewAreas,
                "There is no input. Pipe in the survey's records, or name a file that holds some with -Path."
            );
        _survey.Close(context);
        SurveyQuantiles? quantiles = null;
        if (_estimand.Share is { } share)
        {
            quantiles = new SurveyQuantiles(_held, _survey, share);
            foreach (SurveyBatch batch in _held)
                Sum(quantiles.Indicators(batch), _survey);
        }
        foreach (AreaSums area in _areas)
            area.Design.Close();
        var estimates = new DirectEstimates(_survey, _estimand, _areas, quantiles);
        estimates.Warn(context);
        return estimates;
    }

    private void Sum(SurveyBatch batch, SurveyReader survey)
    {
        Span<double> terms = stackalloc double[Linearised.TermCount(_values.Length)];
        for (int row = 0; row < batch.Count; row++)
        {
            int area = batch.Areas[row];
            if (area == _areas.Count)
                _areas.Add(new AreaSums(survey, _estimand));
            _areas[area].Add(batch, row, terms);
        }
    }
}
