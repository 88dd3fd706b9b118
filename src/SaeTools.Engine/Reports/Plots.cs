using OxyPlot;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Reports;

/// <summary>What a report plots for one indicator.</summary>
internal static class Plots
{
    private const int MostCovariates = 12;

    /// <summary>The reported cells against their direct estimates.</summary>
    public static IEnumerable<Plot> OfEstimates(EstimateSet set, int[] cells)
    {
        DataPoint[] Points(Func<int, double> x, Func<int, double> y) =>
            [.. cells.Select(cell => new DataPoint(x(cell), y(cell)))];
        yield return new Plot(
            "Estimate against direct",
            "On the line, the survey's own figure is kept.",
            "Direct estimate",
            "Estimate",
            Points(c => set.Direct[c], c => set.Estimate[c])
        )
        {
            GuideSlope = 1,
        };
        yield return new Plot(
            "RMSE against direct",
            "Below the line, precision is gained.",
            "Direct standard error",
            "RMSE",
            Points(c => Math.Sqrt(set.DirectVariance[c]), c => Math.Sqrt(set.Mse[c]))
        )
        {
            GuideSlope = 1,
            StartsAtZero = true,
        };
        yield return new Plot(
            "CV against direct",
            "The same, relative to the estimate.",
            "Direct CV",
            "CV",
            Points(set.DirectCv, set.Cv)
        )
        {
            GuideSlope = 1,
            StartsAtZero = true,
            IsPercent = true,
        };
    }

    /// <summary>The residuals and curves of the whole fit, on the model's scale.</summary>
    public static IEnumerable<Plot> OfModel(EstimateSet set, int index)
    {
        if (set.Origin is not ModelRun run)
            return [];
        (Indicator indicator, Prediction fit) = (run.Indicators[index], run.Fit.Prediction);
        var residuals = new Residuals(run, index);
        double[] z = residuals.Z,
            synthetic = [.. residuals.Rows.Select(d => fit.Synthetic[fit.Layout.Cell(index, 0) + d])];
        string scale =
            set.Transform == TransformKind.None ? "" : $" ({set.Transform.ToString().ToLowerInvariant()} scale)";
        DataPoint[] points = [.. synthetic.Zip(z, (x, y) => new DataPoint(x, y))];
        int lowest = Array.IndexOf(z, z.Min()),
            highest = Array.IndexOf(z, z.Max());
        return
        [
            new Plot(
                "Residuals",
                "They should form a level band, mostly within ±2.",
                "Regression part" + scale,
                "Standardised residual",
                points
            )
            {
                GuideSlope = 0,
                Labels =
                [
                    (points[lowest], set.Area(residuals.Rows[lowest])),
                    (points[highest], set.Area(residuals.Rows[highest])),
                ],
            },
            new Plot(
                "Normal quantiles",
                "They should follow the line.",
                "Normal quantile",
                "Standardised residual",
                [.. new NormalScores(z.Length).Values.Zip(z.Order(), (x, y) => new DataPoint(x, y))]
            )
            {
                GuideSlope = 1,
            },
            .. indicator
                .Design.Columns.Where(column => column.IsQuantity)
                .GroupBy(SourceOf, StringComparer.OrdinalIgnoreCase)
                .Take(MostCovariates)
                .Select(group => Curve(set, indicator, index, group, [.. residuals.Rows], synthetic, scale)),
        ];
    }

    /// <summary>x and I(x^2) are one curve in x.</summary>
    private static string SourceOf(DesignColumn column) =>
        column.Term!.Variables[0].Expression.Columns.Distinct().ToArray() is [string only] ? only : column.Name;

    /// <summary>A covariate's fitted effect, with each area's residual added to it.</summary>
    private static Plot Curve(
        EstimateSet set,
        Indicator indicator,
        int index,
        IGrouping<string, DesignColumn> columns,
        int[] rows,
        double[] synthetic,
        string scale
    )
    {
        double[] x = columns.All(column => column.Name == columns.Key)
                ? columns.First().Values
                : set.Input.Numbers(columns.Key, new RunContext()),
            effect = new double[rows.Length];
        foreach (DesignColumn column in columns)
        {
            double slope = set.Origin.Summary.Parameters.FirstOrDefault(parameter =>
                parameter.Indicator == index && parameter.Term == column.Name
            )?.Estimate
                ?? 0;
            CurveSummary? curve = set.Origin.Summary.Curves.FirstOrDefault(curve => curve.Term == column.Term!.Text);
            for (int i = 0; i < rows.Length; i++)
                effect[i] += slope * column.Values[rows[i]] + (curve?.Effect(rows[i]) ?? 0);
        }
        double level = synthetic.Average() - effect.Average();
        return new Plot(
            $"Effect of {columns.Key}",
            "The line is the model, allowing for its other terms.",
            columns.Key,
            indicator.Response.Name + scale,
            [
                .. rows.Select(
                    (d, i) => new DataPoint(x[d], level + effect[i] + indicator.Observations.Direct[d] - synthetic[i])
                ),
            ]
        )
        {
            Curve = [.. rows.Select((d, i) => new DataPoint(x[d], level + effect[i]))],
        };
    }
}
