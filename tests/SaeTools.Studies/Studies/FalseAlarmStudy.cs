using System.Text;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Files;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// How often each check warns on a correct model of each kind. The truth is that model's fit to a sample.
/// </summary>
internal static class FalseAlarmStudy
{
    private const int UsualRuns = 400;
    private const int SlowRuns = 200;
    private const int ReplicateCount = 100;
    private const string Energy = "energy ~ education + age65";

    private static readonly string[] Checks = ["BiasRegression", "Wald", "Normality", "Outliers", "Curvature", "Moran"];

    private static readonly string[] FamilyChecks = ["Normality", "Outliers", "Curvature", "Moran", "SmallAreaSpread"];

    private static readonly NeighborSource Neighbors = NeighborSource.OfRecords(Sample("neighbors.csv"));

    public static IReadOnlyList<Case> Cases { get; } =
    [
        new("Independent areas", "energy.csv", table => Fit(table, Energy)),
        new("Neighbours, BYM", "energy.csv", table => Spatial(table, SpatialModel.BYM)),
        new("Neighbours, SAR", "energy.csv", table => Spatial(table, SpatialModel.SAR)),
        new("Groups", "energy.csv", table => Fit(table, Energy + " + (1 | region)")),
        new("Periods", "energy-years.csv", table => Yearly(table, 0)) { Runs = SlowRuns },
        new("Periods, with overlapping samples", "energy-years.csv", table => Yearly(table, 0.5)) { Runs = SlowRuns },
        new("Binomial", "districts.csv", table => Fit(table, "poverty ~ unemployed", BinomialStudy.Options)),
        new("Robust", "energy.csv", table =>
            UnivariateEstimator.FayHerriot(table, Formula.Parse(Energy), new() { Robust = true }, new())
        )
        {
            Prepare = WithOutliers,
        },
        new("Two indicators", "districts.csv", table => FitPair(table, "income ~ education", "rent ~ education")),
    ];

    public static IReadOnlyList<(string Name, FamilyDraw Data)> Families { get; } =
    [
        ("Counts of about 1", new(Family.Poisson, Effects.None, Cases: 1) { Side = 12 }),
        ("Counts of about 10, suppressed up to 9", new(Family.Poisson, Effects.None, 10) { Side = 12, AtMost = 9 }),
        ("Shares of about 1 case, in groups", new(Family.Binomial, Effects.Groups, Cases: 1) { Side = 12 }),
        ("Amounts with a CV of 45%", new(Family.Gamma, Effects.None, Cases: 1) { Side = 12 }),
    ];

    [Study("false-alarms")]
    public static void Run()
    {
        Header(["Model", "Runs", .. Checks]);
        foreach (Case own in Cases)
            Row([own.Name, $"{own.Runs}", .. CheckStudy.WarningRates(own.Check(own.Runs, ReplicateCount), Checks)]);
    }

    [Study("false-alarms-families")]
    public static void OfFamilies()
    {
        Header(["Data", "Runs", .. FamilyChecks]);
        foreach ((string name, FamilyDraw data) in Families)
            Row([name, $"{SlowRuns}", .. CheckStudy.WarningRates(Check(data, SlowRuns, 40), FamilyChecks)]);
    }

    public static IReadOnlyList<CheckResult>[] Check(FamilyDraw data, int runs, int replicates)
    {
        IReadOnlyList<CheckResult> Once(Draws draws, int run)
        {
            EstimateSet fit = data.Fit(data.Draw(draws).Table);
            NeighborGraph graph = MixedDraw.Grid(data.Side).Over(ModelChecker.AreasOf(fit), new RunContext());
            return ModelChecker.Run(fit, Replicates(replicates, run), new RunContext(), graph);
        }
        return Repeat(runs, 84, Once);
    }

    private static Table Sample(string name)
    {
        string text = SampleFiles.All().Single(file => file.Name == name).Text;
        return TableFile.Read(Encoding.UTF8.GetBytes(text), new ImportOptions(), new RunContext());
    }

    /// <summary>Every tenth bill is off by 800, about five times the others' spread.</summary>
    private static Table WithOutliers(Table table)
    {
        double[] bills = AreaTable.OfUnits(table, null).Numbers("energy", new RunContext());
        for (int row = 0; row < bills.Length; row += 10)
            bills[row] += row % 20 == 0 ? 800 : -800;
        return table.With(new Column("energy", bills));
    }

    private static EstimateSet Spatial(Table table, SpatialModel model)
    {
        var dependence = new DependenceOptions { Neighbors = Neighbors, Spatial = model };
        return UnivariateEstimator.FayHerriot(table, Formula.Parse(Energy), new(), new RunContext(), dependence);
    }

    private static EstimateSet Yearly(Table table, double overlap)
    {
        var options = new ModelOptions { Area = "district", Period = "year" };
        var dependence = new DependenceOptions { SamplingAutocorrelation = overlap };
        Formula formula = Formula.Parse(Energy + " + year");
        return UnivariateEstimator.FayHerriot(table, formula, options, new RunContext(), dependence);
    }

    internal sealed record Case(string Name, string File, Func<Table, EstimateSet> Estimate)
    {
        public int Runs { get; init; } = UsualRuns;

        public Func<Table, Table> Prepare { get; init; } = table => table;

        public IReadOnlyList<CheckResult>[] Check(int runs, int replicates)
        {
            Table table = Prepare(Sample(File));
            EstimateSet truth = Estimate(table);
            NeighborGraph graph = Neighbors.Over(ModelChecker.AreasOf(truth), new RunContext());
            IReadOnlyList<CheckResult> Once(Draws draws, int run)
            {
                EstimateSet fit = Estimate(Redrawn(table, (ModelRun)truth.Origin, draws));
                return ModelChecker.Run(fit, Replicates(replicates, run), new RunContext(), graph);
            }
            return Repeat(runs, 83, Once);
        }

        private static Table Redrawn(Table table, ModelRun model, Draws draws)
        {
            var stream = new NormalStream(draws.Below(int.MaxValue), 0);
            double[] direct = new double[model.Layout.Cells];
            model.Fit.CreateSimulator().Draw(ref stream, new double[direct.Length], direct);
            for (int k = 0; k < model.Names.Count; k++)
            {
                IEnumerable<int> cells = model.Layout.CellsOf(k);
                double[] values = [.. cells.Select(cell => model.IsObserved(cell) ? direct[cell] : double.NaN)];
                table = table.With(new Column(model.Names[k], values));
            }
            return table;
        }
    }
}
