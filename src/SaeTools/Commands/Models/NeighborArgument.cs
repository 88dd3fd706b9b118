using System.Management.Automation;
using SaeTools.Engine.Geometry;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>Turns -Neighbor, -MapKey and -Snap into the engine's source of neighbours.</summary>
internal static class NeighborArgument
{
    /// <summary>Call it on the pipeline's thread. Null if -Neighbor is not given.</summary>
    /// <param name="resolvePath">The cmdlet's way from a PowerShell path to a file's.</param>
    public static NeighborSource? Source(
        PSObject? neighbor,
        string[]? mapKey,
        double? snap,
        Func<string, string> resolvePath
    )
    {
        switch (Records.Unwrap(neighbor))
        {
            case string path:
                return NeighborSource.OfFile(resolvePath(path), mapKey, snap);
            case FileSystemInfo file:
                return NeighborSource.OfFile(file.FullName, mapKey, snap);
            case PathInfo path:
                return NeighborSource.OfFile(path.ProviderPath, mapKey, snap);
        }
        if (mapKey is not null)
            throw Errors.InvalidArgument("-MapKey names a property of a map. Give -Neighbor the map's path.");
        if (snap is not null)
            throw Errors.InvalidArgument("-Snap closes the gaps of a map. Give -Neighbor the map's path.");
        return neighbor is null ? null : NeighborSource.OfRecords(Records.ToTable(neighbor));
    }
}
