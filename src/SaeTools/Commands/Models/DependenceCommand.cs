using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet whose model can borrow from neighbours and from other periods.</summary>
public abstract class DependenceCommand : ModelCommand
{
    [Parameter, ValidateNotNull]
    public PSObject? Neighbor { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? MapKey { get; set; }

    [Parameter]
    public double? Snap { get; set; }

    [Parameter, ValidateSet("BYM", "SAR")]
    public string Spatial { get; set; } = "BYM";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Period { get; set; }

    [Parameter, ValidateRange(-0.999, 0.999)]
    public double SamplingAutocorrelation { get; set; }

    /// <summary>
    /// Call it on the pipeline's thread, which alone may read -Neighbor's records and resolve its path.
    /// </summary>
    private protected DependenceOptions DependenceOptions()
    {
        if (Neighbor is null && MyInvocation.BoundParameters.ContainsKey(nameof(Spatial)))
            throw Errors.InvalidArgument("-Spatial needs -Neighbor: a map, a neighbour file or records of neighbours.");
        if (Period is null && SamplingAutocorrelation != 0)
            throw Errors.InvalidArgument("-SamplingAutocorrelation needs -Period, the column of each row's period.");
        return new DependenceOptions
        {
            Neighbors = NeighborArgument.Source(Neighbor, MapKey, Snap, FilePath),
            Spatial = Choice<SpatialModel>(Spatial),
            SamplingAutocorrelation = SamplingAutocorrelation,
        };
    }

    private protected ModelOptions PeriodOptions(string method) => ModelOptions(method) with { Period = Period };
}
