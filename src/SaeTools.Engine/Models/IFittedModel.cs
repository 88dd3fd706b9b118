using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// All that the bootstrap, the selection criteria and the diagnostics know of a model. Vectors hold one cell for each
/// area and indicator, indicator by indicator.
/// </summary>
internal interface IFittedModel
{
    Prediction Prediction { get; }

    /// <summary>The analytic MSE of each cell and then, for two indicators, the cross MSE of each area.</summary>
    double[] Mse { get; }

    FitSummary Summary { get; }

    /// <summary>Draws true values and direct estimates from the fit.</summary>
    void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct);

    /// <summary>The best predictor at the fitted parameters.</summary>
    void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate);

    /// <summary>A workspace for one thread.</summary>
    IRefitter CreateRefitter();
}

/// <summary>Fits the prepared model again to other direct estimates. The result does not depend on earlier calls.</summary>
internal interface IRefitter
{
    /// <param name="direct">Any finite value where a cell is not observed.</param>
    bool TryRefit(ReadOnlySpan<double> direct, Prediction result);
}
