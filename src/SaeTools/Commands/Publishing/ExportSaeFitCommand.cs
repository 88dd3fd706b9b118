using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Saving;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Export, "SaeFit", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSaeFitCommand : StepCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Finish()
    {
        string path = FilePath(Path);
        // A slip of the hand must not replace the input with the fit.
        if (!path.EndsWith(".saefit", StringComparison.OrdinalIgnoreCase))
            throw Errors.InvalidArgument($"End {Wording.Quote(Path)} in .saefit. For CSV, use Export-Csv.");
        if (NoClobber && File.Exists(path))
            throw new SaeException(
                ErrorId.FileExists,
                $"{path} exists. Choose another -Path, or leave out -NoClobber."
            );
        var rows = new SavedRows(Rows, AddedColumns.Of(Items));
        if (!ShouldProcess(path, "Save the fit"))
            return;

        Version version = MyInvocation.MyCommand.Version;
        byte[] bytes = Run(context => FitWriter.Write(rows, version, context));
        FileInfo file = Run(context => AtomicFile.Write(path, !NoClobber, stream => stream.Write(bytes), context));
        if (PassThru)
            WriteObject(
                InvokeProvider.Item.Get([file.FullName], force: true, literalPath: true),
                enumerateCollection: true
            );
    }
}
