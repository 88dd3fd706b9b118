using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>The multivariate estimator, for exactly two indicators.</summary>
public static class BivariateEstimator
{
    public static EstimateSet Estimate(
        Table input,
        IReadOnlyList<Formula> formulas,
        SamplingCorrelation correlation,
        ModelOptions options,
        RunContext context
    )
    {
        if (formulas.Count == 2)
            return MultivariateEstimator.Estimate(input, formulas, correlation, options, context);
        throw new SaeException(
            ErrorId.InvalidFormula,
            "Give two formulas with different responses, as in 'income ~ x', 'rent ~ x + z'. "
                + "For more indicators, use Invoke-MultivariateFH."
        );
    }
}
