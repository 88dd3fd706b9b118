using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>Fits the prepared model again. A refit does not allocate, nor depend on earlier refits.</summary>
internal interface IRefitter
{
    /// <param name="direct">Any finite value where a cell is not observed.</param>
    bool TryRefit(ReadOnlySpan<double> direct, Prediction result);
}

/// <summary>
/// Draws data from a fit, and fits them. The other methods get the direct estimates of the last draw, so a model of
/// finer data than cells, such as survey records, keeps the rest of that draw in this workspace.
/// </summary>
internal interface ISimulator : IRefitter
{
    /// <summary>
    /// Draws all true values and direct estimates together, from whatever distribution the model has.
    /// </summary>
    void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct);

    /// <summary>The best predictor at the fitted parameters.</summary>
    void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate);

    /// <summary>
    /// Where G₁ depends on the data, replaces the last refit's by that of the real data at the refit's parameters. A
    /// bootstrap corrects the real G₁'s bias by these.
    /// </summary>
    void ConditionOnRealData(Span<double> g1) { }

    /// <summary>
    /// Where G₁ depends on the data, gives √(the real G₁ / that of the last draw), both at the fitted parameters, and 1
    /// where they are 0. A drawn error times this is an error of the real area, not of a random one.
    /// </summary>
    /// <returns>False, with nothing written, if G₁ is the same for all data.</returns>
    bool TryScaleToRealData(ReadOnlySpan<double> direct, Span<double> scale) => false;

    /// <summary>One cell's value for <see cref="TryScaleToRealData"/>.</summary>
    static double ErrorScale(double realG1, double drawnG1) => drawnG1 > 0 ? Math.Sqrt(realG1 / drawnG1) : 1;

    /// <summary>Standard normals, correlated as the errors that larger variances than the fitted would add.</summary>
    void DrawExcessError(ref NormalStream stream, Span<double> standard) => stream.Fill(standard);
}
