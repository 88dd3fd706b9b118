using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The direct estimates beside a unit-level model's, for each cell. NaN is "none".</summary>
/// <param name="Pooled">A variance above 0 for every cell with an estimate, pooled over the areas.</param>
internal sealed record DirectCells(double[] Estimates, double[] Variances, double[] Pooled)
{
    /// <summary>
    /// Stands in for the records' variance where none of them is poor, since 0 would mean an exact figure.
    /// </summary>
    private const double LeastVariance = 1e-12;

    public double[] OwnOrPooled => [.. Variances.Zip(Pooled, (own, pooled) => own > 0 ? own : pooled)];

    /// <summary>The plain means of a simple random sample in each area.</summary>
    public static DirectCells OfPlainSample(IAreaTargets targets, double[] values)
    {
        SampleFigures sample = targets.Sample;
        CellLayout layout = sample.Layout;
        double[] means = new double[layout.Cells];
        sample.Average(values, means);
        double[] squares = sample.Squares(values, means);

        DirectCells direct = Unknown(layout);
        for (int k = 0; k < layout.Indicators; k++)
        {
            double pooled = layout.CellsOf(k).Sum(cell => squares[cell]) / (sample.Units.Records - sample.Units.Areas);
            foreach (int row in sample.RowOfArea)
            {
                int cell = layout.Cell(k, row);
                double n = sample.Size(row);
                double unseen = 1 - targets.Means.Fraction(row);
                direct.Estimates[cell] = means[cell];
                direct.Variances[cell] = n > 1 ? unseen * squares[cell] / (n * (n - 1)) : double.NaN;
                direct.Pooled[cell] = unseen * (pooled > 0 ? pooled : LeastVariance) / n;
            }
        }
        return direct;
    }

    /// <summary>Those of Get-DirectEstimate, with the same design.</summary>
    public static DirectCells OfDesign(
        SurveyUnits survey,
        UnitDomains domains,
        NestedErrorOptions options,
        RunContext context
    )
    {
        static Column Numbers(string name, int[] numbers) => new(name, Array.ConvertAll(numbers, n => (double)n));
        UnitDesign design = survey.Sampling;
        Column[] columns =
        [
            Numbers("row", domains.RowOfRecord),
            new("value", survey.Values),
            new("weight", design.Weights),
            Numbers("stratum", design.Strata),
            Numbers("cluster", design.SamplingUnits),
            new("line", survey.OwnLines),
        ];
        static string? IfGiven(string? given, string name) => given is null ? null : name;
        var estimator = new DirectEstimator(
            ["value"],
            new SurveyDesign(
                "row",
                IfGiven(options.Weight, "weight"),
                IfGiven(options.Stratum, "stratum"),
                IfGiven(options.Cluster, "cluster")
            ),
            new Estimand { Figures = options.Figures with { LineColumn = IfGiven(options.Figures.LineColumn, "line") } }
        );
        RunContext quiet = context.WithOwnNotices();
        estimator.Add(new Table(columns, survey.Values.Length), quiet);
        DirectValue[] values = estimator.Close(quiet).Values;

        // The estimator's areas are in order of first appearance.
        int[] rows = [.. domains.RowOfRecord.Distinct()];
        int[] counts = domains.RecordCounts;
        var layout = new CellLayout(counts.Length, values.Length);
        DirectCells direct = Unknown(layout);
        for (int k = 0; k < values.Length; k++)
        {
            int[] places = [.. Enumerable.Range(0, rows.Length).Where(place => rows[place] != UnitDomains.NoRow)];
            double[] variances = values[k].Variances;
            double ofOneRecord = places
                .Select(place => variances[place] * counts[rows[place]])
                .Where(double.IsFinite)
                .DefaultIfEmpty(values[k].Sums.Average(sums => double.MaxNumber(sums.Spread, 0)))
                .Average();
            foreach (int place in places)
            {
                int cell = layout.Cell(k, rows[place]);
                direct.Estimates[cell] = values[k].Estimates[place];
                direct.Variances[cell] = variances[place];
                direct.Pooled[cell] = Math.Max(ofOneRecord, LeastVariance) / counts[rows[place]];
            }
        }
        return direct;
    }

    private static DirectCells Unknown(CellLayout layout)
    {
        double[] None() => [.. Enumerable.Repeat(double.NaN, layout.Cells)];
        return new DirectCells(None(), None(), None());
    }
}
