using MathNet.Numerics.Distributions;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>A parameter with its Wald test and interval; NaN where unknown.</summary>
public sealed record ParameterInference(
    string? Indicator,
    string Term,
    double Estimate,
    double StandardError,
    double PValue,
    double Lower,
    double Upper
)
{
    public static IEnumerable<ParameterInference> Of(EstimateSet set) =>
        set.Origin.Summary.Parameters.Select(parameter =>
        {
            (double least, double most) = parameter.Kind switch
            {
                ParameterKind.Variance => (0, double.PositiveInfinity),
                ParameterKind.Correlation => (-1.0, 1.0),
                _ => (double.NegativeInfinity, double.PositiveInfinity),
            };
            double z = Math.Abs(parameter.Estimate) / parameter.StandardError,
                reach = set.Style.Quantile * parameter.StandardError;
            // A variance can only lie above 0, so its test is one-sided.
            double p = double.IsNaN(z) ? z : (parameter.Kind == ParameterKind.Variance ? 1 : 2) * Normal.CDF(0, 1, -z);
            return new ParameterInference(
                parameter.Indicator < 0 ? null : set.Origin.Names[parameter.Indicator],
                parameter.Term,
                parameter.Estimate,
                parameter.StandardError,
                p,
                Math.Max(least, parameter.Estimate - reach),
                Math.Min(most, parameter.Estimate + reach)
            );
        });
}
