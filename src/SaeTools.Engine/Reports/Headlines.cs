using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Reports;

/// <summary>The summary at the top of a section: the step that would help most, a few figures, and the range.</summary>
internal static class Headlines
{
    public static void Write(Page page, Section section)
    {
        FirstStep(page, section);
        page.Add($"<ul class=cards>");
        Coverage(page, section);
        Gain(page, section);
        Checks(page, section);
        page.Add($"</ul>");
        Range(page, section);
    }

    public static void FirstStep(Page page, Section section)
    {
        if (section.Checks.FirstOrDefault(check => check.IsFirst)?.Finding is not { } first)
            return;
        page.Add($"<p class=step><b>The step that would help most: {first.Step}.</b> ");
        page.Add($"{first.Problem}. {first.Weight}</p>");
    }

    private static void Coverage(Page page, Section section)
    {
        EstimateSet set = section.Set;
        int[] known = [.. section.Latest.Where(cell => !double.IsNaN(section.Estimate(cell)))];
        // Synthetic estimates leave out a sample that is there.
        bool IsUnsampled(int cell) =>
            set.Origin is ModelRun ? set.Source[cell] != EstimateSource.Composite : double.IsNaN(set.Direct[cell]);
        string unsampled = Wording.Number(known.Count(IsUnsampled));
        string estimated = $"{(section.HasOneRowEach ? "area" : "cell")}{(known.Length == 1 ? "" : "s")} estimated";
        Card(page, Wording.Number(known.Length), estimated + section.InLatest, $"{unsampled} without a usable sample");

        double limit = set.Style.Options.CvLimits[0];
        string reliable = Wording.Number(
            known.Count(cell => section.Reliability(cell) == set.Style.Reliability(limit))
        );
        string directly = Wording.Number(section.Latest.Count(cell => section.DirectCv(cell) <= limit));
        Card(page, reliable, "rated reliable", $"{directly} by the survey alone");
    }

    private static void Gain(Page page, Section section)
    {
        double gain = PlainFigures.MedianGain(section.Set, section.Latest.Intersect(section.WithSurvey));
        if (double.IsNaN(gain))
            return;
        string percent = Figures.Fixed(100 * Math.Abs(gain), 0) + "%";
        Card(page, percent, gain < 0 ? "larger error" : "smaller error", "than the survey's, in the median area");
    }

    private static void Checks(Page page, Section section)
    {
        CheckResult[] tests = [.. section.Checks.Where(check => check.Status != CheckStatus.Info)];
        if (tests.Length == 0)
            return;
        string[] warned =
        [
            .. tests
                .Where(check => check.Status == CheckStatus.Warn)
                .OrderByDescending(check => check.Finding!.Priority)
                .Select(check => check.Check),
        ];
        string detail = warned.Length == 0 ? "no sign of a misfit" : "see " + string.Join(", ", warned);
        Card(page, $"{tests.Length - warned.Length} of {tests.Length}", "checks pass", detail);
    }

    private static void Range(Page page, Section section)
    {
        int[] known =
        [
            .. section.Latest.Where(cell => !double.IsNaN(section.Estimate(cell))).OrderBy(section.Estimate),
        ];
        string End(int cell) => $"{section.Format(section.Estimate(cell))} in {section.Name(cell)}";
        if (known.Length > 1)
            page.Add($"<p>Estimates{section.InLatest} run from {End(known[0])} to {End(known[^1])}.</p>");
    }

    private static void Card(Page page, string figure, string label, string detail) =>
        page.Add($"<li><b>{figure}</b> {label}<small>{detail}</small>");
}
