using System.Management.Automation;
using SaeTools.Engine.Geometry;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>Turns -Neighbor and -MapKey into the engine's source of neighbours.</summary>
internal static class NeighborArgument
{
    /// <summary>Call it on the pipeline's thread. Null if -Neighbor is not given.</summary>
    /// <param name="resolvePath">The cmdlet's way from a PowerShell path to a file's.</param>
    public static NeighborSource? Source(PSObject? neighbor, string? mapKey, Func<string, string> resolvePath)
    {
        switch (Records.Unwrap(neighbor))
        {
            case string path:
                return NeighborSource.OfFile(resolvePath(path), mapKey);
            case FileSystemInfo file:
                return NeighborSource.OfFile(file.FullName, mapKey);
            case PathInfo path:
                return NeighborSource.OfFile(path.ProviderPath, mapKey);
        }
        if (mapKey is not null)
            throw Errors.InvalidArgument("-MapKey names a property of a map. Give -Neighbor the map's path.");
        return neighbor is null ? null : NeighborSource.OfRecords(Records.ToTable(neighbor));
    }
}
