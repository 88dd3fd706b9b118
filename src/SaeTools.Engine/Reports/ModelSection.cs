using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using static SaeTools.Engine.Reports.Figures;

namespace SaeTools.Engine.Reports;

/// <summary>The part of a page that tells how one indicator was modelled, and how well.</summary>
internal static class ModelSection
{
    private const int MostCandidates = 20;

    public static void Write(Page page, ReportedFit fit, int[] cells)
    {
        (EstimateSet set, string indicator) = (fit.Set, fit.Set.Indicator(cells[0]));
        FitSummary summary = set.Origin.Summary;
        (string Name, string Value)[] facts =
        [
            ("Formula", set.Formula(cells[0])),
            (
                "Fitted jointly with",
                string.Concat(set.Origin.Formulas.Where(formula => formula != set.Formula(cells[0])))
            ),
            ("Method", summary.Method + (summary.OnBoundary ? ", on the boundary" : "")),
            ("Transformation", set.Transform == TransformKind.None ? "" : set.Transform.ToString()),
            ("Benchmarking", string.Join(", then ", set.Adjustments.Select(step => step.Description))),
            ("MSE", string.Join(", ", cells.Select(cell => set.MseMethod[cell]).OfType<string>().Distinct())),
            (
                "Areas",
                $"{Wording.Number(set.Layout.Rows)}, of which {Wording.Number(set.Origin.Observed)} inform the fit"
            ),
            (
                "Log-likelihood",
                double.IsNaN(summary.LogLikelihood)
                    ? ""
                    : $"{Fixed(summary.LogLikelihood, 1)} (AIC {Fixed(summary.Aic, 1)}, BIC {Fixed(summary.Bic, 1)})"
            ),
            .. summary.Curves.Select(curve => (curve.Term, curve.ToString())),
        ];
        page.Add($"<h3>Model</h3><dl class=facts>");
        foreach ((string name, string value) in facts.Where(fact => fact.Value != ""))
            page.Add($"<dt>{name}<dd>{value}");
        page.Add($"</dl>");
        page.Table(
            "numbers",
            ["Term", "Estimate", "Standard error", "Lower", "Upper", "p-value"],
            ParameterInference
                .Of(set)
                .Where(row => row.Indicator is null || row.Indicator == indicator)
                .Select(row =>
                    new[]
                    {
                        row.Term,
                        Plain(row.Estimate),
                        Plain(row.StandardError),
                        Plain(row.Lower),
                        Plain(row.Upper),
                        PValue(row.PValue),
                    }
                )
        );
        Ranking(page, set);
        Checks(page, [.. fit.Checks.Where(check => check.Indicator == indicator)]);
    }

    private static void Ranking(Page page, EstimateSet set)
    {
        if (set.Origin.Candidates.Count == 0)
            return;
        page.Add(
            $"<h3>Ranking of the candidate models</h3><p class=note>Lower is better; the first was selected.{(set.Origin.Candidates.Count > MostCandidates ? $" The best {MostCandidates} of {set.Origin.Candidates.Count} are shown." : "")}</p>"
        );
        page.Table(
            "numbers worded",
            ["Model", "Rank", "xGAIC", "cGAIC", "yGAIC", "AIC", "BIC", "Note"],
            set.Origin.Candidates.Take(MostCandidates)
                .Select(score =>
                    new[]
                    {
                        score.Formula.ToString(),
                        Fixed(score.Rank ?? double.NaN, 0),
                        Fixed(score.XGaic, 1),
                        Fixed(score.CGaic, 1),
                        Fixed(score.YGaic, 1),
                        Fixed(score.Aic, 1),
                        Fixed(score.Bic, 1),
                        score.Note,
                    }
                )
        );
    }

    private static void Checks(Page page, CheckResult[] checks)
    {
        if (checks.Length == 0)
            return;
        page.Add(
            $"<h3>Checks</h3><p class=note>Each test warns on about one correct model in twenty.</p><div class=scroll><table class=\"numbers worded\"><thead><tr><th>Check<th>Status<th>Statistic<th>p-value<th>Advice<tbody>"
        );
        foreach (CheckResult check in checks)
            page.Add(
                $"<tr><td>{check.Check}<td><b class={check.Status.ToString()}>{check.Status.ToString()}</b><td>{Plain(check.Statistic, 3)}<td>{PValue(check.PValue)}<td>{check.Advice}"
            );
        page.Add($"</table></div>");
    }
}
