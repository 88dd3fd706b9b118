using System.Management.Automation;
using SaeTools.Engine.Saving;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Import, "SaeFit", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AreaEstimate))]
public sealed class ImportSaeFitCommand : SaeCommand
{
    [
        Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path)),
        SupportsWildcards
    ]
    public string[] Path { get; set; } = [];

    [
        Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath)),
        Alias("PSPath", "LP")
    ]
    public string[] LiteralPath { get; set; } = [];

    private protected override void Receive()
    {
        Version version = MyInvocation.MyCommand.Version;
        string[] files =
            ParameterSetName == nameof(Path) ? [.. Path.SelectMany(MatchingFiles)] : [.. LiteralPath.Select(FilePath)];
        foreach (string file in files)
        {
            SavedRows saved = Run(context => new FitReader(version, context).Read(file));
            PSObject[] rows = Array.ConvertAll(saved.Rows, row => AreaEstimate.Row(row.Set, row.Cell));
            AddedColumns.Give(saved.Added, rows);
            WriteObject(rows, enumerateCollection: true);
        }
    }
}
