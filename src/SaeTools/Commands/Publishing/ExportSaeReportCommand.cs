using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Reports.Reader;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Export, "SaeReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSaeReportCommand : StepCommand
{
    private readonly List<PSObject> _comparisonsAndRanks = [];
    private readonly List<PSObject> _release = [];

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

    [Parameter, ValidateNotNullOrEmpty]
    public string? Source { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Note { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Wording { get; set; }

    private protected override bool Accepts(PSObject other)
    {
        List<PSObject>? rows = other.BaseObject switch
        {
            AreaComparison or AreaRank => _comparisonsAndRanks,
            ReleaseRow => _release,
            _ => null,
        };
        rows?.Add(other);
        return rows is not null;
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

        Action<Stream, RunContext> write =
            _release.Count > 0 ? ForReaders(isWorkbook, map) : ForAnalysts(isWorkbook, map);
        FileInfo file = Run(context => AtomicFile.Write(path, !NoClobber, stream => write(stream, context), context));
        if (PassThru)
            WriteObject(
                InvokeProvider.Item.Get([file.FullName], force: true, literalPath: true),
                enumerateCollection: true
            );
    }

    private Action<Stream, RunContext> ForReaders(bool isWorkbook, string? mapPath)
    {
        if (Items.Count + _comparisonsAndRanks.Count > 0)
        {
            throw Errors.InvalidArgument(
                "Release rows are mixed with estimates, comparisons or ranks, which would show what the release "
                    + "withholds. Pipe the estimates and sums through ConvertTo-SaeRelease, and leave out the others."
            );
        }
        Publication publication = PublicationOfRelease();
        string? mapLabel = Label is not null && _release[0].Properties[Label] is null ? Label : null;
        if (!isWorkbook)
            return Run(context => new ReaderPage(publication, mapPath, MapKey, mapLabel, context)).Write;
        return mapLabel is null
            ? (stream, context) => ReaderWorkbook.Write(stream, publication, context)
            : throw ReaderPage.NoSuchLabel(mapLabel);
    }

    private Publication PublicationOfRelease()
    {
        string? wording = Wording is null ? null : FilePath(Wording);
        Phrasebook words = wording is null ? Phrasebook.English : Run(context => Phrasebook.Open(wording, context));
        string? title = MyInvocation.BoundParameters.ContainsKey(nameof(Title)) ? Title : null;
        ReleasedFigure[] figures = [.. _release.Select(row => ReleaseInput.FigureOf(row, Label))];
        return new Publication(figures, words, title) { Source = Source, Notes = Note ?? [] };
    }

    private Action<Stream, RunContext> ForAnalysts(bool isWorkbook, string? mapPath)
    {
        if (Source is not null || Note is not null || Wording is not null)
        {
            throw Errors.InvalidArgument(
                "-Source, -Note and -Wording belong to the reader's report. "
                    + "Pipe the estimates through ConvertTo-SaeRelease first, or leave them out."
            );
        }
        var input = new ReportInput([.. Items, .. _comparisonsAndRanks], Label);
        return isWorkbook ? Workbook(input) : Page(input, mapPath);
    }

    private Action<Stream, RunContext> Workbook(ReportInput input)
    {
        // What can be refused is refused before the checks, which may take minutes.
        (string, Table)[] given = input.SheetsOfRows();
        ReportedFit[] fits = Checked(input, map: null);
        (string, Table)[] sheets = [.. given, .. ModelSheets.Of(fits)];
        return (stream, context) => WorkbookReport.Write(stream, sheets, context);
    }

    private Action<Stream, RunContext> Page(ReportInput input, string? mapPath)
    {
        AreaMap? map = mapPath is null ? null : Run(context => AreaMap.Open(mapPath, MapKey, input.Cells, context));
        AreaLabels labels = input.Labels(map);
        return new HtmlReport(Checked(input, map), Title)
        {
            Map = map,
            Labels = labels,
            Comparisons = input.Rows<AreaComparison>(),
            Ranks = input.Rows<AreaRank>(),
        }.Write;
    }

    private ReportedFit[] Checked(ReportInput input, AreaMap? map)
    {
        (SetCell[] rows, RowEdits edits) = (input.Estimates, input.RowEdits);
        return Run(context => ReportedFit.Of(rows, edits, Replicates, map, context));
    }

    private bool IsWorkbook(string path) =>
        System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".XLSX" => true,
            ".HTML" or ".HTM" => false,
            _ => throw Errors.InvalidArgument(
                $"A report is a page or a workbook: end {Engine.Wording.Quote(Path)} in .html or .xlsx. "
                    + "For CSV, use Export-Csv."
            ),
        };
}
