using SaeTools.Engine.Survey;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of intervals that start from survey records.</summary>
internal static class SurveyCoverageStudy
{
    private const string Model = "y ~ x";
    private const double Effort = 0.6;

    [Study("coverage-survey")]
    public static void Run()
    {
        foreach (bool isClustered in new[] { true, false })
        {
            foreach (Measure measure in Enum.GetValues<Measure>())
            {
                Console.WriteLine($"\n### {measure}, {(isClustered ? "in clusters" : "without clusters")}");
                Coverage.PrintHeader();
                Coverage.PrintRows([.. Steps(measure).Select(step => step.Name)], Trial(measure, isClustered), Effort);
            }
        }
    }

    /// <summary>One survey, and the hits of each of the measure's steps.</summary>
    public static Coverage.Trial Trial(Measure measure, bool isClustered) =>
        (setting, draws, _) =>
        {
            var survey = new SimulatedSurvey(setting, measure, isClustered, draws);
            var input = new Input(survey.DirectEstimates(), survey.Synthetic());
            return [.. Steps(measure).Select(step => Hits.Of(step.Estimate(input), survey.Truth))];
        };

    public static IEnumerable<Step> Steps(Measure measure)
    {
        var plain = new ModelOptions();
        var smoothed = new ModelOptions { Uncertainty = new Uncertainty(UncertaintyKind.Variance, ["y_var_smooth"]) };
        var bySize = new ModelOptions { SampleSize = ["y_neff"] };
        yield return FayHerriot("Fay-Herriot", plain);
        yield return FayHerriot("Fay-Herriot, smoothed", smoothed);
        if (measure == Measure.SkewedAmount)
        {
            yield return FayHerriot("Log", plain with { Transform = TransformKind.Log });
            yield return FayHerriot("Log, smoothed", smoothed with { Transform = TransformKind.Log });
        }
        if (measure == Measure.Share)
        {
            yield return FayHerriot("Arcsine", plain with { Transform = TransformKind.Arcsin });
            yield return FayHerriot("Arcsine by `y_neff`", bySize with { Transform = TransformKind.Arcsin });
            yield return FayHerriot("Logit", plain with { Transform = TransformKind.Logit });
            yield return new("Binomial by `y_neff`", input =>
                Binomial(input.Areas, bySize with { Transform = TransformKind.Logit })
            );
        }

        yield return new("Synthetic", input => input.Synthetic);
        foreach (CompositeMethod method in Enum.GetValues<CompositeMethod>())
            yield return Composite(method.ToString(), method, TransformKind.None);
        if (measure == Measure.SkewedAmount)
            yield return Composite("JamesStein, log", CompositeMethod.JamesStein, TransformKind.Log);
        if (measure == Measure.Share)
            yield return Composite("JamesStein, arcsine", CompositeMethod.JamesStein, TransformKind.Arcsin);
    }

    private static Step FayHerriot(string name, ModelOptions options) =>
        new(name, input => Fit(input.Areas, Model, options));

    private static EstimateSet Binomial(Table areas, ModelOptions options) =>
        UnivariateEstimator.FayHerriot(areas, Formula.Parse(Model), options, new RunContext());

    private static Step Composite(string name, CompositeMethod method, TransformKind kind) =>
        new(name, input => CompositeEstimator.Estimate(input.Synthetic, method, 1, kind, new RunContext()));

    internal sealed record Input(Table Areas, EstimateSet Synthetic);

    internal sealed record Step(string Name, Func<Input, EstimateSet> Estimate);
}
