using SaeTools.Engine.Survey;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Repeated samples of the invented country's households, and each estimator of mean income against the truth.</summary>
internal static class SurveyStudy
{
    private const int Runs = 500,
        SampleSize = 3_000;
    private const string Model = "income ~ education + age65 + unemployed";

    private static readonly (string Name, Func<Household, double> Value)[] Covariates =
    [
        ("education", h => h.Graduate ? 1 : 0),
        ("age65", h => h.Over65 ? 1 : 0),
        ("unemployed", h => h.Unemployed ? 1 : 0),
    ];

    [Study("survey")]
    public static void Run()
    {
        District[] districts = Country.Districts;
        (District District, Household Household)[] frame =
        [
            .. districts.SelectMany(district => district.Households.Select(household => (district, household))),
        ];
        var census = new Table(
            [
                Column.Of("Area", districts.Select(district => district.Name)),
                new Column("households", [.. districts.Select(district => (double)district.Households.Length)]),
                .. Covariates.Select(covariate => new Column(
                    covariate.Name,
                    [.. districts.Select(district => district.Mean(covariate.Value))]
                )),
            ],
            districts.Length
        );
        double[] truth = [.. districts.Select(district => district.Mean(household => household.Income))];

        (string Name, double[] Estimates)[][] runs = Repeat(Runs, 71, (draws, _) =>
            Estimate(draws.Choose(frame, SampleSize), (double)frame.Length / SampleSize, census)
        );
        Header("Estimator", "Mean absolute relative bias", "Mean relative RMSE");
        for (int e = 0; e < runs[0].Length; e++)
        {
            // A district counts in the runs where it has a sample, so that all are judged on the same cases.
            double[][] errors =
            [
                .. truth.Select(
                    (value, d) =>
                        runs.Where(run => !double.IsNaN(run[0].Estimates[d]))
                            .Select(run => run[e].Estimates[d] / value - 1)
                            .ToArray()
                ),
            ];
            Row(
                runs[0][e].Name,
                Percent(errors.Average(own => Math.Abs(own.Average()))),
                Percent(errors.Average(own => Math.Sqrt(own.Average(error => error * error))))
            );
        }
    }

    private static (string, double[])[] Estimate(
        (District District, Household Household)[] sample,
        double weight,
        Table census
    )
    {
        var context = new RunContext();
        var design = new SurveyDesign(Weight: "w");
        var records = new Table(
            [
                Column.Of("Area", sample.Select(unit => unit.District.Name)),
                new Column("w", [.. sample.Select(_ => weight)]),
                new Column("income", [.. sample.Select(unit => unit.Household.Income)]),
                .. Covariates.Select(covariate => new Column(
                    covariate.Name,
                    [.. sample.Select(unit => covariate.Value(unit.Household))]
                )),
            ],
            sample.Length
        );
        EstimateSet Synthetic(string formula) =>
            SyntheticEstimator.Estimate(
                records,
                census,
                Formula.Parse(formula),
                new SyntheticOptions(design, "households"),
                new RowOptions(),
                context
            );
        EstimateSet synthetic = Synthetic(Model);

        var direct = new DirectEstimator(["income"], design);
        direct.Add(records, context);
        Table areas = TableJoin.Join(
            AreaTable.OfAreas(census, null),
            AreaTable.OfAreas(direct.Finish(context), null),
            JoinType.Left,
            context
        );
        Table smoothed = VarianceSmoother.Smooth(areas, Formula.Parse("income_var ~ log(income_n)"), null, context);
        return
        [
            ("Direct", synthetic.Direct),
            ("Synthetic, no covariates", Synthetic("income ~ 1").Estimate),
            ("Synthetic, regression", synthetic.Estimate),
            .. Enum.GetValues<CompositeMethod>()
                .Select(method =>
                    (
                        $"Composite, {method}",
                        CompositeEstimator.Estimate(synthetic, method, 1, TransformKind.None, context).Estimate
                    )
                ),
            ("Fay-Herriot", Fit(areas, Model).Estimate),
            (
                "Fay-Herriot, smoothed variances",
                Fit(
                    smoothed,
                    Model,
                    new ModelOptions { Uncertainty = new Uncertainty(UncertaintyKind.Variance, ["income_var_smooth"]) }
                ).Estimate
            ),
        ];
    }
}
