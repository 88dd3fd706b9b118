using System.Management.Automation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Compare, "SaeRelease")]
[OutputType(typeof(ReleaseChange))]
public sealed class CompareSaeReleaseCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public object? Previous { get; set; }

    private protected override void Finish(Table input)
    {
        Table previous = PreviousTable();
        FigureChange[] changes = Run(context => ReleaseComparer.Run(input, previous, context));
        foreach (PSObject row in KeyedRows.Of([.. changes.Select(change => (new ReleaseChange(change), change.Keys))]))
            WriteObject(row);
    }

    private Table PreviousTable()
    {
        string? path = Records.Unwrap(Previous) switch
        {
            string given => FilePath(given),
            FileInfo file => file.FullName,
            PathInfo resolved => resolved.ProviderPath,
            _ => null,
        };
        if (path is null)
            return Records.ToTable(Previous);
        // A release's header is its first line, though its first rows may have no number to show it.
        return Run(context => TableFile.Read(path, new ImportOptions { Skip = 0 }, context));
    }
}
