using System.Globalization;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>The statistics that are wanted of the units' values, and their poverty lines.</summary>
public sealed record FigureOptions
{
    /// <summary>Null for the mean, and with a poverty line the headcount and the gap too.</summary>
    public IReadOnlyList<UnitStatistic>? Statistics { get; init; }

    public IReadOnlyList<double> Quantiles { get; init; } = [];

    public IReadOnlyList<double> Lines { get; init; } = [];

    /// <summary>The column of each unit's own line.</summary>
    public string? LineColumn { get; init; }

    /// <summary>Lines as shares of the survey's weighted median.</summary>
    public IReadOnlyList<double> RelativeLines { get; init; } = [];

    internal bool HasLine => LineNames.Length > 0;

    /// <summary>In the order of the statistics, and within one by line or share.</summary>
    internal Figure[] Figures => [.. Wanted.SelectMany(FiguresOf).DistinctBy(figure => figure.Suffix)];

    private IEnumerable<UnitStatistic> Wanted
    {
        get
        {
            UnitStatistic[] usual = HasLine
                ? [UnitStatistic.Mean, UnitStatistic.Headcount, UnitStatistic.PovertyGap]
                : [UnitStatistic.Mean];
            return (Statistics ?? usual).Append(UnitStatistic.Quantile);
        }
    }

    private string[] LineNames =>
        LineColumn is null ? [.. Lines.Select(Digits), .. RelativeLines.Select(Percent)] : [LineColumn];

    /// <summary>Each line in the units of the values; NaN for a column of lines.</summary>
    /// <param name="median">The survey's, which only relative lines need.</param>
    internal double[] LinesAt(double median, RunContext context)
    {
        if (RelativeLines.Count == 0)
            return LineColumn is null ? [.. Lines] : [double.NaN];
        Refuse(
            !(median > 0),
            $"-RelativePovertyLine is a share of the survey's median, which is {Wording.Number(median)}. "
                + "Give a line above 0 to -PovertyLine."
        );
        double[] lines = [.. RelativeLines.Select(share => share * median)];
        context.Note(
            $"The survey's median is {Wording.Number(median)}, which puts the poverty line at "
                + $"{string.Join(" and ", lines.Select(line => Wording.Number(line)))}."
        );
        return lines;
    }

    /// <summary>Refuses options that do not go together.</summary>
    internal void Check()
    {
        Refuse(
            RelativeLines.Count > 0 && (Lines.Count > 0 || LineColumn is not null),
            "Give either -PovertyLine or -RelativePovertyLine."
        );
        Refuse(!Lines.All(double.IsFinite), "-Shift and -PovertyLine must be finite numbers.");
        Refuse(
            RelativeLines.Any(share => share is not (> 0 and < 10)),
            "-RelativePovertyLine is a share of the median: 60% of it is 0.6."
        );
        Refuse(
            Quantiles.Any(share => share is not (> 0 and < 1)),
            "-Quantile is a share between 0 and 1: the lower quartile is 0.25."
        );
        Refuse(
            Quantiles.Count == 0 && Statistics?.Contains(UnitStatistic.Quantile) == true,
            "-Statistic Quantile needs -Quantile, the shares to reach."
        );
        Refuse(
            !HasLine && Wanted.Any(statistic => new Figure(statistic, "").HasLine),
            "Headcount, PovertyGap and Severity need -PovertyLine, in the units of the response, "
                + "or -RelativePovertyLine."
        );
        Refuse(
            Wanted.Any(statistic => statistic is UnitStatistic.PovertyGap or UnitStatistic.Severity)
                && Lines.Any(line => line <= 0),
            "The poverty gap is a share of -PovertyLine, which must therefore be above 0."
        );
    }

    private IEnumerable<Figure> FiguresOf(UnitStatistic statistic) =>
        statistic switch
        {
            UnitStatistic.Mean => [Figure.Mean],
            UnitStatistic.Headcount => AtEachLine(statistic, "_headcount"),
            UnitStatistic.PovertyGap => AtEachLine(statistic, "_gap"),
            UnitStatistic.Severity => AtEachLine(statistic, "_severity"),
            UnitStatistic.Gini => [new Figure(statistic, "_gini")],
            UnitStatistic.Median => [new Figure(UnitStatistic.Quantile, "_median") { Share = 0.5 }],
            _ => Quantiles.Select(share => new Figure(statistic, $"_q{Percent(share)}") { Share = share }),
        };

    private IEnumerable<Figure> AtEachLine(UnitStatistic statistic, string suffix)
    {
        string[] names = LineNames;
        return names.Select(
            (name, line) => new Figure(statistic, names.Length > 1 ? $"{suffix}_{name}" : suffix) { Line = line }
        );
    }

    private static string Percent(double share) => Digits(100 * share);

    /// <summary>As a formula can name it without quotes: 2.15 is 2_15.</summary>
    private static string Digits(double number) =>
        number.ToString("0.##########", CultureInfo.InvariantCulture).Replace('.', '_').Replace('-', 'm');

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
            throw new SaeException(ErrorId.InvalidArgument, message);
    }
}
