using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Export, "SaeReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSaeReportCommand : EstimatesCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty]
    public string Title { get; set; } = "Small area estimates";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Map { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? MapKey { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Finish()
    {
        (string path, string? map) = (FilePath(Path), Map is null ? null : FilePath(Map));
        bool isWorkbook = System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".XLSX" => true,
            ".HTML" or ".HTM" => false,
            _ => throw Errors.InvalidArgument(
                $"A report is a page or a workbook: end {Wording.Quote(Path)} in .html or .xlsx. For CSV, use Export-Csv."
            ),
        };
        if (map is null ? MapKey is not null : isWorkbook)
            throw Errors.InvalidArgument("A map needs both -Map and an .html -Path.");
        if (NoClobber && File.Exists(path))
            throw new SaeException(
                ErrorId.FileExists,
                $"{path} exists. Choose another -Path, or leave out -NoClobber."
            );
        if (!ShouldProcess(path, "Write the report"))
            return;

        ReportedFit[] fits = Run(context =>
            Sets.Select(cells => ReportedFit.Of(cells.Key, [.. cells], context)).ToArray()
        );
        (string, Table)[] sheets = isWorkbook ? Sheets(fits) : [];
        FileInfo file = Run(context =>
            AtomicFile.Write(
                path,
                !NoClobber,
                isWorkbook
                    ? stream => WorkbookReport.Write(stream, sheets, context)
                    : new HtmlReport(fits, Title, map, MapKey, context).Write,
                context
            )
        );
        if (PassThru)
            WriteObject(
                InvokeProvider.Item.Get([file.FullName], force: true, literalPath: true),
                enumerateCollection: true
            );
    }

    /// <summary>The sheets hold the very columns that the cmdlets emit.</summary>
    private (string, Table)[] Sheets(ReportedFit[] fits)
    {
        SaeModel[] models = [.. Fits.Select(set => new SaeModel(set))];
        Table summaries = Records.ToTable(models);
        return
        [
            ("Estimates", Records.ToTable(Items)),
            ("Parameters", Records.ToTable(models.SelectMany(model => model.Parameters))),
            (
                "Checks",
                Records.ToTable(
                    fits.DistinctBy(fit => fit.Set.Origin)
                        .SelectMany(fit => fit.Checks)
                        .Select(check => new ModelCheck(check))
                )
            ),
            ("Model", new Table([.. summaries.Columns.Where(column => column[0] is not Array)], summaries.RowCount)),
            ("Ranking", Records.ToTable(models.SelectMany(model => model.Candidates))),
        ];
    }
}
