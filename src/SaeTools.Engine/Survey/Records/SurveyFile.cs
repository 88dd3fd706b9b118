using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>What the survey estimators need of a file of records.</summary>
public static class SurveyFile
{
    /// <summary>All the records, with the columns that a synthetic estimate needs and the key first.</summary>
    public static Table Read(IRecordSource source, Formula formula, SyntheticOptions options, RunContext context)
    {
        KeyColumns key = options.Design.Area ?? DefaultKey(source, context);
        string[] measured = options.ErrorVariance is null
            ? [formula.Response]
            : [formula.Response, options.ErrorVariance];
        var design = new SurveyColumns(source.Names, key, options.Design, measured, context);

        // A covariate that the records lack describes their areas.
        IEnumerable<ColumnRequest> covariates = formula
            .Terms.SelectMany(term => term.Variables)
            .SelectMany(variable => variable.Expression.Columns)
            .Intersect(source.Names, StringComparer.OrdinalIgnoreCase)
            .Select(ColumnRequest.AsFound);

        var records = new TableBuilder();
        foreach (RecordBatch batch in source.Read([.. design.Requests, .. covariates], context))
        {
            for (int row = 0; row < batch.Table.RowCount; row++)
            {
                foreach (Column column in batch.Table.Columns)
                    records.Set(column.Name, column[row]);
                records.EndRow();
            }
        }
        return records.Build();
    }

    /// <summary>The key that the file's first records would have if they were piped in.</summary>
    internal static KeyColumns DefaultKey(IRecordSource source, RunContext context)
    {
        ColumnRequest[] all = [.. source.Names.Select(ColumnRequest.Label)];
        RecordBatch? first = source.Read(all, context.WithOwnNotices()).FirstOrDefault();
        return AreaTable.OfUnits(first?.Table ?? new Table([], 0), null).KeyColumns;
    }
}
