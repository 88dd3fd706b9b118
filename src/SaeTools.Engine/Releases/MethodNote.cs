using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Releases;

/// <summary>Tells a reader how a figure was made: its model, and every step after it. It names no area.</summary>
internal static class MethodNote
{
    /// <summary>It holds for all rows of the same set and indicator.</summary>
    public static IReadOnlyList<Phrase> Of(SetCell row) => [.. Sentences(row)];

    private static IEnumerable<Phrase> Sentences(SetCell row) =>
        row.Set.Origin is AggregateRun sums
            ? OfSums(sums, row)
            : [.. OfEstimator(row), .. OfBenchmarks(row.Set), .. OfErrors(row), OfFormula(row)];

    private static IEnumerable<Phrase> OfEstimator(SetCell row) =>
        row.Set.Origin switch
        {
            UnitRun run =>
            [
                Say("units"),
                .. OfCovariates(run.Survey.Design.Formula, row),
                .. OfScale(row.Set.Transform),
            ],
            ModelRun { Problem.Spec: { } spec } run => OfAreaModel(run, spec, row),
            SurveyRun { IsSynthetic: true } => [Say("synthetic")],
            _ => [Say("composite")],
        };

    private static IEnumerable<Phrase> OfAreaModel(ModelRun run, ModelSpec spec, SetCell row)
    {
        int indicator = run.Layout.IndicatorOf(row.Cell);
        Formula formula = run.Indicators[indicator].Design.Formula;
        yield return Say(run.Indicators[indicator].Response.Count is null ? "areas" : "counts");
        foreach (Phrase phrase in OfCovariates(formula, row))
            yield return phrase;
        if (run.Candidates.Count > 0)
            yield return Say("selected");
        foreach (Phrase phrase in OfSharing(run, spec, formula, row))
            yield return phrase;
        foreach (Phrase phrase in spec.Family == Family.Normal ? OfScale(spec.Scale) : [Say($"family.{spec.Family}")])
            yield return phrase;
        if (spec.Shape != Shape.Linear || spec.Local is not null)
            yield return Say("curves");
        if (spec.Robust)
            yield return Say("robust");
        if (spec.HasBounds)
            yield return Say("bounds");
        IEnumerable<int> cells = run.Layout.CellsOf(indicator);
        if (cells.Any(cell => row.Set.Source[cell] is EstimateSource.Synthetic or EstimateSource.Borrowed))
            yield return Say("unsampled");
        if (cells.Any(run.IsExact))
            yield return Say("exact");
    }

    private static IEnumerable<Phrase> OfCovariates(Formula formula, SetCell row)
    {
        IEnumerable<Variable> variables = formula.Terms.SelectMany(term => term.Variables);
        string[] columns = [.. variables.SelectMany(variable => variable.Expression.Columns).Distinct()];
        return [columns.Length == 0 ? Say("noCovariates") : Say("covariates", ("columns", Titles(columns, row)))];
    }

    private static IEnumerable<Phrase> OfSharing(ModelRun run, ModelSpec spec, Formula formula, SetCell row)
    {
        if (spec.HasNeighbors)
            yield return Say("neighbors");
        if (spec.HasPeriods)
            yield return Say("periods");
        if (formula.Groups.Count > 0)
            yield return Say("groups", ("columns", formula.Groups.Select(group => group.GroupName).ToArray()));
        if (row.Table.Subgroups is { } cells)
            yield return Say("cells", ("columns", cells.Columns.Select(column => column.Name).ToArray()));
        if (run.Names.Count > 1)
            yield return Say("joint", ("indicators", Titles(run.Names.Where(name => name != row.Indicator), row)));
    }

    private static IEnumerable<Phrase> OfScale(TransformKind scale) =>
        scale == TransformKind.None ? [] : [Say($"scale.{scale}")];

    private static IEnumerable<Phrase> OfBenchmarks(EstimateSet set)
    {
        foreach (Benchmark benchmark in set.Adjustments.OfType<Benchmark>())
        {
            string target = benchmark.Groups.Any(group => group.Target is not null) ? "Given" : "Survey";
            yield return Say($"benchmark{target}", ("count", benchmark.Parts.Length));
        }
    }

    private static IEnumerable<Phrase> OfErrors(SetCell row)
    {
        CellLayout layout = row.Set.Layout;
        IEnumerable<string?> methods = layout
            .CellsOf(layout.IndicatorOf(row.Cell))
            .Select(cell => row.Set.MseMethod[cell]);
        bool isSimulated = methods.Any(method => method?.StartsWith("Bootstrap", StringComparison.Ordinal) is true);
        return [Say(isSimulated ? "bootstrap" : "analytic")];
    }

    private static Phrase OfFormula(SetCell row) => Say("formula", ("formula", row.Set.Formula(row.Cell)));

    private static IEnumerable<Phrase> OfSums(AggregateRun sums, SetCell row)
    {
        IEnumerable<SetCell> parts = sums
            .Rows.Where(part => part.Indicator == row.Indicator)
            .DistinctBy(part => part.Set);
        foreach (Phrase phrase in parts.SelectMany(Sentences))
            yield return phrase;
        string kind = Places.IsGroup(row) ? "areas" : "cells";
        yield return sums.Columns.Weight is { } weight
            ? Say($"sum.{kind}.{sums.Statistic}.weighted", ("weight", weight))
            : Say($"sum.{kind}.{sums.Statistic}");
        yield return Say("sumErrors");
    }

    private static string[] Titles(IEnumerable<string> columns, SetCell row) =>
        [.. columns.Select(name => IndicatorTitles.InDownload(row.Table, name) ?? name)];

    private static Phrase Say(string key, params (string, object)[] blanks) => new($"method.{key}", blanks);
}
