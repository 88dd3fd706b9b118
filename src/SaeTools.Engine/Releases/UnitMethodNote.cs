using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Units;
using static SaeTools.Engine.Releases.MethodNote;

namespace SaeTools.Engine.Releases;

/// <summary>The note on a model of survey records, and on what its figure means.</summary>
internal static class UnitMethodNote
{
    /// <summary>A relative line is the survey's own figure, whose further digits mean nothing.</summary>
    private const int DigitsOfLine = 5;

    public static Phrase[] Of(UnitRun run, SetCell row) =>
        [
            .. OfStatistic(run, run.Survey.Figures[run.Layout.IndicatorOf(row.Cell)]),
            Say("units"),
            .. OfCovariates(run.Survey.Formula, row),
            .. OfDesign(run.Options),
            .. OfSharing(run.Options.Neighbors is not null, run.Survey.Formula, row),
            .. run.Options.IsBinomial ? [Say("unitsBinomial")] : OfScale(run.Options.Transform),
            .. OfUnsampled(row),
        ];

    private static IEnumerable<Phrase> OfStatistic(UnitRun run, Figure figure)
    {
        if (figure.Statistic == UnitStatistic.Mean)
            yield break;
        yield return Say($"statistic.{figure.Statistic}", ("share", QualityNote.Percent(figure.Share)));
        if (!figure.HasLine)
            yield break;
        double line = run.Survey.Lines[figure.Line];
        IReadOnlyList<double> shares = run.Options.Figures.RelativeLines;
        if (double.IsNaN(line))
            yield return Say("line.own");
        else if (shares.Count == 0)
            yield return Say("line.fixed", ("line", line));
        else
            yield return Say(
                "line.relative",
                ("line", Rounded(line)),
                ("share", QualityNote.Percent(shares[figure.Line]))
            );
    }

    private static IEnumerable<Phrase> OfDesign(NestedErrorOptions options)
    {
        if (options.Automatic)
            yield return Say("unitsAutomatic");
        yield return Say(options.Weight is null ? "unweighted" : "weighted");
        if (options.Cluster is not null)
            yield return Say("clusters");
        if (options.CensusWeight is { } weight)
            yield return Say("censusWeight", ("weight", weight));
    }

    private static double Rounded(double line) =>
        new Rounding(DigitsOfLine - 1 - (int)Math.Floor(Math.Log10(line))).Nearest(line);
}
