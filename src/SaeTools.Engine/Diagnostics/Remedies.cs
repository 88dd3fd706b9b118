using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// The steps that advice may name for one indicator: only those that its model takes and has not taken.
/// </summary>
internal sealed class Remedies(EstimateSet set, ModelRun run, int index)
{
    /// <summary>A spline of fewer distinct values is refused.</summary>
    private const int SplineValues = 5;

    private readonly Indicator _indicator = run.Indicators[index];

    private IEnumerable<string> Terms => run.Summary.Parameters.Select(parameter => parameter.Term);

    /// <summary>
    /// Invoke-FayHerriot with straight terms and none of its options, to which any one of them can be added.
    /// </summary>
    private bool IsPlain => run.Fit is UnivariateFit && run.Summary.Curves.Count == 0;

    /// <summary>Splines, neighbours, periods and groups combine with each other and with nothing else.</summary>
    private bool TakesSplinesAndNeighbors =>
        (run.Fit is UnivariateFit || HasSharedEffects)
        && run.Summary.Curves.All(curve => curve.Shape == nameof(Shape.Spline));

    private bool HasNeighbors => Terms.Contains("(SpatialVariance)");

    private bool HasSharedEffects =>
        HasNeighbors
        || Terms.Any(term => term == "(PeriodVariance)" || term.StartsWith("(Variance ", StringComparison.Ordinal));

    private bool HasSampleSizes => _indicator.Response.SampleSize is not null;

    private string? Robust => IsPlain ? "try -Robust" : null;

    /// <summary>One transformation serves all indicators, so all their direct estimates must suit it.</summary>
    private string? Transformation
    {
        get
        {
            double[] direct = [.. set.Direct.Where(double.IsFinite)];
            if (set.Transform != TransformKind.None || direct.Min() < 0)
                return null;
            if (direct.Max() <= 1)
                return "try -Transform Arcsin";
            return direct.Min() > 0 ? "try -Transform Log" : null;
        }
    }

    private string? Smoothing
    {
        get
        {
            bool isSmoothed = set.Input.Table.Columns.Any(column =>
                column.Name.EndsWith("_smooth", StringComparison.OrdinalIgnoreCase)
            );
            return HasSampleSizes || isSmoothed ? null : "smooth the sampling variances with Add-SmoothedVariance";
        }
    }

    private string? Benchmarking => set.Adjustments.Count > 0 ? null : "benchmark with Get-BenchmarkedEstimate";

    /// <summary>The shares stay as they are, and the sample sizes stand for the variances.</summary>
    public static bool IsBinomial(ModelRun run) =>
        run.Indicators[0].Response.SampleSize is not null && run.Transform.Kind == TransformKind.None;

    public string ForBias() => Either(Smoothing, Transformation, Benchmarking, "look for a missing covariate");

    public string ForVariances() =>
        HasSampleSizes
            ? "check that -SampleSize holds effective sizes, divided by the design effect"
            : Either("check the variances' units and design effects", Smoothing);

    public string ForShape() => Either(Robust, Transformation, "look for a missing covariate");

    public string ForOutlier() => Either("check its data", Robust, "add a covariate that explains it");

    public string ForCurve(DesignColumn column)
    {
        string x = column.Name;
        int values = _indicator.Observations.Rows.Select(row => column.Values[row]).Distinct().Count();
        if (values < SplineValues)
            return $"write factor({x}) in its place";
        if (IsPlain)
            return $"try s({x}) or mono({x}), or let Select-SaeModel choose";
        return TakesSplinesAndNeighbors ? $"try s({x})" : $"add I({x}^2) or I({x}^3) to the formula";
    }

    public string ForNeighbors()
    {
        const string Covariate = "add a covariate that follows the pattern, such as the region";
        if (HasNeighbors)
            return Either(Covariate, "check that the fit had the same neighbours");
        return TakesSplinesAndNeighbors ? "give Invoke-FayHerriot the same map or list as -Neighbor" : Covariate;
    }

    /// <summary>The first two steps that apply.</summary>
    private static string Either(params string?[] steps) => string.Join(", or ", steps.OfType<string>().Take(2));
}
