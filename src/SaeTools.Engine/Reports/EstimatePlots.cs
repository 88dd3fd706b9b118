using OxyPlot;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Reports;

/// <summary>Plots of the reported cells against their direct estimates.</summary>
internal static class EstimatePlots
{
    public static Plot[] Of(Section section)
    {
        EstimateSet set = section.Set;
        DataPoint[] Points(Func<int, double> x, Func<int, double> y) =>
            [.. section.Cells.Select(cell => new DataPoint(x(cell), y(cell)))];
        DataPoint[] estimates = Points(cell => set.Direct[cell], cell => set.Estimate[cell]);
        DataPoint[] errors = Points(cell => Math.Sqrt(set.DirectVariance[cell]), cell => Math.Sqrt(set.Mse[cell]));
        DataPoint[] cvs = Points(set.DirectCv, set.Cv);
        return
        [
            new(
                "Estimate against direct",
                "On the line, the survey's own figure is kept.",
                "Direct estimate",
                "Estimate",
                estimates
            )
            {
                GuideSlope = 1,
            },
            new("RMSE against direct", "Below the line, precision is gained.", "Direct standard error", "RMSE", errors)
            {
                GuideSlope = 1,
                StartsAtZero = true,
            },
            new("CV against direct", "The same, relative to the estimate.", "Direct CV", "CV", cvs)
            {
                GuideSlope = 1,
                StartsAtZero = true,
                IsPercent = true,
            },
        ];
    }
}
