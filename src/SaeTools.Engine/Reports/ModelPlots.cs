using OxyPlot;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Reports;

/// <summary>Plots of a fit's residuals and curves, on the model's scale, for the rows that are shown.</summary>
internal sealed class ModelPlots
{
    private const int MostCovariates = 12;
    private const string Residual = "Standardised residual";
    private const string OnTheLine = "They should follow the line.";
    private const string LevelBand = "They should form a level band, mostly within ±2.";

    private readonly Section _section;
    private readonly ModelRun _run;
    private readonly int _index;
    private readonly ResidualView _view;
    private readonly Residuals _residuals;
    private readonly double[] _synthetic;

    /// <summary>The places, among the residuals, of those that are plotted.</summary>
    private readonly int[] _shown;

    private ModelPlots(Section section, ModelRun run)
    {
        _section = section;
        _run = run;
        _index = run.Layout.IndicatorOf(section.Cells[0]);
        _view = run.Residuals(_index);
        _residuals = new Residuals(run, _index);
        _synthetic = [.. _residuals.Rows.Select(row => run.Fit.Prediction.Synthetic[run.Layout.Cell(_index, row)])];
        HashSet<int> rows = [.. section.WithSurvey.Select(run.Layout.RowOf)];
        _shown = [.. Enumerable.Range(0, _residuals.Count).Where(i => rows.Contains(_residuals.Rows[i]))];
    }

    private Indicator Indicator => _run.Indicators[_index];

    private string Scale =>
        _run.Transform.Kind == TransformKind.None
            ? ""
            : $" ({_run.Transform.Kind.ToString().ToLowerInvariant()} scale)";

    public static IEnumerable<Plot> Of(Section section) =>
        section.Set.Origin switch
        {
            // These hold every area and record of the survey.
            UnitRun run => section.WithSurvey.Count() == section.Set.Layout.Rows ? OfBothLevels(run) : [],
            ModelRun run when new ModelPlots(section, run) is { _shown.Length: > 0 } plots => plots.All(),
            _ => [],
        };

    private static Plot[] OfBothLevels(UnitRun run)
    {
        (double[] areas, double[] units) = UnitChecks.Standardised(run);
        Plot ofAreas = Quantiles("Normal quantiles of the areas", areas);
        return run.Options.IsBinomial ? [ofAreas] : [ofAreas, Quantiles("Normal quantiles of the records", units)];
    }

    private static Plot Quantiles(string title, double[] z) =>
        new(title, OnTheLine, "Normal quantile", Residual, Points(new NormalScores(z.Length).Values, [.. z.Order()]))
        {
            GuideSlope = 1,
        };

    private static DataPoint[] Points(double[] x, double[] y) => [.. x.Zip(y, (left, up) => new DataPoint(left, up))];

    /// <summary>x and I(x^2) are one curve in x.</summary>
    private static string SourceOf(DesignColumn column) =>
        column.Term!.Variables[0].Expression.Columns.Distinct().ToArray() is [string only] ? only : column.Name;

    private double[] Shown(double[] values) => [.. _shown.Select(i => values[i])];

    private DataPoint[] ShownPoints(double[] x, double[] y) => Points(Shown(x), Shown(y));

    private IEnumerable<Plot> All() =>
        [
            Scatter(),
            Quantiles("Normal quantiles", Shown(_residuals.Z)) with
            {
                Reading = _view.HaveOutliers ? "Outlying areas leave the line, as this model expects." : OnTheLine,
            },
            .. Indicator
                .Design.Columns.Where(column => column.IsQuantity)
                .GroupBy(SourceOf, StringComparer.OrdinalIgnoreCase)
                .Take(MostCovariates)
                .Select(OfCovariate),
        ];

    private Plot Scatter()
    {
        double[] z = Shown(_residuals.Z);
        DataPoint[] points = Points(Shown(_synthetic), z);
        (DataPoint, string) Named(double extreme)
        {
            int i = Math.Max(0, Array.IndexOf(z, extreme));
            int cell = _run.Layout.Cell(_index, _residuals.Rows[_shown[i]]);
            return (points[i], $"{_section.Name(cell)} {_section.Period(cell)}".TrimEnd());
        }
        return new Plot("Residuals", LevelBand, "Regression part" + Scale, Residual, points)
        {
            GuideSlope = 0,
            Labels = [Named(z.Min()), Named(z.Max())],
        };
    }

    /// <summary>A covariate's fitted effect, with each area's residual added to it.</summary>
    private Plot OfCovariate(IGrouping<string, DesignColumn> columns)
    {
        int[] rows = _residuals.Rows;
        double[] values = columns.All(column => column.Name == columns.Key)
            ? columns.First().Values
            : _section.Set.Input.Numbers(columns.Key, new RunContext());
        double[] x = [.. rows.Select(row => values[row])];
        if (!_view.AreAdditive)
            return new Plot(
                $"Residuals by {columns.Key}",
                LevelBand,
                columns.Key,
                Residual,
                ShownPoints(x, _residuals.Z)
            )
            {
                GuideSlope = 0,
            };

        double[] effect = new double[rows.Length];
        foreach (DesignColumn column in columns)
        {
            bool IsOwn(Parameter parameter) => parameter.Indicator == _index && parameter.Term == column.Name;
            double slope = _run.Summary.Parameters.FirstOrDefault(IsOwn)?.Estimate ?? 0;
            CurveSummary? curve = _run.Summary.Curves.FirstOrDefault(curve => curve.Term == column.Term!.Text);
            for (int i = 0; i < rows.Length; i++)
                effect[i] += slope * column.Values[rows[i]] + (curve?.Effect[rows[i]] ?? 0);
        }
        double level = _synthetic.Average() - effect.Average();
        double[] line = [.. effect.Select(own => level + own)];

        // A count of 0 has no place on the link's scale, so a family's points are its estimates.
        bool hasLink = _run.Problem is { Spec.HasWorkingData: true };
        double[] figures = hasLink ? _residuals.Estimate : _residuals.Direct;
        double[] partial = [.. line.Select((own, i) => own + figures[i] - _synthetic[i])];
        string reading =
            "The line is the model, allowing for its other terms." + (hasLink ? " Dots are estimates." : "");
        return new Plot(
            $"Effect of {columns.Key}",
            reading,
            columns.Key,
            _section.Indicator + Scale,
            ShownPoints(x, partial)
        )
        {
            Curve = ShownPoints(x, line),
        };
    }
}
