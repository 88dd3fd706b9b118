using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Survey;

public enum Statistic
{
    Mean,
    Total,
    Median,
}

/// <summary>What is estimated of each value.</summary>
/// <param name="Statistic">Null if it was not chosen: a mean, unless one of the others is given.</param>
/// <param name="Denominator">The column whose total divides each value's.</param>
/// <param name="Quantile">The share to reach, in place of the median's half.</param>
public sealed record Estimand(Statistic? Statistic = null, string? Denominator = null, double? Quantile = null)
{
    /// <summary>Several figures, each with a name of its own, in place of the one statistic.</summary>
    public FigureOptions? Figures { get; init; }

    /// <summary>What is estimated of each column of numbers.</summary>
    internal Figure[] Wanted =>
        Figures?.Figures
        ?? [Share is { } share ? new Figure(UnitStatistic.Quantile, "") { Share = share } : Figure.Mean];

    internal bool NeedsAllRecords => Figures?.RelativeLines.Count > 0 || Wanted.Any(figure => !figure.IsAdditive);

    /// <summary>The columns of numbers that are read beside the values.</summary>
    internal IEnumerable<string> Columns => new[] { Denominator, Figures?.LineColumn }.OfType<string>();

    internal bool IsTotal => Statistic == Survey.Statistic.Total;

    /// <summary>The quantile's share; null for a mean, a total or a ratio.</summary>
    private double? Share => Statistic == Survey.Statistic.Median ? 0.5 : Quantile;

    internal void RequireConsistent(SurveyDesign design)
    {
        Figures?.Check();
        if (Figures is not null && (IsTotal || Denominator is not null))
            throw SurveyDesign.Contradiction(
                "A total or a ratio goes with no other statistic, quantile or poverty line. Estimate it in a run "
                    + "of its own, and add it with Join-AreaData."
            );
        if (IsTotal && design.Weight is null)
            throw SurveyDesign.Contradiction("A total needs the survey's weights. Name their column with -Weight.");
        bool isMedian = Statistic == Survey.Statistic.Median && Quantile == 0.5;
        if (Quantile is not null && Statistic is not null && !isMedian)
            throw SurveyDesign.Contradiction($"-Quantile and -Statistic {Statistic} differ. Leave out one of them.");
        if (Quantile is not (null or (> 0 and < 1)))
            throw SurveyDesign.Contradiction("-Quantile is a share between 0 and 1: the lower quartile is 0.25.");
        if (Denominator is not null && (IsTotal || Share is not null))
            throw SurveyDesign.Contradiction(
                "-Denominator gives the ratio of two totals, which is neither a total nor a quantile. "
                    + "Leave it out, or leave out -Statistic and -Quantile."
            );
    }
}
