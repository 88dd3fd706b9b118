using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>From survey records, and a population's means or a census, to estimates of areas.</summary>
public static class NestedErrorEstimator
{
    public static EstimateSet Estimate(Table records, Formula formula, NestedErrorOptions options, RunContext context)
    {
        var labels = LabelAgreement.With(records);
        options = options with
        {
            Census = options.Census?.Agreeing(labels, options.Area),
            Population = options.Population is null ? null : labels.Apply(options.Population, options.Area, context),
        };
        options.Check();
        SurveyUnits
            .WithoutGroups(formula)
            .RequireLinear("A unit-level model takes linear terms: for a curve, add I(x^2) or classes of x.");
        AreaTable table = AreaTable.OfUnits(records, options.Area);
        UnitRun run = options.Population is null
            ? FromCensus(table, formula, options, context)
            : FromMeans(table, formula, options, context);
        return new UnitPublisher(run).Publish(context);
    }

    /// <summary>Reads only the columns that the model needs.</summary>
    public static EstimateSet Estimate(
        IRecordSource records,
        Formula formula,
        NestedErrorOptions options,
        RunContext context
    )
    {
        ColumnRequest[] requests = options.Area is { } key
            ? [.. Requests(key, formula, options, records.Has)]
            : [.. records.Names.Select(ColumnRequest.AsFound)];
        return Estimate(
            Concatenate([.. records.Read(requests, context).Select(batch => batch.Table)]),
            formula,
            options,
            context
        );
    }

    /// <summary>
    /// What a formula's wildcards choose among: the survey's key, and its columns that the census has too.
    /// </summary>
    public static Table SharedColumns(IRecordSource survey, IRecordSource census, KeyColumns? key, RunContext context)
    {
        bool IsShared(string name) => census.Has(name) || key?.Names.Any(part => ColumnNames.Same(part, name)) == true;
        ColumnRequest[] shared = [.. survey.Names.Where(IsShared).Select(ColumnRequest.AsFound)];
        return Concatenate([.. survey.Read(shared, context).Select(batch => batch.Table)]);
    }

    /// <summary>The survey's columns that a fit reads.</summary>
    /// <param name="has">Whether the survey has a column.</param>
    internal static IEnumerable<ColumnRequest> Requests(
        KeyColumns key,
        Formula formula,
        NestedErrorOptions options,
        Func<string, bool> has
    )
    {
        bool IsOfRecords(string name) => has(name) || options.Population?.Find(name) is null;
        IEnumerable<string> covariates = formula
            .Terms.SelectMany(term => term.Variables)
            .SelectMany(variable => variable.Expression.Columns);
        IEnumerable<string> groups = formula.Groups.SelectMany(UnitGroups.ColumnsOf).Where(IsOfRecords);
        string? sizes = options is { Weight: not null, CensusWeight: { } name } && has(name) ? name : null;
        string?[] labels = [.. key.Names, options.Stratum, options.Cluster, .. groups, .. options.By.Where(has)];
        string?[] numbers = [formula.Response, options.Weight, sizes, options.Figures.LineColumn];
        return
        [
            .. labels.OfType<string>().Select(ColumnRequest.Label),
            .. numbers.OfType<string>().Select(ColumnRequest.Number),
            .. covariates.Where(IsOfRecords).Select(ColumnRequest.AsFound),
        ];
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

    private static UnitRun FromMeans(AreaTable records, Formula formula, NestedErrorOptions options, RunContext context)
    {
        var population = new PopulationTable(records, formula, options, context);
        return PlainEstimator.Suffices(formula, options)
            ? new PlainEstimator(population.Survey, options, context).FromMeans(population)
            : MultilevelEstimator.FromMeans(population, options, context);
    }

    private static UnitRun FromCensus(
        AreaTable records,
        Formula formula,
        NestedErrorOptions options,
        RunContext context
    )
    {
        var survey = new SurveyUnits(records, formula, new Covariates(records, context), options, context);
        var groups = new UnitGroups(formula, survey, options.By, context);
        return PlainEstimator.Suffices(formula, options)
            ? new PlainEstimator(survey, options, context).FromCensus(groups)
            : MultilevelEstimator.FromCensus(survey, groups, options, context);
    }
}
