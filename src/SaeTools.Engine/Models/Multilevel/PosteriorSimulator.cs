using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Draws every row's true figures together, given the real survey. The estimates then stay as they are, so there is
/// nothing to refit, and no need to imitate a design that is known only by its weights.
/// </summary>
internal sealed class PosteriorSimulator(MultilevelFit fit) : ISimulator
{
    private readonly PopulationDraws _draws = new(fit);
    private readonly double[] _values = new double[fit.Figures.Count];

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        _draws.Next(ref stream);
        truth.Clear();
        direct.Clear();
        for (int row = 0; row < fit.Layout.Rows; row++)
        {
            if (fit.Estimates[row] is not { } estimate)
                continue;
            fit.Figures.Expected(_draws.Mixtures[row], 0, _values);
            for (int k = 0; k < _values.Length; k++)
            {
                int cell = fit.Layout.Cell(k, row);
                double noise = Math.Sqrt(estimate.Noise[k]) * stream.Next();
                truth[cell] = _values[k] + noise + fit.Bias[cell] * _draws.Biases[k];

                // A direct estimate's error is the model's, and a residual that is independent of it.
                double residualVariance = double.MaxNumber(0, fit.DirectVariance[cell] - fit.Mse[cell]);
                direct[cell] = estimate.Estimate[k] + Math.Sqrt(residualVariance) * stream.Next();
            }
        }
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        PredictAtFit(direct, result.Estimate);
        fit.Prediction.G1.CopyTo(result.G1, 0);
        return true;
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate) =>
        fit.Prediction.Estimate.CopyTo(estimate);
}
