using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Selection;

/// <summary>Fits candidates by ML, all to the same areas, and computes their criteria.</summary>
internal sealed class CandidateScorer(
    UnivariateEstimator estimator,
    Observations observations,
    SelectionOptions options,
    RunContext context
)
{
    /// <summary>AIC and BIC alone, which need no bootstrap.</summary>
    public CandidateScore Quick(Formula formula) => Try(formula, (score, _) => score);

    /// <summary>The fit by ML; null if there is none.</summary>
    /// <param name="nearby">Makes it a rough fit, from this one's variances.</param>
    public FitSummary? Summary(Formula formula, FitSummary? nearby = null)
    {
        try
        {
            // The screen reports its own progress, which that of its many fits would hide.
            var silent = new RunContext(context.Cancellation);
            return Fit(formula, silent, nearby is null ? null : new NearbyFit(nearby, observations)).Summary;
        }
        catch (SaeException)
        {
            return null;
        }
    }

    /// <summary>The generalised criteria too, which are defined for independent areas only.</summary>
    public CandidateScore Full(Formula formula, string activity) =>
        Try(formula, (score, fit) => WithGeneralised(score, fit, activity));

    /// <summary>The variance of each area's own effect; NaN for SAR, which has none.</summary>
    private static double AreaVariance(IFittedModel fit) =>
        fit.Summary.Parameters.FirstOrDefault(parameter => parameter.Term == "(Variance)")?.Estimate ?? double.NaN;

    private CandidateScore WithGeneralised(CandidateScore score, IFittedModel fit, string activity)
    {
        RunContext refits = context.WithOwnNotices();
        ReplicateOptions replicates = options.Replicates;
        (double Value, double Error) Degrees(bool isMarginal) =>
            DegreesOfFreedom.Estimate(fit, observations, isMarginal, replicates, activity, refits);
        (double x, double xError) = Degrees(isMarginal: true);
        (double c, double cError) = Degrees(isMarginal: false);
        double marginalDeviance = observations.Deviance(fit.Prediction.Estimate, fit.Prediction.Variance);
        double conditionalDeviance = observations.Deviance(fit.Prediction.Estimate, null);
        double weight = options.PenaltyWeight;
        return score with
        {
            XGdf = x,
            CGdf = c,
            XGaic = marginalDeviance + weight * x,
            CGaic = conditionalDeviance + weight * c,
            YGaic = conditionalDeviance + weight * x,
            MonteCarloError = weight * (options.Criterion == Criterion.CGaic ? cError : xError),
            Note = refits.TakeNotices().FirstOrDefault(notice => notice.IsWarning)?.Text,
        };
    }

    private IFittedModel Fit(Formula formula, RunContext muted, NearbyFit? nearby = null)
    {
        Design design = DesignBuilder.Build(formula, estimator.Covariates, observations.IsObserved, muted);
        return estimator.Fit(design, observations, FitMethod.ML, muted, nearby);
    }

    private CandidateScore Try(Formula formula, Func<CandidateScore, IFittedModel, CandidateScore> complete)
    {
        try
        {
            IFittedModel fit = Fit(formula, context.WithOwnNotices());
            var score = new CandidateScore(formula)
            {
                Aic = fit.Summary.Aic,
                Bic = fit.Summary.Bic,
                Variance = AreaVariance(fit),
                ParameterCount = fit.Summary.ParameterCount,
            };
            return complete(score, fit);
        }
        catch (SaeException error)
        {
            return new CandidateScore(formula) { Note = $"Not fitted. {error.Message}", Failure = error };
        }
    }
}
