using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Export, "SaeReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSaeReportCommand : StepCommand
{
    private readonly List<PSObject> _comparisonsAndRanks = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty]
    public string Title { get; set; } = "Small area estimates";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Map { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? MapKey { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Label { get; set; }

    [Parameter, ValidateRange(ModelChecker.FewestReplicates, Limits.Replicates)]
    public int? Replicates { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool Accepts(PSObject other)
    {
        bool isReported = other.BaseObject is AreaComparison or AreaRank;
        if (isReported)
            _comparisonsAndRanks.Add(other);
        return isReported;
    }

    private protected override void Finish()
    {
        string path = FilePath(Path);
        string? map = Map is null ? null : FilePath(Map);
        bool isWorkbook = IsWorkbook(path);
        if (map is null ? MapKey is not null : isWorkbook)
            throw Errors.InvalidArgument("A map needs both -Map and an .html -Path.");
        if (NoClobber && File.Exists(path))
            throw new SaeException(
                ErrorId.FileExists,
                $"{path} exists. Choose another -Path, or leave out -NoClobber."
            );
        if (!ShouldProcess(path, "Write the report"))
            return;

        var input = new ReportInput([.. Items, .. _comparisonsAndRanks], Label);
        Action<Stream, RunContext> write = isWorkbook ? Workbook(input) : Page(input, map);
        FileInfo file = Run(context => AtomicFile.Write(path, !NoClobber, stream => write(stream, context), context));
        if (PassThru)
            WriteObject(
                InvokeProvider.Item.Get([file.FullName], force: true, literalPath: true),
                enumerateCollection: true
            );
    }

    private Action<Stream, RunContext> Workbook(ReportInput input)
    {
        // What can be refused is refused before the checks, which may take minutes.
        (string, Table)[] given = input.SheetsOfRows();
        ReportedFit[] fits = Run(context => ReportedFit.Of(input.Sets, Replicates, map: null, context));
        (string, Table)[] sheets = [.. given, .. ReportInput.SheetsOfModels(fits)];
        return (stream, context) => WorkbookReport.Write(stream, sheets, context);
    }

    private Action<Stream, RunContext> Page(ReportInput input, string? mapPath)
    {
        AreaMap? map = mapPath is null ? null : Run(context => AreaMap.Open(mapPath, MapKey, input.Cells, context));
        AreaLabels labels = input.Labels(map);
        return new HtmlReport(Run(context => ReportedFit.Of(input.Sets, Replicates, map, context)), Title)
        {
            Map = map,
            Labels = labels,
            Comparisons = input.Rows<AreaComparison>(),
            Ranks = input.Rows<AreaRank>(),
        }.Write;
    }

    private bool IsWorkbook(string path) =>
        System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".XLSX" => true,
            ".HTML" or ".HTM" => false,
            _ => throw Errors.InvalidArgument(
                $"A report is a page or a workbook: end {Wording.Quote(Path)} in .html or .xlsx. "
                    + "For CSV, use Export-Csv."
            ),
        };
}
