using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using static SaeTools.Engine.Reports.Figures;

namespace SaeTools.Engine.Reports;

/// <summary>The part of a page that tells how one indicator was modelled, and how well.</summary>
internal static class ModelSection
{
    private const int MostCandidates = 20;

    private static readonly TableColumn<ParameterInference>[] ParameterColumns =
    [
        new("Term", row => row.Term, IsText: true),
        new("Estimate", row => Plain(row.Estimate)),
        new("Standard error", row => Plain(row.StandardError)),
        new("Lower", row => Plain(row.Lower)),
        new("Upper", row => Plain(row.Upper)),
        new("p-value", row => PValue(row.PValue)),
    ];

    private static readonly TableColumn<CandidateScore>[] RankingColumns =
    [
        new("Model", score => score.Formula.ToString(), IsText: true),
        new("Rank", score => Fixed(score.Rank ?? double.NaN, 0)),
        new("xGAIC", score => Fixed(score.XGaic, 1)),
        new("cGAIC", score => Fixed(score.CGaic, 1)),
        new("yGAIC", score => Fixed(score.YGaic, 1)),
        new("AIC", score => Fixed(score.Aic, 1)),
        new("BIC", score => Fixed(score.Bic, 1)),
        new("Note", score => score.Note, IsText: true),
    ];

    private static readonly TableColumn<CheckResult>[] CheckColumns =
    [
        new("Check", check => check.Check, IsText: true),
        new("Status", check => check.Status.ToString(), IsText: true) { IsBadge = true },
        new("Statistic", check => Plain(check.Statistic, 3)),
        new("p-value", check => PValue(check.PValue)),
        new("Effect", check => Fixed(check.Effect, 2)),
        new("Advice", check => check.Advice, IsText: true),
    ];

    public static void Write(Page page, Section section)
    {
        page.Add($"<h3>Model</h3><dl class=facts>");
        foreach ((string name, string value) in Facts(section).Where(fact => fact.Value != ""))
            page.Add($"<dt>{name}<dd>{value}");
        page.Add($"</dl>");
        bool IsOwn(ParameterInference row) => row.Indicator is null || row.Indicator == section.Indicator;
        page.Table(ParameterColumns, ParameterInference.Of(section.Set).Where(IsOwn));
        AutomaticSection.Write(page, section.Set.Origin.Summary);
        Ranking(page, section.Set.Origin.Candidates);
        Checks(page, section.Checks);
    }

    /// <summary>What does not apply is empty.</summary>
    private static (string Name, string Value)[] Facts(Section section)
    {
        EstimateSet set = section.Set;
        FitSummary summary = set.Origin.Summary;
        string formula = set.Formula(section.Cells[0]);
        Family family = set.Origin.Family ?? Family.Normal;
        string scale = set.Transform == TransformKind.None ? "" : set.Transform.ToString();
        string areas = Wording.Count(set.Input.DistinctAreas.Length, "area");
        string periods = section.Periods is { } times ? $" in {times.Count} periods" : "";
        string cells = set.Input.Subgroups is { } groups ? $" by {Wording.Count(groups.Count, "cell")}" : "";
        string informing =
            $"{Wording.Number(set.Layout.Rows)}, of which {Wording.Number(set.Origin.Observed)} inform the fit";
        string likelihood =
            $"{Fixed(summary.LogLikelihood, 1)} (AIC {Fixed(summary.Aic, 1)}, BIC {Fixed(summary.Bic, 1)})";
        return
        [
            ("Formula", formula),
            ("Command", Redaction.OfFolders(Derivation.Pipeline(set, set.Origin)) ?? ""),
            ("Fitted jointly with", string.Join("; ", set.Origin.Formulas.Where(other => other != formula))),
            ("Method", summary.Method + (summary.OnBoundary ? ", on the boundary" : "")),
            ("Family", family == Family.Normal ? "" : family.ToString()),
            (family == Family.Normal ? "Transformation" : "Link", scale),
            ("Unit", set.Origin.Per == 1 ? "" : $"per {Plain(set.Origin.Per)}"),
            ("Benchmarking", string.Join(", then ", set.Adjustments.Select(step => step.Description))),
            ("MSE", string.Join(", ", section.Cells.Select(cell => set.MseMethod[cell]).OfType<string>().Distinct())),
            cells + periods == "" ? ("Areas", informing) : ("Rows", $"{informing}: {areas}{cells}{periods}"),
            ("Log-likelihood", double.IsNaN(summary.LogLikelihood) ? "" : likelihood),
            .. summary.Curves.Select(curve => (curve.Term, curve.ToString())),
        ];
    }

    private static void Ranking(Page page, IReadOnlyList<CandidateScore> candidates)
    {
        if (candidates.Count == 0)
            return;
        page.Add($"<h3>Ranking of the candidate models</h3><p class=note>Lower is better; the first was selected.");
        if (candidates.Count > MostCandidates)
            page.Add($" The best {MostCandidates} of {candidates.Count} are shown.");
        page.Add($"</p>");
        page.Table(RankingColumns, candidates.Take(MostCandidates), "worded");
    }

    private static void Checks(Page page, CheckResult[] checks)
    {
        if (checks.Length == 0)
            return;
        page.Add($"<h3>Checks</h3><p class=note>Each test warns on about one correct model in twenty, and with many ");
        page.Add($"areas on slight faults too. Its effect is how far allowing for the finding would move the ");
        page.Add($"estimates, in units of their RMSE.</p>");
        page.Table(CheckColumns, checks, "worded");
    }
}
