using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

public enum EstimateSource : byte
{
    None,
    Synthetic,
    Borrowed,
    Composite,
}

/// <summary>
/// Published estimates: one cell for each area and indicator, indicator by indicator, with NaN for unknown. A set is
/// never changed; each later step makes a new one.
/// </summary>
public sealed record EstimateSet
{
    public required AreaTable Input { get; init; }

    public required EstimateOrigin Origin { get; init; }

    public required RowStyle Style { get; init; }

    public required double[] Estimate { get; init; }

    /// <summary>Each cell's MSE and then, for two indicators, each area's cross MSE.</summary>
    public required double[] Mse { get; init; }

    public required string?[] MseMethod { get; init; }

    public required double[] Direct { get; init; }

    public required double[] DirectVariance { get; init; }

    public required double[] Synthetic { get; init; }

    public required double[] Shrinkage { get; init; }

    public required EstimateSource[] Source { get; init; }

    public TransformKind Transform => Scale?.Transform.Kind ?? TransformKind.None;

    public int AreaCount => Input.RowCount;

    /// <summary>The cells as they are emitted: area by area.</summary>
    public IEnumerable<int> Cells =>
        Enumerable.Range(0, Estimate.Length).Select(i => i % Origin.Names.Count * AreaCount + i / Origin.Names.Count);

    /// <summary>Null unless the estimates were made on a transformed scale.</summary>
    internal ModelScale? Scale { get; init; }

    internal IReadOnlyList<IAdjustment> Adjustments { get; init; } = [];

    public string Area(int cell) => Input.Areas[cell % AreaCount];

    public string Indicator(int cell) => Origin.Names[cell / AreaCount];

    public string Formula(int cell) => Origin.Formulas[cell / AreaCount];

    public double CrossMse(int cell) =>
        Mse.Length > Estimate.Length ? Mse[Estimate.Length + cell % AreaCount] : double.NaN;

    public double Cv(int cell) => Math.Sqrt(Mse[cell]) / Math.Abs(Estimate[cell]);

    public double DirectCv(int cell) => Math.Sqrt(DirectVariance[cell]) / Math.Abs(Direct[cell]);

    public string? Reliability(int cell) => Style.Reliability(Cv(cell));

    /// <summary>The interval's lower end for -1, its upper end for 1.</summary>
    public double Bound(int cell, int side) =>
        Scale is null || !(Mse[cell] > 0)
            ? Estimate[cell] + side * Style.Quantile * Math.Sqrt(Mse[cell])
            : Scale.Bound(cell, Estimate[cell], Mse[cell], side * Style.Quantile);

    internal ModelRun RequireModel(string purpose) =>
        Origin as ModelRun
        ?? throw new SaeException(
            ErrorId.InvalidArgument,
            $"{purpose} needs an area-level model, and synthetic and composite estimates have none. Pipe Get-DirectEstimate into Invoke-FayHerriot."
        );
}
