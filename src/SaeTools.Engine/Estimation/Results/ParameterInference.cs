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
        set.Origin.Summary.Parameters.Select(parameter => Of(parameter, set));

    private static ParameterInference Of(Parameter parameter, EstimateSet set)
    {
        (double least, double most) = Domain(parameter.Kind);
        double reach = set.Style.Quantile * parameter.StandardError;
        return new ParameterInference(
            parameter.Indicator < 0 ? null : set.Origin.Names[parameter.Indicator],
            parameter.Term,
            parameter.Estimate,
            parameter.StandardError,
            WaldPValue(parameter),
            Math.Max(least, parameter.Estimate - reach),
            Math.Min(most, parameter.Estimate + reach)
        );
    }

    private static (double Least, double Most) Domain(ParameterKind kind) =>
        kind switch
        {
            ParameterKind.Variance => (0, double.PositiveInfinity),
            ParameterKind.Correlation => (-1, 1),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

    private static double WaldPValue(Parameter parameter)
    {
        double z = Math.Abs(parameter.Estimate) / parameter.StandardError;
        if (double.IsNaN(z))
            return double.NaN;
        // A variance can only lie above 0, so its test is one-sided.
        int tails = parameter.Kind == ParameterKind.Variance ? 1 : 2;
        return tails * Normal.CDF(0, 1, -z);
    }
}
