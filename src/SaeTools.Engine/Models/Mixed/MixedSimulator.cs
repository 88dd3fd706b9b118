using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Draws every effect and sampling error anew about the fitted θ, curves included, and refits. A ridge's fit is
/// smoother than the truth, so its coefficients are drawn too, from their posterior.
/// </summary>
internal sealed class MixedSimulator : ISimulator
{
    /// <summary>The length of a refit's last step, in standard errors: far below a bootstrap's own noise.</summary>
    private const double Tolerance = 1e-2;

    private readonly MixedStructure _structure;
    private readonly double[] _fittedPoint;
    private readonly double[] _fittedSynthetic;

    /// <summary>The θ of the last draw.</summary>
    private readonly double[] _synthetic;

    /// <summary>Each is added to θ with a standard normal coefficient.</summary>
    private readonly double[][] _ridgeSpread = [];
    private readonly StrongCovariates? _strong;
    private readonly MixedLikelihood _likelihood;
    private readonly MixedCovariance _fitted;
    private readonly Solution _solution;
    private readonly double[] _point;
    private readonly double[] _rowScratch;
    private readonly double[] _shared;

    /// <summary>Made when first needed, which is only for sums, differences and ranks.</summary>
    private readonly Lazy<ExcessErrorPattern> _excessError;

    public MixedSimulator(MixedFit fit, FitMethod method)
    {
        MixedStructure structure = fit.Structure;
        double[] point = fit.Point;
        _structure = structure;
        _fittedPoint = point;
        _fittedSynthetic = fit.Prediction.Synthetic;
        _synthetic = [.. _fittedSynthetic];
        _excessError = new Lazy<ExcessErrorPattern>(() => new ExcessErrorPattern(fit));
        _likelihood = new MixedLikelihood(structure, method, CancellationToken.None);
        _fitted = new MixedCovariance(structure, CancellationToken.None);
        _solution = new Solution(structure);
        _point = new double[point.Length];
        _rowScratch = new double[structure.Rows];
        _shared = new double[structure.Variables];

        double[] heldPoint = new double[point.Length];
        structure.Parameters.HoldCurves(point, heldPoint);
        if (!_fitted.TrySet(heldPoint))
            throw new InvalidOperationException("The covariance of a finished fit could not be factored again.");
        if (structure.Regularisation is not { } model)
            return;

        MixedEquations equations = _likelihood.Equations;
        if (!equations.TrySolve(point))
            throw new InvalidOperationException("The equations of a finished fit could not be solved again.");
        _ridgeSpread = Array.ConvertAll(equations.Regression.Ridges!.Columns, column => column.ToArray());
        _strong = new StrongCovariates(equations, model);
    }

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        _fittedSynthetic.CopyTo(_synthetic, 0);
        foreach (double[] column in _ridgeSpread)
            Kernels.AddScaled(_synthetic, stream.Next(), column, _synthetic);
        _synthetic.CopyTo(truth);
        for (int k = 0; k < _structure.Effects.Length; k++)
        {
            if (_structure.Effects[k].Kind == EffectKind.Curve)
                continue;
            Span<double> standardEffect = _structure.Part(_shared, k);
            _fitted.Priors[k].Draw(ref stream, standardEffect);
            _structure.Effects[k].AddToRows(_fitted.Deviations[k], standardEffect, truth);
        }
        AddLocalEffects(ref stream, truth);

        Span<double> standardError = _rowScratch;
        _structure.Blocks.DrawSeries(ref stream, _structure.Dependence.SamplingAutocorrelation, standardError);
        Kernels.AddProduct(truth, _structure.Observations.StandardError, standardError, direct);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        _likelihood.Equations.Load(direct);
        _fittedPoint.CopyTo(_point, 0);
        _strong?.Forget();
        do
        {
            if (double.IsNaN(_likelihood.Climb(_point, Tolerance)))
                return false;
        } while (_strong?.TryFindAnother() ?? false);
        return _likelihood.Equations.TryDescribe(result);
    }

    /// <summary>θ + ΓV⁻¹(y − θ).</summary>
    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        Span<double> residual = _rowScratch;
        Kernels.AddScaled(direct, -1, _synthetic, residual);
        _fitted.Solve(residual, _solution);
        _fitted.PredictEffects(_solution, estimate);
        Kernels.AddScaled(estimate, 1, _synthetic, estimate);
    }

    public void DrawExcessError(ref NormalStream stream, Span<double> standard) =>
        _excessError.Value.Draw(ref stream, standard);

    private void AddLocalEffects(ref NormalStream stream, Span<double> truth)
    {
        ParameterLayout parameters = _structure.Parameters;
        double areaDeviation = Math.Sqrt(ParameterLayout.Value(_fittedPoint, parameters.AreaVariance));
        foreach (int[] rows in _structure.Blocks.Rows)
        {
            double lasting = areaDeviation * stream.Next();
            foreach (int row in rows)
                truth[row] += lasting;
        }
        if (!_structure.Dependence.HasPeriods)
            return;

        Span<double> standardSeries = _rowScratch;
        _structure.Blocks.DrawSeries(ref stream, _fittedPoint[parameters.Autocorrelation], standardSeries);
        Kernels.AddScaled(truth, Math.Sqrt(_fittedPoint[parameters.PeriodVariance]), standardSeries, truth);
    }
}
