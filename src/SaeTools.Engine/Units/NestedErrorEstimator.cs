using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>From survey records, and a population's means or a census, to estimates of areas.</summary>
public sealed class NestedErrorEstimator
{
    private readonly AreaTable _records;
    private readonly Formula _formula;
    private readonly NestedErrorOptions _options;
    private readonly RunContext _context;

    private NestedErrorEstimator(Table records, Formula formula, NestedErrorOptions options, RunContext context)
    {
        options.Check();
        formula.RequireLinear("A unit-level model takes linear terms: for a curve, add I(x^2) or classes of x.");
        _records = AreaTable.OfUnits(records, options.Area);
        _formula = formula;
        _options = options;
        _context = context;
    }

    public static EstimateSet Estimate(Table records, Formula formula, NestedErrorOptions options, RunContext context)
    {
        var labels = LabelAgreement.With(records);
        options = options with
        {
            Census = options.Census?.Agreeing(labels, options.Area),
            Population = options.Population is null ? null : labels.Apply(options.Population, options.Area, context),
        };
        var estimator = new NestedErrorEstimator(records, formula, options, context);
        return options.Population is { } population ? estimator.FromMeans(population) : estimator.FromCensus();
    }

    /// <summary>Reads only the columns that the model needs.</summary>
    public static EstimateSet Estimate(
        IRecordSource records,
        Formula formula,
        NestedErrorOptions options,
        RunContext context
    )
    {
        IEnumerable<string> covariates = formula
            .Terms.SelectMany(term => term.Variables)
            .SelectMany(variable => variable.Expression.Columns)
            .Where(name => records.Has(name) || options.Population?.Find(name) is null);
        ColumnRequest[] requests = options.Area is { } key
            ?
            [
                .. key.Names.Select(ColumnRequest.Label),
                ColumnRequest.Number(formula.Response),
                .. covariates.Select(ColumnRequest.AsFound),
            ]
            : [.. records.Names.Select(ColumnRequest.AsFound)];
        return Estimate(
            Concatenate([.. records.Read(requests, context).Select(batch => batch.Table)]),
            formula,
            options,
            context
        );
    }

    private static Table Concatenate(Table[] batches)
    {
        IEnumerable<object?> Cells(int column) =>
            batches.SelectMany(batch => Enumerable.Range(0, batch.RowCount).Select(row => batch.Columns[column][row]));
        IEnumerable<Column> first = batches.FirstOrDefault()?.Columns ?? [];
        return new Table(
            [.. first.Select((column, index) => Column.Of(column.Name, Cells(index)))],
            batches.Sum(batch => batch.RowCount)
        );
    }

    /// <summary>Each row's number in the sample.</summary>
    private static int[] AreaOfRow(AreaTable areas, IEnumerable<int> rowOfArea)
    {
        int[] numbers = [.. Enumerable.Repeat(NestedParameters.Unsampled, areas.RowCount)];
        int area = 0;
        foreach (int row in rowOfArea)
            numbers[row] = area++;
        return numbers;
    }

    private EstimateSet FromMeans(Table population)
    {
        string[] named = [.. _records.Areas.Distinct()];
        (AreaTable areas, int[] rowOfNamed) = PopulationMeans.AllAreas(
            population,
            _records.KeyColumns,
            named,
            _context
        );
        Dictionary<string, int> rowOf = named.Zip(rowOfNamed).ToDictionary(StringComparer.Ordinal);
        int[] rowOfRecord = Array.ConvertAll(_records.Areas, area => rowOf[area]);
        var covariates = new Covariates(
            PopulationMeans.Stack(_formula, _records, areas, rowOfRecord, _context),
            _context
        );
        var survey = new SurveyUnits(_records, _formula, covariates, _options, _context);
        PopulationMeans.RequireMeansSuffice(_formula, covariates, survey.Used, rowOfRecord);
        NestedErrorModel model = survey.Fit(_options, _context);

        // The areas stand below the records.
        int first = _records.RowCount;
        bool[] canPredict = survey.Design.CanPredict[first..];
        bool[] complete = covariates.Complete([_formula])[first..];
        _context.WarnAreas(
            areas.AreasWhere(row => row < population.RowCount && !complete[row]),
            "without their covariates in -Population",
            "They keep their rows, with no estimate."
        );
        WarnOfUnlikeMeans(survey, areas, rowOfRecord, canPredict);

        int[] areaOfRow = AreaOfRow(areas, survey.Areas.Select(area => rowOf[area]));
        var sample = new SampleFigures(model.Units, areaOfRow, _options.Scale, _options.Wanted);
        double[] MeansOf(int row) => Array.ConvertAll(model.Units.Basis.Columns, column => column[first + row]);
        double[][] means = [.. Enumerable.Range(0, areas.RowCount).Select(MeansOf)];
        var fit = new NestedErrorFit(model, new AreaMeans(sample, means, Sizes(areas, sample, canPredict)));
        return new NestedErrorPublisher(fit, survey, _options).Publish(areas, canPredict, _context);
    }

