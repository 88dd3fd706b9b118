using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Selection;

internal static class Criteria
{
    public static double Value(this CandidateScore score, Criterion criterion) =>
        criterion switch
        {
            Criterion.XGaic => score.XGaic,
            Criterion.CGaic => score.CGaic,
            Criterion.YGaic => score.YGaic,
            Criterion.Aic => score.Aic,
            _ => score.Bic,
        };
}
