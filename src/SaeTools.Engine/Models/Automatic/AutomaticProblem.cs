using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>All that the automatic model takes beyond the response and its dependence.</summary>
internal sealed record AutomaticProblem(CovariateSet Covariates, CovariateKernels Kernels)
{
    /// <summary>The periods and the columns of -By: each has an effect that all areas share.</summary>
    public IReadOnlyList<DesignGroup> MainEffects { get; init; } = [];

    /// <summary>Each row's population, with NaN for none; null without -Size.</summary>
    public double[]? Sizes { get; init; }

    /// <summary>The decisions that were taken before the fit.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];
}
