using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Streams a census of any size, as often as a model needs, and makes the table of its rows.</summary>
internal sealed class CensusReader
{
    /// <summary>
    /// The column of each area's number of units, or their total weight, for the later steps' -Weight.
    /// </summary>
    public const string SizeColumn = "PopulationSize";

    private readonly IRecordSource _source;
    private readonly CensusCoder _coder;
    private readonly UnitGroups _groups;
    private readonly NestedErrorOptions _options;
    private readonly RunContext _context;
    private readonly KeyColumns _key;
    private readonly List<ColumnRequest> _needed;

    public CensusReader(SurveyUnits survey, UnitGroups groups, NestedErrorOptions options, RunContext context)
    {
        _source = options.Census!;
        _coder = new CensusCoder(survey.Design, survey.Covariates, survey.Rows, context);
        _groups = groups;
        _options = options;
        _context = context;
        _key = KeyLike(survey.Records.KeyColumns);
        string?[] numbers = [options.CensusWeight, options.CensusCount, options.Figures.LineColumn];
        _needed =
        [
            .. _key.Names.Concat(groups.Columns).Concat(options.By).Select(ColumnRequest.Label),
            .. _coder.Requests,
            .. numbers.OfType<string>().Select(ColumnRequest.Number),
        ];
    }

    /// <summary>The first reading, which checks the census and warns of what is doubtful in it.</summary>
    public CensusOutline Outline(params ICensusSink[] sinks) => Naming(() => ReadOutline(sinks));

    /// <summary>A later one, whose rows are the outline's.</summary>
    public void ReadAgain(ICensusSink sink) =>
        Naming(() =>
        {
            RunContext quiet = _context.WithOwnNotices();
            var pass = new CensusPass(_coder, _groups, _key, _options, [sink]);
            pass.Read(_source.Read(_needed, quiet), new AreaConstants([]), withClusters: false, quiet);
            return pass;
        });

    private static T Naming<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"-Census: {error.Message}", error);
        }
    }

    private CensusOutline ReadOutline(ICensusSink[] sinks)
    {
        foreach (ColumnRequest request in _needed)
            RequireColumn(request.Name);
        bool hasClusters = _options.Cluster is not null && _source.Has(_options.Cluster);
        List<ColumnRequest> needed = hasClusters ? [.. _needed, ColumnRequest.Label(_options.Cluster!)] : _needed;

        var sums = new OutlineSums(_coder.ColumnCount);
        var pass = new CensusPass(_coder, _groups, _key, _options, [sums, .. sinks]);
        var constants = new AreaConstants(ConstantAtFirst(needed));
        pass.Read(_source.Read(With(needed, constants.Names), _context), constants, hasClusters, _context);
        RequireUnits(pass, sums);
        _coder.NoteAbsentLevels(_context);
        _groups.WarnOfUnlikeLevels("-Census", _context);
        pass.WarnOfLackingUnits(_context);
        _coder.Range.Warn(pass.Names, "-Census", _context);
        return new CensusOutline(
            RowRecords(pass, constants),
            [.. pass.Rows.Select(row => row.Cell)],
            [.. pass.Units],
            sums.Weights,
            sums.Means,
            sums.ClusterShares(),
            sums.Levels(_groups.LevelCounts)
        );
    }

    private static ColumnRequest[] With(List<ColumnRequest> needed, IEnumerable<string> others) =>
        [
            .. needed,
            .. others
                .Where(name => !needed.Exists(request => ColumnNames.Same(request.Name, name)))
                .Select(ColumnRequest.AsFound),
        ];

    private void RequireUnits(CensusPass pass, OutlineSums sums)
    {
        if (!sums.Weights.Any(weight => weight > 0))
            throw new SaeException(
                ErrorId.TooFewAreas,
                "No record has every covariate and a weight. Check the columns."
            );
        if (pass.Records > 1 && pass.Records == pass.Names.Length && _options.CensusCount is null)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "There is one record per area, where a census has one per unit. Give areas' means to -Population."
            );
        }
    }

    private KeyColumns KeyLike(KeyColumns surveyKey) =>
        !surveyKey.Names.All(_source.Has) && _source.Has(ColumnNames.Area)
            ? new KeyColumns([ColumnNames.Area])
            : surveyKey;

    private void RequireColumn(string name)
    {
        if (_source.Has(name))
            return;
        string notFound = ColumnNames.NotFound(name, _source.Names).Message;
        throw new SaeException(
            ErrorId.ColumnNotFound,
            $"{notFound} A census needs the areas' column and every covariate, under the survey's names."
        );
    }

    /// <summary>
    /// The columns that are constant within areas in the first batch, so that no others need be read.
    /// </summary>
    private IEnumerable<string> ConstantAtFirst(List<ColumnRequest> needed)
    {
        var constants = new AreaConstants(_source.Names);
        RecordBatch? first = _source.Read(With(needed, _source.Names), _context.WithOwnNotices()).FirstOrDefault();
        if (first is null || first.Table.RowCount == 0)
            throw new SaeException(ErrorId.TooFewAreas, "There are no records. Give one for each unit.");
        constants.Add(first.Table, new AreaNumbering(_key).Add(AreaTable.OfUnits(first.Table, _key)));
        return constants.Names;
    }

    private Table RowRecords(CensusPass pass, AreaConstants constants)
    {
        string[] areaNames = pass.Names;
        Column names = Column.Of(_key.ToString(), pass.Rows.Select(row => areaNames[row.Area]));
        IEnumerable<Column> cells = _options.By.Select(
            (name, i) =>
                Column.Of(_source.Names[ColumnNames.IndexOf(name, _source.Names)], pass.CellLabels.Select(of => of[i]))
        );
        List<Column> columns =
        [
            .. cells.Prepend(names).Concat(constants.Columns).DistinctBy(c => c.Name, StringComparer.OrdinalIgnoreCase),
        ];
        if (!columns.Exists(column => ColumnNames.Same(column.Name, SizeColumn)))
            columns.Add(new Column(SizeColumn, [.. pass.Sizes]));
        var areas = new Table(columns, names.Count);
        if (_options.Rows.Keep.FirstOrDefault(name => _source.Has(name) && areas.Find(name) is null) is { } varying)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"Column {Wording.Quote(varying)} varies within areas, so -Keep has no one value for an area's row. "
                    + $"Keep a column that describes areas, or {SizeColumn}."
            );
        }
        return areas;
    }
}
