using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Binomial;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>From shares and their sample sizes to the estimates of the binomial-logit model.</summary>
internal static class BinomialEstimator
{
    /// <summary>Nobody's sample is larger, and the likelihood's round-off grows with n.</summary>
    private const double LargestSize = 1e10;

    /// <summary>An exact share is fitted as if from so many times the largest sample.</summary>
    private const double ExactSize = 10;

    public static EstimateSet Estimate(Table input, Formula formula, ModelOptions options, RunContext context)
    {
        formula.RequireLinear(
            "The binomial model of -Transform Logit -SampleSize takes linear terms. For a curve, use -Transform Arcsin."
        );
        if (options.Method is FitMethod.Moment or FitMethod.AdjustedREML)
            context.Warn($"The binomial model is fitted by ML, so -Method {options.Method} has no effect on it.");
        AreaTable table = UnivariateEstimator.Open(input, options, context);
        var style = new RowStyle(options.Rows, table);
        Response response = new ResponseReader(table, formula.Response, options, context).Read(0);
        Indicator indicator = Indicator.Prepare(formula, response, new Covariates(table, context), context);

        string name = Wording.Quote(response.Name);
        ShareData data = Data(indicator, response.SampleSize!, table);
        Basis basis = Basis.Of(indicator.Design, indicator.Observations);
        RequireFiniteFit(basis, data, name, table);
        BinomialFit fit = BinomialModel.Fit(basis, data, context);
        WarnOfWeakFit(fit, name, context);

        // The later steps see shares, with the sampling variances that the fit gives them.
        double[] shares = [.. data.Shares.Select((share, d) => data.Sizes[d] > 0 ? share : double.NaN)];
        Indicator ofShares = indicator with { Observations = new Observations(shares, fit.SamplingVariance) };
        var run = new ModelRun(fit, [ofShares], Transform.Of(TransformKind.None));
        EstimateSet set = ModelPublisher.Publish(run, table, style, context) with { Transform = TransformKind.Logit };
        return set.WithScale(Transform.Of(TransformKind.Logit), fit.Logits, fit.ExpectedLogitError(context));
    }

    private static ShareData Data(Indicator indicator, double[] sizes, AreaTable table)
    {
        Observations observations = indicator.Observations;
        var data = new ShareData(new double[sizes.Length], new double[sizes.Length], observations.IsExact);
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
            data.Shares[d] = indicator.Response.Direct[d];
            data.Sizes[d] = observations.IsExact[d] ? Math.Min(LargestSize, ExactSize * largest) : sizes[d];
        }
        return data;
    }

    private static void RequireFiniteFit(Basis basis, ShareData data, string name, AreaTable table)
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

    private static void WarnOfWeakFit(BinomialFit fit, string name, RunContext context)
    {
        if (fit.Summary.OnBoundary)
        {
            context.Warn(
                $"The area variance of {name} is estimated as 0, so every estimate is the regression's alone. "
                    + "Lower and Upper allow for a larger variance; Mse does not."
            );
        }
        // Too few areas altogether get the warning of every model.
        bool hasAreas = fit.Summary.Values - fit.Coefficients >= FreeParameter.LeastDegrees;
        if (hasAreas && fit.ResidualDegrees < FreeParameter.LeastDegrees)
        {
            context.Warn(
                $"Few shares of {name} lie between 0 and 1, so the area variance is barely known and the "
                    + "intervals are rough. Use larger areas or fewer terms."
            );
        }
    }
}
