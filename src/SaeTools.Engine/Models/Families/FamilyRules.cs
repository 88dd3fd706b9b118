using SaeTools.Engine.Models.Binomial;

namespace SaeTools.Engine.Models.Families;

/// <summary>Refuses data that put no limit on a coefficient or on the variances.</summary>
internal static class FamilyRules
{
    /// <summary>The rows whose data rule out both very low and very high values.</summary>
    public static int ClosedRows(RowLikelihood rows) =>
        Enumerable
            .Range(0, rows.Data.Rows)
            .Count(row => rows.Data.HasData(row) && !rows.IsOpenBelow(row) && !rows.IsOpenAbove(row));

    public static void RequireFiniteFit(Basis basis, RowLikelihood rows, FitSubject subject)
    {
        int closed = ClosedRows(rows);
        if (closed == 0)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"Every row of {subject.Name} has no case, has nothing but cases, or is only bounded on one side, "
                    + "which leaves the area variance unknown. Use larger areas, or several years together."
            );
        }
        if (closed == rows.Data.Size.Count(size => size > 0))
            return;

        string[] separated = [.. BinomialModel.Separated(basis, AsShares(rows)).Select(subject.Table.RowName)];
        if (separated.Length > 0)
        {
            throw new SaeException(
                ErrorId.NotConverged,
                $"The covariates single out {Wording.Count(separated.Length, "row")} ({Wording.FirstFew(separated)}) "
                    + $"whose {subject.Name} is open on one side, as in a factor's level without cases, so a "
                    + "coefficient is infinite. Merge that level with another, or write the factor as (1 | factor). "
                    + "If only counts from 1 up are suppressed, say so with -AtLeast 1."
            );
        }
    }

    public static SaeException NoLimit(FitSubject subject) =>
        new(
            ErrorId.TooFewAreas,
            $"Too few rows of {subject.Name} have a case and a value to put any limit on the variances. "
                + "Use larger areas, several years together, or fewer terms."
        );

    public static SaeException NotConverged(FitSubject subject) =>
        new(
            ErrorId.NotConverged,
            $"The model of {subject.Name} did not converge, as when very few rows have a case. "
                + "Use fewer terms or effects, or larger areas."
        );

    /// <summary>
    /// A coefficient runs off to infinity for these data just when it does for shares of 0 in the rows that are open
    /// below, 1 in those that are open above, and ½ in the rest.
    /// </summary>
    private static ShareData AsShares(RowLikelihood rows)
    {
        const double Trials = 2;
        var shares = new ShareData(new double[rows.Data.Rows], new double[rows.Data.Rows], new bool[rows.Data.Rows]);
        foreach (int row in Enumerable.Range(0, rows.Data.Rows).Where(rows.Data.HasData))
        {
            shares.Sizes[row] = Trials;
            if (!rows.IsOpenBelow(row))
                shares.Shares[row] = rows.IsOpenAbove(row) ? 1 : 0.5;
        }
        return shares;
    }
}
