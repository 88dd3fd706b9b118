using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>The workbook's sheets about the models, in the columns of Get-SaeModel and Test-SaeModel.</summary>
internal static class ModelSheets
{
    public static (string, Table)[] Of(ReportedFit[] fits)
    {
        EstimateSet[] sets = [.. fits.SelectMany(fit => fit.Set.Fits).DistinctBy(set => set.Origin)];
        SaeModel[] models = [.. sets.Select(set => new SaeModel(set))];
        IEnumerable<CheckResult> checks = fits.SelectMany(fit => fit.Checks)
            .Distinct<CheckResult>(ReferenceEqualityComparer.Instance);
        Table Listed(Func<SaeModel, IEnumerable<object>> rowsOf)
        {
            IEnumerable<string> names = sets.Zip(models)
                .SelectMany(own => rowsOf(own.Second).Select(_ => own.First.Origin.Names[0]));
            Table table = Records.ToTable(models.SelectMany(rowsOf));
            return new Table([Column.Of("Indicator", names), .. table.Columns], table.RowCount);
        }
        return
        [
            ("Parameters", Records.ToTable(models.SelectMany(model => model.Parameters))),
            ("Checks", Records.ToTable(checks.Select(check => new ModelCheck(check)))),
            ("Model", Summaries(models)),
            ("Ranking", Records.ToTable(models.SelectMany(model => model.Candidates))),
            ("Choices", Listed(model => model.Choices.Select(choice => new { Choice = choice }))),
            ("Parts", Listed(model => model.Parts)),
            ("Covariates", Listed(model => model.Covariates)),
        ];
    }

    private static Table Summaries(SaeModel[] models)
    {
        var commands = Column.Of(nameof(SaeModel.Command), models.Select(model => Redaction.OfFolders(model.Command)));
        IEnumerable<Column> flat = Records.ToTable(models).Columns.Where(column => column[0] is not Array);
        return new Table([.. flat.Select(column => column.Name == commands.Name ? commands : column)], models.Length);
    }
}
