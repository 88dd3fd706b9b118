using MathNet.Numerics.Distributions;
using SaeTools.Engine.Models;

namespace SaeTools.Studies;

[Flags]
internal enum Effects
{
    None = 0,
    Neighbors = 1,
    Periods = 2,
    Groups = 4,
    Curve = 8,
    Cells = 16,
    All = Neighbors | Periods | Groups | Curve | Cells,
}

/// <summary>
/// Counts, shares or amounts on a square grid of areas, with any effects. Neighbours share waves across the grid, which
/// is not the model that is fitted. Every eighth row has no data.
/// </summary>
/// <param name="Cases">An area's expected cases in a period, over all its cells. Else 4 less than 1/CV² or 1/ψ.</param>
internal sealed record FamilyDraw(Family Family, Effects Effects, double Cases)
{
    private const double TypicalShare = 0.08;
    private const double Autocorrelation = 0.6;
    private const int Years = 3;
    private const int Ages = 3;

    /// <summary>A gamma's shape is at least this, a CV of 50%.</summary>
    private const double LeastShape = 4;

    public int Side { get; init; } = 8;

    /// <summary>Of each effect, on the link's scale.</summary>
    public double Deviation { get; init; } = 0.3;

    /// <summary>Values up to this are suppressed.</summary>
    public double? AtMost { get; init; }

    public bool IsAutomatic { get; init; }

    public string Formula =>
        $"y ~ {(Has(Effects.Curve) && !IsAutomatic ? "s(x, 6)" : "x")}{(Has(Effects.Cells) ? " + factor(age)" : "")}"
        + (Has(Effects.Groups) ? " + (1 | region)" : "");

    public ModelOptions Options =>
        new()
        {
            Automatic = IsAutomatic,
            Family = Family,
            Exposure = Family == Family.Poisson ? "size" : null,
            Trials = Family == Family.Binomial ? "size" : null,
            Uncertainty = Family switch
            {
                Family.Gamma => new(UncertaintyKind.Cv, ["error"]),
                Family.Normal => new(UncertaintyKind.StandardError, ["error"]),
                _ => null,
            },
            Period = Has(Effects.Periods) ? "year" : null,
            By = Has(Effects.Cells) ? ["age"] : [],
            AtMost = AtMost is null ? null : new BoundOption(AtMost),
        };

    public DependenceOptions Dependence => new() { Neighbors = Has(Effects.Neighbors) ? MixedDraw.Grid(Side) : null };

    public EstimateSet Fit(Table table, RunContext? context = null, ModelOptions? options = null) =>
        UnivariateEstimator.FayHerriot(
            table,
            Engine.Formulas.Formula.Parse(Formula),
            options ?? Options,
            context ?? new RunContext(),
            Dependence
        );

    public AreaDraw Draw(Draws draws)
    {
        Row[] rows = [.. Rows(draws)];
        var random = new Random(draws.Below(int.MaxValue));
        double[] truth = [.. rows.Select(row => TrueValue(row.Eta))];
        double[] sizes = [.. rows.Select(row => SizeOf(row.Weight))];
        double[] values = [.. truth.Zip(sizes, (mean, size) => Observe(mean, size, random))];
        bool IsSampled(int row) => row % 8 != 7;
        double[] Sampled(Func<int, double> of) => [.. rows.Select((_, row) => IsSampled(row) ? of(row) : double.NaN)];
        Column[] columns =
        [
            Column.Of("Area", rows.Select(row => $"A{row.Area}")),
            new("year", [.. rows.Select(row => (double)row.Year)]),
            new("age", [.. rows.Select(row => (double)row.Age)]),
            new("region", [.. rows.Select(row => (double)(row.Area % Side))]),
            new("x", [.. rows.Select(row => row.X)]),
            new("w", [.. rows.Select(row => row.Weight)]),
            new("y", Sampled(row => values[row] <= AtMost ? double.NaN : values[row])),
            new("size", Sampled(row => sizes[row])),
            new("error", Sampled(row => 1 / Math.Sqrt(sizes[row]))),
        ];
        return new AreaDraw(new Table(columns, rows.Length), truth);
    }

    private bool Has(Effects effect) => Effects.HasFlag(effect);

    private IEnumerable<Row> Rows(Draws draws)
    {
        double Effect(Effects needed) => Has(needed) ? Deviation * draws.Normal() : 0;
        double[] phases = draws.Uniforms(2, 0, 2 * Math.PI);
        double[] regions = [.. Enumerable.Range(0, Side).Select(_ => Effect(Effects.Groups))];
        int ages = Has(Effects.Cells) ? Ages : 1;
        for (int area = 0; area < Side * Side; area++)
        {
            double x = draws.Uniform(-0.5, 0.5);
            double weight = Math.Pow(4, draws.Uniform(-0.5, 0.5)) / ages;
            double waves = Math.Sin(phases[0] + area % Side / 2.0) + Math.Sin(phases[1] + area / Side / 2.0);
            double lasting = (Has(Effects.Curve) ? Math.Sin(5 * x) / 2 : 0.6 * x) + regions[area % Side];
            lasting += Effect(Effects.None) + (Has(Effects.Neighbors) ? Deviation * waves : 0);
            double[] cells =
            [
                .. Enumerable.Range(0, ages).Select(age => (age - ages / 2) / 2.0 + Effect(Effects.Cells) / 2),
            ];
            double swing = Effect(Effects.Periods);
            for (int year = 0; year < (Has(Effects.Periods) ? Years : 1); year++)
            {
                swing =
                    Autocorrelation * swing
                    + Math.Sqrt(1 - Autocorrelation * Autocorrelation) * Effect(Effects.Periods);
                for (int age = 0; age < ages; age++)
                    yield return new Row(area, year, age, x, weight, lasting + swing + cells[age]);
            }
        }
    }

    private double TrueValue(double eta) =>
        Family switch
        {
            Family.Normal => 1 + eta,
            Family.Binomial => 1 / (1 + Math.Exp(-eta) * (1 - TypicalShare) / TypicalShare),
            _ => Math.Exp(eta),
        };

    private double SizeOf(double weight) =>
        Family switch
        {
            Family.Poisson => Cases * weight,
            Family.Binomial => Math.Ceiling(Cases * weight / TypicalShare),
            _ => LeastShape + Cases * weight,
        };

    private double Observe(double mean, double size, Random random) =>
        Family switch
        {
            Family.Poisson => Poisson.Sample(random, mean * size),
            Family.Binomial => Binomial.Sample(random, mean, (int)size),
            Family.Gamma => Gamma.Sample(random, size, size / mean),
            _ => Normal.Sample(random, mean, 1 / Math.Sqrt(size)),
        };

    private sealed record Row(int Area, int Year, int Age, double X, double Weight, double Eta);
}
