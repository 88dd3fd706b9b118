using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

public enum ChangeStatus
{
    Same,
    Revised,
    New,
    Gone,
    Suppressed,
}

/// <summary>One figure in two releases. NaN is "none".</summary>
/// <param name="Keys">Its period and cell, by column.</param>
public sealed record FigureChange(
    string Area,
    IReadOnlyList<(string Column, object? Value)> Keys,
    string Indicator,
    double Previous,
    double Estimate,
    ChangeStatus Status
)
{
    /// <summary>Both figures are short decimals, and so is their difference.</summary>
    public double Change => double.IsNaN(Estimate - Previous) ? double.NaN : DecimalDifference();

    private double DecimalDifference() =>
        Math.Max(Math.Abs(Estimate), Math.Abs(Previous)) < Math.Pow(10, Rounding.MostDigits)
            ? (double)((decimal)Estimate - (decimal)Previous)
            : Estimate - Previous;
}

/// <summary>Matches a release with the one before it, figure by figure.</summary>
public static class ReleaseComparer
{
    /// <returns>The current release's rows in order, and then those that it no longer has.</returns>
    public static FigureChange[] Run(Table current, Table previous, RunContext context)
    {
        var now = new ReleaseTable(current, "the input", context);
        var then = new ReleaseTable(previous, "-Previous", context);
        string[] keys = [.. now.KeyColumns.Union(then.KeyColumns, StringComparer.OrdinalIgnoreCase)];
        int[] partners = Match(now, then, keys);
        WarnOfNewUnits(now, then, partners, context);
        if (partners.All(partner => partner < 0))
            context.Warn(
                "No row is in both releases. Check that -Previous has the same areas, indicators and periods."
            );

        FigureChange Change(ReleaseTable own, int row, double before, double after, ChangeStatus status) =>
            new(own.Areas[row], own.KeysOf(row, keys), own.Indicators[row], before, after, status);
        FigureChange Kept(int partner, int row)
        {
            double before = partner < 0 ? double.NaN : then.Estimate[partner];
            return Change(now, row, before, now.Estimate[row], StatusOf(now, row, then, partner));
        }
        FigureChange Gone(int row) => Change(then, row, then.Estimate[row], double.NaN, ChangeStatus.Gone);
        return [.. partners.Select(Kept), .. KeyMatcher.Unmatched(partners, then.Areas.Length).Select(Gone)];
    }

    private static ChangeStatus StatusOf(ReleaseTable now, int row, ReleaseTable then, int partner)
    {
        if (partner < 0)
            return ChangeStatus.New;
        bool has = !double.IsNaN(now.Estimate[row]);
        bool had = !double.IsNaN(then.Estimate[partner]);
        if (has && had)
        {
            bool isLarge = !then.Holds(partner, now.Estimate[row]) || !now.Holds(row, then.Estimate[partner]);
            return isLarge ? ChangeStatus.Revised : ChangeStatus.Same;
        }
        if (had)
            return now.IsSuppressed(row) ? ChangeStatus.Suppressed : ChangeStatus.Gone;
        return has ? ChangeStatus.New : ChangeStatus.Same;
    }

    /// <summary>Areas are matched as in a join, since a spreadsheet may have dropped their leading zeros.</summary>
    private static int[] Match(ReleaseTable now, ReleaseTable then, string[] keys)
    {
        string[] earlierAreas = [.. then.Areas.Distinct()];
        int[] sameArea = KeyMatcher.MatchEach(now.Areas, earlierAreas);
        Dictionary<(string, string), int> earlier = then.Index(keys);
        int[] partners = new int[now.Areas.Length];
        foreach (((_, string series), int row) in now.Index(keys))
            partners[row] =
                sameArea[row] < 0 ? -1 : earlier.GetValueOrDefault((earlierAreas[sameArea[row]], series), -1);
        return partners;
    }

    private static void WarnOfNewUnits(ReleaseTable now, ReleaseTable then, int[] partners, RunContext context)
    {
        IEnumerable<int> changed = Enumerable
            .Range(0, partners.Length)
            .Where(row => partners[row] >= 0 && now.Unit(row) != then.Unit(partners[row]));
        foreach (int row in changed.DistinctBy(row => now.Indicators[row]))
        {
            context.Warn(
                $"The unit of {Wording.Quote(now.Indicators[row])} was {Wording.Quote(then.Unit(partners[row]))} and "
                    + $"is now {Wording.Quote(now.Unit(row))}. Its figures are compared as they stand."
            );
        }
    }
}
