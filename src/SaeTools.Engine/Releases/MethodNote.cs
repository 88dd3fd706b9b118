using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Automatic;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Releases;

/// <summary>Tells a reader how a figure was made: its model, and every step after it. It names no area.</summary>
internal static class MethodNote
{
    /// <summary>It holds for all rows of the same set and indicator.</summary>
    public static IReadOnlyList<Phrase> Of(SetCell row) => [.. Sentences(row)];

    public static Phrase Say(string key, params (string, object)[] blanks) => new($"method.{key}", blanks);

    public static Phrase[] OfCovariates(Formula formula, SetCell row)
    {
        IEnumerable<Variable> variables = formula.Terms.SelectMany(term => term.Variables);
        string[] columns = [.. variables.SelectMany(variable => variable.Expression.Columns).Distinct()];
        return [columns.Length == 0 ? Say("noCovariates") : Say("covariates", ("columns", Titles(columns, row)))];
    }

    public static Phrase[] OfSharing(bool hasNeighbors, Formula formula, SetCell row)
    {
        string[] groups = [.. formula.Groups.Select(group => group.GroupName)];
        string[] cells = [.. row.Table.Subgroups?.Columns.Select(column => column.Name) ?? []];
        return
        [
            .. SayIf(hasNeighbors, "neighbors"),
            .. SayIf(row.Table.Periods is not null, "periods"),
            .. SayIf(groups.Length > 0, "groups", ("columns", groups)),
            .. SayIf(cells.Length > 0, "cells", ("columns", cells)),
        ];
    }

    public static Phrase[] OfScale(TransformKind scale) => SayIf(scale != TransformKind.None, $"scale.{scale}");

    public static Phrase[] OfUnsampled(SetCell row)
    {
        bool IsPredicted(int cell) => row.Set.Source[cell] is EstimateSource.Synthetic or EstimateSource.Borrowed;
        return SayIf(CellsBeside(row).Any(IsPredicted), "unsampled");
    }

    private static IEnumerable<Phrase> Sentences(SetCell row) =>
        row.Set.Origin is AggregateRun sums
            ? OfSums(sums, row)
            : [.. OfEstimator(row), .. OfBenchmarks(row.Set), .. OfErrors(row), OfFormula(row)];

    private static Phrase[] OfEstimator(SetCell row) =>
        row.Set.Origin switch
        {
            UnitRun run => UnitMethodNote.Of(run, row),
            ModelRun { Problem.Spec: { } spec } run => OfAreaModel(run, spec, row),
            SurveyRun { IsSynthetic: true } => [Say("synthetic")],
            _ => [Say("composite")],
        };

    private static Phrase[] OfAreaModel(ModelRun run, ModelSpec spec, SetCell row)
    {
        Indicator indicator = run.Indicators[run.Layout.IndicatorOf(row.Cell)];
        Formula formula = indicator.Design.Formula;
        string[] others = Titles(run.Names.Where(name => name != row.Indicator), row);
        return
        [
            Say(indicator.Response.Count is null ? "areas" : "counts"),
            .. OfCovariates(formula, row),
            .. OfAutomatic(run.Problem!.Automatic),
            .. SayIf(run.Candidates.Count > 0, "selected"),
            .. OfSharing(spec.HasNeighbors, formula, row),
            .. SayIf(others.Length > 0, "joint", ("indicators", others)),
            .. OfFamily(spec, indicator.Response),
            .. SayIf(spec.Shape != Shape.Linear || spec.Local is not null, "curves"),
            .. SayIf(spec.Robust, "robust"),
            .. SayIf(spec.HasBounds, "bounds"),
            .. OfUnsampled(row),
            .. SayIf(CellsBeside(row).Any(run.IsExact), "exact"),
        ];
    }

    private static Phrase[] OfFamily(ModelSpec spec, Response response) =>
        spec.Family switch
        {
            Family.Normal => OfScale(spec.Scale),
            Family.Poisson when response.Count is null => [Say("family.sparse")],
            _ => [Say($"family.{spec.Family}")],
        };

    private static Phrase[] OfAutomatic(AutomaticProblem? problem) =>
        [
            .. SayIf(problem?.Covariates.All.Count > 0, "automatic"),
            .. SayIf(problem?.Sizes is not null, "sizes"),
            .. SayIf(problem?.Covariates.All.Any(covariate => covariate.Gaps.Length > 0) is true, "filled"),
        ];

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
        bool IsSimulated(int cell) =>
            row.Set.MseMethod[cell]?.StartsWith("Bootstrap", StringComparison.Ordinal) is true;
        // A multilevel model's replicates are drawn from its posterior, and are not refitted.
        string simulation = row.Set.Origin is MultilevelRun ? "simulated" : "bootstrap";
        return [Say(CellsBeside(row).Any(IsSimulated) ? simulation : "analytic")];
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
        if (!row.IsAdditive)
            yield return Say("sum.pooled");
        else if (sums.Columns.Weight is { } weight)
            yield return Say($"sum.{kind}.{sums.Statistic}.weighted", ("weight", weight));
        else
            yield return Say($"sum.{kind}.{sums.Statistic}");
        yield return Say("sumErrors");
    }

    private static string[] Titles(IEnumerable<string> columns, SetCell row) =>
        [.. columns.Select(name => IndicatorTitles.InDownload(row.Table, name) ?? name)];

    /// <summary>All cells of the row's indicator.</summary>
    private static IEnumerable<int> CellsBeside(SetCell row) =>
        row.Set.Layout.CellsOf(row.Set.Layout.IndicatorOf(row.Cell));

    private static Phrase[] SayIf(bool holds, string key, params (string, object)[] blanks) =>
        holds ? [Say(key, blanks)] : [];
}
