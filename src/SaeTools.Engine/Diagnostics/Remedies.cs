using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Robust;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// The steps that advice may name for one indicator: only those that its model takes and has not taken.
/// </summary>
internal sealed class Remedies(EstimateSet set, ModelRun run, int index, RunContext context)
{
    /// <summary>A spline of fewer distinct values is refused.</summary>
    private const int SplineValues = 5;

    private readonly Indicator _indicator = run.Indicators[index];
    private bool? _findsOutliers;

    /// <summary>That model chooses its own scale and curves, and expects outliers.</summary>
    public bool IsAutomatic => Spec.Automatic;

    /// <summary>The fitted model, but by REML, since advice may change the method too.</summary>
    private ModelSpec Spec => run.Problem!.Spec with { Method = FitMethod.REML };

    /// <summary>What must be added to a step whose model takes REML or ML alone.</summary>
    private string ByLikelihood =>
        run.Summary.Method is nameof(FitMethod.Moment) or nameof(FitMethod.AdjustedREML) ? ", with -Method REML" : "";

    private bool HasSampleSizes => _indicator.Response.SampleSize is not null;

    private bool TakesRobust => !Spec.Robust && ModelRules.Allows(Spec with { Robust = true });

    private string? Robust => TakesRobust && (_findsOutliers ??= FindsOutliers()) ? "try -Robust" : null;

    /// <summary>One transformation serves all indicators, so all their direct estimates must suit it.</summary>
    private string? Transformation
    {
        get
        {
            double[] direct = [.. set.Direct.Where(double.IsFinite)];
            if (IsAutomatic || set.Transform != TransformKind.None || direct.Min() < 0)
                return null;
            if (direct.Max() <= 1)
                return Instead(Family.Binomial) ?? "try -Transform Arcsin";
            return direct.Min() > 0 ? Instead(Family.Gamma) ?? "try -Transform Log" : null;
        }
    }

    private string? Smoothing
    {
        get
        {
            bool isSmoothed = VarianceSmoother.IsUsedIn(set.Input.Table);
            return HasSampleSizes || isSmoothed ? null : "smooth the sampling variances with Add-SmoothedVariance";
        }
    }

    private string? Benchmarking => set.Adjustments.Count > 0 ? null : "benchmark with Get-BenchmarkedEstimate";

    public string ForBias() => Either(Smoothing, Transformation, Benchmarking, "look for a missing covariate");

    public string ForVariances() =>
        HasSampleSizes
            ? "check that -SampleSize holds effective sizes, divided by the design effect"
            : Either("check the variances' units and design effects", Smoothing);

    public string ForShape() => Either(Robust, Transformation, "look for a missing covariate");

    public string ForOutlier() => Either("check that area's data", Robust, "add a covariate that explains it");

    public string ForCurve(DesignColumn column)
    {
        int values = _indicator.Observations.Rows.Select(row => column.Values[row]).Distinct().Count();
        if (values < SplineValues)
            return $"write factor({column.Name}) in its place";
        bool Takes(Shape shape) => ModelRules.Allows(Spec.With(column.Term! with { Shape = shape }));
        if (Takes(Shape.Spline) && Takes(Shape.Monotone))
            return $"try s({column.Name}) or mono({column.Name}) in its place{ByLikelihood}";
        if (Takes(Shape.Spline))
            return $"try s({column.Name}) in its place";
        return $"add {NextPower(column.Term!.Variables[0].Expression)} to the formula";
    }

    public string ForNeighbors()
    {
        const string Covariate = "add a covariate that follows the pattern, such as the region";
        string neighbor =
            $"give {(IsAutomatic ? "Select-SaeModel" : "Invoke-FayHerriot")} the same map or list as -Neighbor";
        if (run.Problem!.Dependence?.Spatial is { Precision.HasCorrelation: false })
            return Either("try -Spatial SAR, which can be smoother", Covariate);
        if (Spec.HasNeighbors)
            return Either(Covariate, "check that the fit had the same neighbours");
        if (Spec.Robust)
            return Either(Covariate, $"{neighbor}, without -Robust{ByLikelihood}");
        if (Spec.Local is not null)
            return $"{neighbor}, with s() for each curve";
        return ModelRules.Allows(Spec with { HasNeighbors = true }) ? neighbor + ByLikelihood : Covariate;
    }

    /// <summary>A family comes before its transformation, which is biased where the noise is large.</summary>
    private string? Instead(Family family) =>
        ModelRules.Allows(run.Problem!.Spec with { Family = family }) ? $"try -Family {family}" : null;

    /// <summary>-Robust gives the plain fit again unless BIC prefers the mixture, so it is tried.</summary>
    private bool FindsOutliers()
    {
        Basis basis = Basis.Of(_indicator.Design, _indicator.Observations);
        try
        {
            return RobustModel.Fit(basis, _indicator.Observations, context.WithOwnNotices()) is not null;
        }
        catch (SaeException)
        {
            return false;
        }
    }

    /// <summary>The lowest power that the formula lacks: I(x^3) for x, or for I(x^2), beside I(x^2).</summary>
    private string NextPower(Expression term)
    {
        Expression root = term switch
        {
            Call("I", Operation('^', Expression raised, Constant)) => raised,
            Call("I", Expression inner) => inner,
            _ => term,
        };
        string[] taken = [.. _indicator.Design.Columns.Select(column => column.Name)];
        return Enumerable
            .Range(2, taken.Length + 1)
            .Select(power => new Call("I", new Operation('^', root, new Constant(power))).Text)
            .First(text => !taken.Contains(text, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>The first two steps that apply.</summary>
    private static string Either(params string?[] steps) => string.Join(", or ", steps.OfType<string>().Take(2));
}
