using SaeTools.Engine.Models;
using static SaeTools.Engine.Reports.Figures;

namespace SaeTools.Engine.Reports;

/// <summary>The part of a page that tells what an automatic model decided, and what its estimates rest on.</summary>
internal static class AutomaticSection
{
    private const int MostCovariates = 20;

    private static readonly TableColumn<ModelPart>[] PartColumns =
    [
        new("Part", part => part.Part, IsText: true),
        new("Share of the explained variance", part => Percent(part.Share)),
    ];

    private static readonly TableColumn<CovariateEffect>[] CovariateColumns =
    [
        new("Covariate", effect => effect.Covariate, IsText: true),
        new("Importance", effect => Plain(effect.Importance, 3)),
        new("Coefficient", effect => Plain(effect.Coefficient)),
        new("Standard error", effect => Plain(effect.StandardError)),
        new("Shrunk", effect => effect.IsShrunk ? "Yes" : "No", IsText: true),
    ];

    public static void Write(Page page, FitSummary summary)
    {
        if (summary.Choices.Count == 0)
            return;
        page.Add($"<h3>Automatic choices</h3><ul>");
        foreach (string choice in summary.Choices)
            page.Add($"<li>{choice}");
        page.Add($"</ul>");
        if (summary.Parts.Count > 0)
            page.Table(PartColumns, summary.Parts);
        if (summary.Covariates.Count == 0)
            return;
        page.Add($"<p class=note>Importance is the effect of one standard deviation, on the model's scale.");
        if (summary.Covariates.Count > MostCovariates)
            page.Add($" The first {MostCovariates} of {summary.Covariates.Count} covariates are shown.");
        page.Add($"</p>");
        page.Table(CovariateColumns, summary.Covariates.Take(MostCovariates));
    }
}
