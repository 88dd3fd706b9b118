using System.Management.Automation;
using SaeTools.Engine.Geometry;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "AreaNeighbor")]
[OutputType(typeof(AreaNeighbor))]
public sealed class GetAreaNeighborCommand : SaeCommand
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true), Alias("Map"), SupportsWildcards]
    public string Path { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? MapKey { get; set; }

    [Parameter]
    public double? Snap { get; set; }

    private protected override void Receive()
    {
        foreach (string path in MatchingFiles(Path))
        {
            (string[] areas, NeighborGraph graph) = Run(context => NeighborSource.Whole(path, MapKey, context, Snap));
            for (int area = 0; area < areas.Length; area++)
            {
                foreach (int neighbor in graph.Neighbors(area))
                    WriteObject(new AreaNeighbor(areas[area], areas[neighbor]));
            }
        }
    }
}
