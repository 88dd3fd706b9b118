using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Selection;

/// <summary>Fits candidates by ML, all to the same areas, and computes their criteria.</summary>
internal sealed class CandidateScorer(
    Covariates covariates,
    Observations observations,
    SelectionOptions options,
    RunContext context
)
{
    /// <summary>AIC and BIC alone, which need no bootstrap.</summary>
    public CandidateScore Quick(Formula formula) => Try(formula, (score, _) => score);

    public CandidateScore Full(Formula formula, string activity) => Try(formula, (score, fit) =>
        {
            RunContext refits = context.WithOwnNotices();
            (double x, double xError) = DegreesOfFreedom.Estimate(
                fit,
                isMarginal: true,
                options.Replicates,
                activity,
                refits
            );
            (double c, double cError) = DegreesOfFreedom.Estimate(
                fit,
                isMarginal: false,
                options.Replicates,
                activity,
                refits
            );
            double marginal = observations.Deviance(fit.Prediction.Estimate, fit.Prediction.Variance),
                conditional = observations.Deviance(fit.Prediction.Estimate, null);
            double weight = options.PenaltyWeight;
            return score with
            {
                XGdf = x,
                CGdf = c,
                XGaic = marginal + weight * x,
                CGaic = conditional + weight * c,
                YGaic = conditional + weight * x,
                MonteCarloError = weight * (options.Criterion == Criterion.CGaic ? cError : xError),
                Note = refits.TakeNotices().FirstOrDefault(notice => notice.IsWarning)?.Text,
            };
        });

    private CandidateScore Try(Formula formula, Func<CandidateScore, UnivariateFit, CandidateScore> complete)
    {
        try
        {
            RunContext muted = context.WithOwnNotices();
            UnivariateFit fit = UnivariateEstimator.Fit(
                DesignBuilder.Build(formula, covariates, observations.IsObserved, muted),
                observations,
                FitMethod.ML,
                muted
            );
            return complete(
                new CandidateScore(formula)
                {
                    Aic = fit.Summary.Aic,
                    Bic = fit.Summary.Bic,
                    Variance = fit.Prediction.Variance[0],
                    ParameterCount = fit.Summary.ParameterCount,
                },
                fit
            );
        }
        catch (SaeException error)
        {
            return new CandidateScore(formula) { Note = $"Not fitted. {error.Message}", Failure = error };
        }
    }
}
