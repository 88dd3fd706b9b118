using System.Runtime.CompilerServices;
using SaeTools.Engine.Models;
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
/// Published estimates: a value for each cell of the <see cref="Layout"/>, with NaN for unknown. A set is never
/// changed; each later step makes a new one.
/// </summary>
public sealed record EstimateSet
{
    public required AreaTable Input { get; init; }

    public required EstimateOrigin Origin { get; init; }

    public required RowStyle Style { get; init; }

    public required double[] Estimate { get; init; }

    public required double[] Mse { get; init; }

    /// <summary>For two indicators, each row's cross MSE.</summary>
    public double[] CrossTerms { get; init; } = [];

    /// <summary>
    /// E[(estimate − truth)² | data], allowing for variances that are not known. A bootstrap leaves it as it is, and a
    /// step that moves the estimates adds to it. Null where the MSE is all that is known.
    /// </summary>
    public double[]? ExpectedSquaredError { get; init; }

    public required string?[] MseMethod { get; init; }

    public required double[] Direct { get; init; }

    public required double[] DirectVariance { get; init; }

    public required double[] Synthetic { get; init; }

    public required double[] Shrinkage { get; init; }

    public required EstimateSource[] Source { get; init; }

    /// <summary>The scale that the user asked to model on.</summary>
    public TransformKind Transform { get; init; }

    public CellLayout Layout => new(Input.RowCount, Origin.Names.Count);

    /// <summary>The cells in the order in which they are emitted.</summary>
    public IEnumerable<int> Cells => Layout.RowByRow();

    public IEnumerable<SetCell> Rows => Cells.Select(cell => new SetCell(this, cell));

    /// <summary>This set or, for sums, the sets of the fits under them.</summary>
    public IEnumerable<EstimateSet> Fits =>
        Origin.Parts.Count > 0 ? Origin.Parts.SelectMany(part => part.Fits) : [this];

    /// <summary>Null where intervals are symmetric about the estimates.</summary>
    internal ModelScale? Scale { get; init; }

    /// <summary>The MSE that a model first published, which no later step changes. Empty without a model.</summary>
    internal double[] AnalyticMse { get; init; } = [];

    internal IReadOnlyList<IAdjustment> Adjustments { get; init; } = [];

    /// <summary>The set before its first adjustment; null if it has had none.</summary>
    internal EstimateSet? Unadjusted { get; init; }

    /// <summary>A set is equal to itself alone, so that it can be a key.</summary>
    public bool Equals(EstimateSet? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public string Area(int cell) => Input.Areas[Layout.RowOf(cell)];

    public string Indicator(int cell) => Origin.Names[Layout.IndicatorOf(cell)];

    public string Formula(int cell) => Origin.Formulas[Layout.IndicatorOf(cell)];

    public double CrossMse(int cell) => CrossTerms.Length > 0 ? CrossTerms[Layout.RowOf(cell)] : double.NaN;

    public double Cv(int cell) => Math.Sqrt(Mse[cell]) / Math.Abs(Estimate[cell]);

    public double DirectCv(int cell) => Math.Sqrt(DirectVariance[cell]) / Math.Abs(Direct[cell]);

    /// <summary>T = max(MSE, expected squared error), on which intervals and reliability rest.</summary>
    public double IntervalVariance(int cell) => double.MaxNumber(Mse[cell], ExpectedSquaredError?[cell] ?? double.NaN);

    /// <summary>An estimate beyond a bound that its fit left unused is rated as if its error had no limit.</summary>
    public string? Reliability(int cell)
    {
        double cv = Math.Sqrt(IntervalVariance(cell)) / Math.Abs(Estimate[cell]);
        return Style.Reliability(Origin.Contradicts(cell, Estimate[cell]) ? double.PositiveInfinity : cv);
    }

    /// <summary>The interval's lower end for -1, its upper end for 1.</summary>
    public double Bound(int cell, int side)
    {
        (Transform scale, double centre, double deviation) = Interval(cell);
        return scale.Inverse(centre + side * Style.Quantile * deviation);
    }

    /// <summary>
    /// By how many standard deviations the interval's centre lies above the value, on the interval's scale.
    /// </summary>
    internal double DeviationsAbove(int cell, double value)
    {
        (Transform scale, double centre, double deviation) = Interval(cell);
        if (scale.IsOutside(value))
            return value < 0 ? double.PositiveInfinity : double.NegativeInfinity;
        return (centre - scale.Forward(value)) / deviation;
    }

    /// <summary>The scale of the cell's interval, whose domain its estimate must not leave.</summary>
    internal Transform ScaleOf(int cell) =>
        Scale?.OfCells?[cell]
        ?? Scale?.Transforms[Layout.IndicatorOf(cell)]
        ?? Estimation.Transform.Of(TransformKind.None);

    /// <summary>The same estimates, with intervals of centre ± quantile·√variance on a scale, mapped back.</summary>
    /// <param name="transforms">One for each indicator.</param>
    internal EstimateSet WithScale(IReadOnlyList<Transform> transforms, double[] centre, double[] variance)
    {
        double[] publishedVariance = [.. Enumerable.Range(0, Estimate.Length).Select(IntervalVariance)];
        return this with { Scale = new ModelScale(transforms, centre, variance, Estimate, publishedVariance) };
    }

    /// <summary>The same, with one scale for all indicators.</summary>
    internal EstimateSet WithScale(Transform transform, double[] centre, double[] variance) =>
        WithScale([.. Enumerable.Repeat(transform, Layout.Indicators)], centre, variance);

    internal ModelRun RequireModel(string purpose)
    {
        if (Origin is ModelRun run)
            return run;
        string reason =
            Origin.Parts.Count > 0
                ? "sums have none of their own. Take this step before Get-AggregateEstimate, "
                    + "whose MSE is already a bootstrap's"
                : "synthetic and composite estimates have none. Pipe Get-DirectEstimate into Invoke-FayHerriot";
        throw new SaeException(ErrorId.InvalidArgument, $"{purpose} needs a model, and {reason}.");
    }

    /// <summary>The model, if its replicates can also repeat every later step.</summary>
    internal ModelRun RequireRepeatable(string purpose)
    {
        ModelRun run = RequireModel(purpose);
        return Adjustments.Select(step => step.Obstacle).FirstOrDefault(obstacle => obstacle is not null) is { } reason
            ? throw new SaeException(ErrorId.InvalidArgument, $"{purpose} must repeat every step, but {reason}.")
            : run;
    }

    /// <summary>
    /// The normal distribution that the cell's interval is cut from, and the scale on which it holds.
    /// </summary>
    internal (Transform Scale, double Centre, double Deviation) Interval(int cell)
    {
        double variance = IntervalVariance(cell);
        if (Scale is null || !(variance > 0))
            return (Estimation.Transform.Of(TransformKind.None), Estimate[cell], Math.Sqrt(variance));
        (double centre, double scaledVariance) = Scale.Normal(ScaleOf(cell), cell, Estimate[cell], variance);
        return (ScaleOf(cell), centre, Math.Sqrt(scaledVariance));
    }
}
