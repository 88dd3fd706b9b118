using SaeTools.Engine.Files;
using SaeTools.Engine.Units;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Areas of 50 to 250 households with log income = 10 + 0.5x + u + e, and a sample of 3 to 12 of them.
/// </summary>
internal sealed class Households
{
    /// <summary>About a fifth of the households lie below it.</summary>
    public const double Line = 13_000;

    public const double UnitVariance = 0.25;

    private readonly List<(int Area, double X, double Income)>[] _areas;

    public Households(int areas, double variance, Draws draws)
    {
        _areas = new List<(int, double, double)>[areas];
        List<(int, double, double)> sample = [];
        for (int d = 0; d < areas; d++)
        {
            double level = draws.Normal(0.25);
            double effect = draws.Normal(variance);
            _areas[d] = [];
            for (int left = 50 + draws.Below(201); left > 0; left--)
            {
                double x = level + draws.Normal(0.5);
                _areas[d].Add((d, x, Math.Exp(10 + 0.5 * x + effect + draws.Normal(UnitVariance))));
            }
            if (Setting.IsSampled(d))
                sample.AddRange(_areas[d].Take(3 + draws.Below(10)));
        }
        Survey = Records(sample);
        Census = Records([.. _areas.SelectMany(area => area)]);
    }

    /// <summary>With the columns Area, x, income and its logarithm y.</summary>
    public Table Survey { get; }

    /// <inheritdoc cref="Survey"/>
    public Table Census { get; }

    public Table Population =>
        TableOf(
            ("x", [.. _areas.Select(area => area.Average(unit => unit.X))]),
            ("N", [.. _areas.Select(area => (double)area.Count)])
        );

    public NestedErrorOptions ByMeans => new() { Population = Population, PopulationSize = "N" };

    public NestedErrorOptions ByCensus =>
        new()
        {
            Census = RecordSource.Of(Census),
            Transform = TransformKind.Log,
            Figures = new() { Lines = [Line] },
        };

    /// <summary>Each area's mean of a function of income.</summary>
    public double[] Truth(Func<double, double> figure) =>
        [.. _areas.Select(area => area.Average(unit => figure(unit.Income)))];

    public EstimateSet Fit(string formula, NestedErrorOptions options, RunContext? context = null) =>
        NestedErrorEstimator.Estimate(Survey, Formula.Parse(formula), options, context ?? new RunContext());

    private Table Records(List<(int Area, double X, double Income)> units)
    {
        string[] names = [.. _areas.Select((_, d) => $"A{d}")];
        return new Table(
            [
                Column.Of("Area", units.Select(unit => names[unit.Area])),
                new Column("x", [.. units.Select(unit => unit.X)]),
                new Column("income", [.. units.Select(unit => unit.Income)]),
                new Column("y", [.. units.Select(unit => Math.Log(unit.Income))]),
            ],
            units.Count
        );
    }
}
