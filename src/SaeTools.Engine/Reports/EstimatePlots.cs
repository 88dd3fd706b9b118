using OxyPlot;

namespace SaeTools.Engine.Reports;

/// <summary>Plots of the reported cells against their direct estimates.</summary>
internal static class EstimatePlots
{
    public static Plot[] Of(Section section)
    {
        DataPoint[] Points(Func<int, double> x, Func<int, double> y) =>
            [.. section.Cells.Select(cell => new DataPoint(x(cell), y(cell)))];
        DataPoint[] estimates = Points(section.Direct, section.Estimate);
        DataPoint[] errors = Points(cell => Math.Sqrt(section.DirectVariance(cell)), section.Rmse);
        DataPoint[] cvs = Points(section.DirectCv, section.Cv);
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
