using MathNet.Numerics.Distributions;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>A figure of the survey's own records, beside what the model expects of those records.</summary>
/// <param name="Score">Their difference, in standard errors.</param>
/// <param name="Degrees">Of freedom of that standard error.</param>
internal sealed record FigureMisfit(double Expected, double Observed, double Score, int Degrees)
{
    public double PValue => 2 * StudentT.CDF(0, 1, Degrees, -Math.Abs(Score));

    /// <summary>The size of the model's bias: the root of the squared difference less its sampling variance.</summary>
    public double Bias => Math.Abs(Score) > 1 ? Math.Abs(Expected - Observed) * Math.Sqrt(1 - 1 / (Score * Score)) : 0;

    /// <summary>That bias in an area with this estimate, where the figure is a share: on the arcsine scale.</summary>
    public double BiasOfShare(double estimate)
    {
        double typical = Math.Max(Expected * (1 - Expected), Observed * (1 - Observed));
        return typical > 0 && estimate < 1 ? Bias * Math.Sqrt(estimate * (1 - estimate) / typical) : Bias;
    }

    /// <summary>The same where it is an amount on the scale of log(y + shift): in proportion.</summary>
    public double BiasOfAmount(double estimate, double shift) => Bias * (estimate + shift) / (Expected + shift);
}
