using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Applies a fit to a census of any size, and makes the table of its areas.</summary>
internal sealed class CensusReader(
    NestedErrorModel model,
    CensusCoder coder,
    string[] sampled,
    NestedErrorOptions options,
    RunContext context
)
{
    /// <summary>
    /// The column of each area's number of units, or their total weight, for the later steps' -Weight.
    /// </summary>
    public const string SizeColumn = "PopulationSize";

    private readonly IRecordSource _source = options.Census!;

    /// <returns>The sums, and a record for each of their areas, whose first column is the key.</returns>
    public (CensusPass Sums, Table Areas) Read(KeyColumns surveyKey)
    {
        try
        {
            return ReadAreas(KeyLike(surveyKey));
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"-Census: {error.Message}", error);
        }
    }

    private (CensusPass, Table) ReadAreas(KeyColumns key)
    {
        List<ColumnRequest> needed = [.. key.Names.Select(ColumnRequest.Label), .. coder.Requests];
        if (options.CensusWeight is { } weight)
            needed.Add(ColumnRequest.Number(weight));
        foreach (ColumnRequest request in needed)
            RequireColumn(request.Name);

        // An area's effect is needed as its units go by, before all keys are known: equal names are paired first.
        Dictionary<string, int> exact = sampled
            .Select((name, area) => (name, area))
            .ToDictionary(StringComparer.Ordinal);
        var pass = new CensusPass(model, coder, key, options, (_, name) =>
            exact.GetValueOrDefault(name, NestedParameters.Unsampled)
        );
        var constants = new AreaConstants(ConstantAtFirst(key, needed));
        pass.Read(_source.Read(With(needed, constants.Names), context), constants, context);
        RequireUnits(pass);
        coder.RequireEveryLevel();
        pass.WarnOfLackingUnits(context);
        coder.Range.Warn(pass.Names, "-Census", context);
        Table areas = AreaRecords(key, pass, constants);

        int[] partners = KeyMatcher.Match(pass.Names, sampled);
        if (partners.SequenceEqual(pass.Areas.Select(area => area.Area)))
            return (pass, areas);
        RunContext quiet = context.WithOwnNotices();
        var second = new CensusPass(model, coder, key, options, (area, _) => partners[area]);
        second.Read(_source.Read(needed, quiet), new AreaConstants([]), quiet);
        return (second, areas);
    }

    private static ColumnRequest[] With(List<ColumnRequest> needed, IEnumerable<string> others) =>
        [
            .. needed,
            .. others
                .Where(name => !needed.Exists(request => ColumnNames.Same(request.Name, name)))
                .Select(ColumnRequest.AsFound),
        ];

    private static void RequireUnits(CensusPass pass)
    {
        if (!pass.Areas.Exists(area => area.Weight > 0))
            throw new SaeException(
                ErrorId.TooFewAreas,
                "No record has every covariate and a weight. Check the columns."
            );
        if (pass.Records.Count > 1 && pass.Records.TrueForAll(count => count == 1))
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
    private IEnumerable<string> ConstantAtFirst(KeyColumns key, List<ColumnRequest> needed)
    {
        var constants = new AreaConstants(_source.Names);
        RecordBatch? first = _source.Read(With(needed, _source.Names), context.WithOwnNotices()).FirstOrDefault();
        if (first is null || first.Table.RowCount == 0)
            throw new SaeException(ErrorId.TooFewAreas, "There are no records. Give one for each unit.");
        constants.Add(first.Table, new AreaNumbering(key).Add(AreaTable.OfUnits(first.Table, key)));
        return constants.Names;
    }

    private Table AreaRecords(KeyColumns key, CensusPass pass, AreaConstants constants)
    {
        Column names = Column.Of(key.ToString(), pass.Names);
        List<Column> columns =
        [
            names,
            .. constants.Columns.Where(column => !ColumnNames.Same(column.Name, names.Name)),
        ];
        if (!columns.Exists(column => ColumnNames.Same(column.Name, SizeColumn)))
            columns.Add(new Column(SizeColumn, [.. pass.Sizes]));
        var areas = new Table(columns, names.Count);
        if (options.Rows.Keep.FirstOrDefault(name => _source.Has(name) && areas.Find(name) is null) is { } varying)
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
