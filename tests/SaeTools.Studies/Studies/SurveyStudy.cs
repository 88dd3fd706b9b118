using SaeTools.Engine.Survey;
using SaeTools.Engine.Units;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Repeated samples of the invented country's households, and each estimator of mean income against the truth.
/// </summary>
internal static class SurveyStudy
{
    private const int Runs = 500;
    private const int SampleSize = 3_000;
    private const string Model = "income ~ education + age65 + unemployed";

    private static readonly SurveyDesign Design = new(Weight: "w");

    private static readonly (string Name, Func<Household, double> Value)[] Covariates =
    [
        ("education", household => household.Graduate ? 1 : 0),
        ("age65", household => household.Over65 ? 1 : 0),
        ("unemployed", household => household.Unemployed ? 1 : 0),
    ];

    [Study("survey")]
    public static void Run()
    {
        District[] districts = Country.Districts;
        Unit[] frame =
        [
            .. districts.SelectMany(district => district.Households.Select(own => new Unit(district, own))),
        ];
        Table census = Census(districts);
        double[] truth = [.. districts.Select(district => district.Mean(household => household.Income))];
        double weight = (double)frame.Length / SampleSize;
        Result[][] runs = Repeat(Runs, 71, (draws, _) =>
            Results(Records(draws.Choose(frame, SampleSize), weight), census, truth)
        );

        Header("Estimator", "Mean absolute relative bias", "Mean relative RMSE", "Coverage");
        for (int estimator = 0; estimator < runs[0].Length; estimator++)
            PrintRow([.. runs.Select(run => run[estimator])], [.. runs.Select(run => run[0])]);
    }

    /// <summary>
    /// A district counts in the runs where it has a sample, so that all are judged on the same cases.
    /// </summary>
    private static void PrintRow(Result[] results, Result[] direct)
    {
        Result[] Sampled(int d) => [.. results.Where((_, run) => !double.IsNaN(direct[run].RelativeErrors[d]))];
        double OverDistricts(Func<Result[], int, double> measure) =>
            Enumerable.Range(0, results[0].RelativeErrors.Length).Average(d => measure(Sampled(d), d));
        double bias = OverDistricts((runs, d) => Math.Abs(runs.Average(run => run.RelativeErrors[d])));
        double rmse = OverDistricts((runs, d) => Math.Sqrt(runs.Average(run => Math.Pow(run.RelativeErrors[d], 2))));
        double Coverage(Result[] runs, int d) => runs.Average(run => run.Covered![d] ? 1.0 : 0);
        string coverage = results[0].Covered is null ? "" : $"{OverDistricts(Coverage):0.000}";
        Row(results[0].Name, Percent(bias), Percent(rmse), coverage);
    }

    private static Table Census(District[] districts) =>
        new(
            [
                Column.Of("Area", districts.Select(district => district.Name)),
                new Column("households", [.. districts.Select(district => (double)district.Households.Length)]),
                .. Covariates.Select(x => new Column(
                    x.Name,
                    [.. districts.Select(district => district.Mean(x.Value))]
                )),
            ],
            districts.Length
        );

    private static Table Records(Unit[] sample, double weight) =>
        new(
            [
                Column.Of("Area", sample.Select(unit => unit.District.Name)),
                new Column("w", [.. sample.Select(_ => weight)]),
                new Column("income", [.. sample.Select(unit => unit.Household.Income)]),
                .. Covariates.Select(x => new Column(x.Name, [.. sample.Select(unit => x.Value(unit.Household))])),
            ],
            sample.Length
        );

    /// <summary>The direct estimates come first.</summary>
    private static Result[] Results(Table records, Table census, double[] truth)
    {
        var context = new RunContext();
        double[] Errors(double[] estimates) => [.. estimates.Zip(truth, (estimate, value) => estimate / value - 1)];
        Result Of(string name, EstimateSet set) => new(name, Errors(set.Estimate), Outcome.Of(set, truth).Covered);
        EstimateSet Synthetic(string formula) =>
            SyntheticEstimator.Estimate(
                records,
                census,
                Formula.Parse(formula),
                new(Design, "households"),
                new(),
                context
            );
        EstimateSet synthetic = Synthetic(Model);
        Result Composite(CompositeMethod method) =>
            Of($"Composite, {method}", CompositeEstimator.Estimate(synthetic, method, 1, TransformKind.None, context));

        Table areas = SimulatedSurvey.Smoothed(records, census, "income", Design);
        var smoothed = new ModelOptions
        {
            Uncertainty = new Uncertainty(UncertaintyKind.Variance, ["income_var_smooth"]),
        };
        var nested = new NestedErrorOptions { Population = census, PopulationSize = "households" };
        return
        [
            new Result("Direct", Errors(synthetic.Direct), null),
            Of("Synthetic, no covariates", Synthetic("income ~ 1")),
            Of("Synthetic, regression", synthetic),
            .. Enum.GetValues<CompositeMethod>().Select(Composite),
            Of("Fay-Herriot", Fit(areas, Model)),
            Of("Fay-Herriot, smoothed variances", Fit(areas, Model, smoothed)),
            Of("Nested error", NestedErrorEstimator.Estimate(records, Formula.Parse(Model), nested, context)),
        ];
    }

    private sealed record Unit(District District, Household Household);

    /// <param name="Covered">Null for an estimator without intervals.</param>
    private sealed record Result(string Name, double[] RelativeErrors, bool[]? Covered);
}
