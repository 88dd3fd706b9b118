using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Draws the pattern of the error that a fit would have in addition, were its variances at their posterior means. Where
/// that is a shared effect, it does not average out in a sum.
/// </summary>
internal sealed class ExcessErrorPattern
{
    /// <summary>Enough to know each row's standard deviation to 5%.</summary>
    private const int PilotDraws = 200;

    private readonly MixedStructure _structure;
    private readonly double[] _excesses;
    private readonly MixedEquations _equations;
    private readonly Solution _solution;
    private readonly double[] _shared;
    private readonly double[] _truth;
    private readonly double[] _residual;
    private readonly double[] _predicted;
    private readonly double[] _inverseDeviations;

    public ExcessErrorPattern(MixedFit fit)
    {
        _structure = fit.Structure;
        _excesses = fit.Errors.Excesses;
        _equations = new MixedEquations(_structure, CancellationToken.None);
        _solution = new Solution(_structure);
        _shared = new double[_structure.Variables];
        _truth = new double[_structure.Rows];
        _residual = new double[_structure.Rows];
        _predicted = new double[_structure.Rows];
        if (!_equations.TrySolve(fit.Point))
            throw new InvalidOperationException("The equations of a finished fit could not be solved again.");
        _inverseDeviations = Array.ConvertAll(PilotVariances(), variance => variance > 0 ? 1 / Math.Sqrt(variance) : 0);
    }

    /// <summary>Each row has a variance of 1.</summary>
    public void Draw(ref NormalStream stream, Span<double> standard)
    {
        DrawError(ref stream, standard);
        Kernels.Multiply(standard, _inverseDeviations, standard);
    }

    /// <summary>From a fixed stream, so that every thread finds the same.</summary>
    private double[] PilotVariances()
    {
        var stream = new NormalStream(0, 0);
        double[] error = new double[_structure.Rows];
        double[] squares = new double[_structure.Rows];
        for (int draw = 0; draw < PilotDraws; draw++)
        {
            DrawError(ref stream, error);
            Kernels.AddProduct(squares, error, error, squares);
        }
        return Array.ConvertAll(squares, sum => sum / PilotDraws);
    }

    /// <summary>Effects u of the excess variances, less their prediction Xβ̂(u) + ΓPu.</summary>
    private void DrawError(ref NormalStream stream, Span<double> error)
    {
        // Rows of one area are independent here, since an uncertain autocorrelation must widen their differences.
        ParameterLayout parameters = _structure.Parameters;
        double areaExcess = ParameterLayout.Value(_excesses, parameters.AreaVariance);
        double ownDeviation = Math.Sqrt(areaExcess + ParameterLayout.Value(_excesses, parameters.PeriodVariance));
        for (int row = 0; row < _truth.Length; row++)
            _truth[row] = ownDeviation * stream.Next();

        for (int k = 0; k < _structure.Effects.Length; k++)
        {
            Span<double> standardEffect = _structure.Part(_shared, k);
            _equations.Covariance.Priors[k].Draw(ref stream, standardEffect);
            double deviation = Math.Sqrt(_excesses[parameters.EffectVariance[k]]);
            _structure.Effects[k].AddToRows(deviation, standardEffect, _truth);
        }
        for (int r = 0; r < parameters.RidgeVariance.Length; r++)
        {
            double deviation = Math.Sqrt(_excesses[parameters.RidgeVariance[r]]);
            foreach (double[] column in _structure.Regularisation!.Ridges[r].Columns)
                Kernels.AddScaled(_truth, deviation * stream.Next(), column, _truth);
        }
        _equations.Regression.Fit(_truth, _residual, _solution);
        _equations.Covariance.PredictEffects(_solution, _predicted);
        Kernels.AddScaled(_residual, -1, _predicted, error);
    }
}
