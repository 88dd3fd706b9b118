namespace SaeTools.Engine.Models.Posterior;

/// <summary>A model of the real data, as a function of its variance parameters.</summary>
internal interface IVarianceProfile
{
    /// <summary>The restricted log-likelihood, up to a constant; NaN where the model has none.</summary>
    double LogLikelihood(ReadOnlySpan<double> point);

    /// <summary>At the point last evaluated: each cell's best linear predictor, and its variance g₁ + g₂.</summary>
    void Predict(Span<double> estimate, Span<double> variance);
}
