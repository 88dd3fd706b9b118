using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Binomial;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>The data of the binomial-logit model, checked for a finite fit.</summary>
internal static class BinomialShares
{
    /// <summary>Nobody's sample is larger, and the likelihood's round-off grows with n.</summary>
    private const double LargestSize = 1e10;

    /// <summary>An exact share is fitted as if from so many times the largest sample.</summary>
    private const double ExactSize = 10;

    public static ShareData Of(Indicator indicator, AreaTable table, double whole)
    {
        double[] sizes = indicator.Response.SampleSize!;
        Observations observations = indicator.Observations;
        var data = new ShareData(new double[sizes.Length], new double[sizes.Length], observations.IsExact)
        {
            Whole = whole,
        };
        double largest = observations.Rows.Max(d => sizes[d] > 1 ? sizes[d] : 1);
        foreach (int d in observations.Rows)
        {
            if (sizes[d] > LargestSize)
            {
                throw new SaeException(
                    ErrorId.InvalidNumber,
                    $"The sample size in {table.Place(d)}, {Wording.Number(sizes[d])}, is larger than any population. "
                        + "Correct it; an effective size becomes huge where a variance is nearly 0."
                );
            }
            data.Shares[d] = indicator.Response.Direct[d] / whole;
            data.Sizes[d] = observations.IsExact[d] ? Math.Min(LargestSize, ExactSize * largest) : sizes[d];
        }
        return data;
    }

    public static void RequireFiniteFit(Basis basis, ShareData data, string name, AreaTable table)
    {
        if (data.Mixed == 0)
        {
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"Every share of {name} is 0 or 1, which leaves the area variance unknown. Give one row for each area, "
                    + "as from Get-DirectEstimate, or use larger areas."
            );
        }
        string[] separated = [.. BinomialModel.Separated(basis, data).Select(d => table.Areas[d])];
        if (separated.Length > 0)
        {
            throw new SaeException(
                ErrorId.NotConverged,
                $"The covariates single out {Wording.Count(separated.Length, "area")} ({Wording.FirstFew(separated)}) "
                    + $"in which {name} is 0 or 1, as a factor's level without cases does, so a coefficient is "
                    + "infinite. Merge that level with another, or leave the term out."
            );
        }
    }
}