    private void WarnOfUnlikeMeans(SurveyUnits survey, AreaTable areas, int[] rowOfRecord, bool[] canPredict)
    {
        IReadOnlyList<DesignColumn> columns = survey.Design.Columns;
        double Mean(DesignColumn column, int row) => column.Values[_records.RowCount + row];

        // Each area counts by its records, as it does in the survey's own means.
        int[] known = [.. survey.Rows.Select(record => rowOfRecord[record]).Where(row => canPredict[row])];
        if (known.Length > 0)
        {
            double[] expected = [.. columns.Select(column => known.Average(row => Mean(column, row)))];
            survey.WarnOfDrift(expected, "-Population", _context);
        }

        var range = new SurveyRange(survey.Design, survey.Rows);
        foreach (int row in Enumerable.Range(0, areas.RowCount).Where(row => canPredict[row]))
            range.Check(row, [.. columns.Select(column => Mean(column, row))]);
        range.Warn(areas.Areas, "-Population", _context);
    }

    /// <summary>Each area's N; infinite where it is not known.</summary>
    private double[] Sizes(AreaTable areas, SampleFigures sample, bool[] canPredict)
    {
        if (_options.PopulationSize is not { } column)
            return [.. Enumerable.Repeat(double.PositiveInfinity, areas.RowCount)];
        double[] sizes = PopulationMeans.Sizes(areas, column, _context);
        for (int row = 0; row < sizes.Length; row++)
        {
            if (sizes[row] < sample.Size(row))
            {
                string records = Wording.Count((int)sample.Size(row), "survey record");
                throw areas.Invalid(column, row, $"is less than the area's {records}. Give the number of units");
            }
        }
        _context.WarnAreas(
            areas.AreasWhere(row => canPredict[row] && !(sizes[row] > 0)),
            $"without a positive {Wording.Quote(column)}",
            "They are estimated as if their populations were very large."
        );
        return Array.ConvertAll(sizes, size => size > 0 ? size : double.PositiveInfinity);
    }

    private EstimateSet FromCensus()
    {
        var covariates = new Covariates(_records, _context);
        var survey = new SurveyUnits(_records, _formula, covariates, _options, _context);
        NestedErrorModel model = survey.Fit(_options, _context);

        var coder = new CensusCoder(survey.Design, covariates, survey.Rows, _context);
        var reader = new CensusReader(model, coder, survey.Areas, _options, _context);
        (CensusPass sums, Table listed) = reader.Read(_records.KeyColumns);
        survey.WarnOfDrift(sums.DesignMeans, "-Census", _context);
        string key = listed.Columns[0].Name;
        (AreaTable areas, int[] rowOfArea) = PopulationMeans.AllAreas(listed, key, survey.Areas, _context, "-Census");

        int[] areaOfRow = AreaOfRow(areas, rowOfArea);
        var sample = new SampleFigures(model.Units, areaOfRow, _options.Scale, _options.Wanted);
        _context.WarnAreas(
            areas.AreasWhere(row => row < listed.RowCount && sums.Records[row] < sample.Size(row)),
            "with fewer records in -Census than in the survey",
            "Each census record is taken as one unit, so their errors are those of very small populations."
        );
        CensusArea[] census =
        [
            .. sums.Areas,
            .. areaOfRow[listed.RowCount..].Select(area => new CensusArea(area, model.Parameters, sample.Scale)),
        ];
        var fit = new NestedErrorFit(model, new CensusTargets(sample, census));
        bool[] canPredict = Array.ConvertAll(census, area => area.Weight > 0);
        return new NestedErrorPublisher(fit, survey, _options).Publish(areas, canPredict, _context);
    }
}
