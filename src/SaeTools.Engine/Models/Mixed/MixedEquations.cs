using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>One thread's solution of the model, for given direct estimates and variance parameters.</summary>
internal sealed class MixedEquations : IVarianceProfile
{
    private readonly MixedStructure _structure;
    private readonly double[] _direct;
    private readonly double[] _point;
    private readonly double[] _heldPoint;
    private readonly double[] _effects;

    /// <summary>y'Py.</summary>
    private double _squares;

    public MixedEquations(MixedStructure structure, CancellationToken cancellation)
    {
        _structure = structure;
        _direct = [.. structure.Observations.Direct];
        _point = new double[structure.Parameters.Count];
        _heldPoint = new double[structure.Parameters.Count];
        _effects = new double[structure.Rows];
        Covariance = new MixedCovariance(structure, cancellation);
        Inverse = new MixedInverse(structure, Covariance, cancellation);
        Regression = new MixedRegression(structure, Covariance);
        Residual = new double[structure.Rows];
        Projected = new Solution(structure);
    }

    public MixedStructure Structure => _structure;

    public MixedCovariance Covariance { get; }

    public MixedInverse Inverse { get; }

    public MixedRegression Regression { get; }

    /// <summary>y − Xβ̂.</summary>
    public double[] Residual { get; }

    /// <summary>The solution for the residual, which holds Py.</summary>
    public Solution Projected { get; }

    /// <summary>Takes other direct estimates than the real ones.</summary>
    public void Load(ReadOnlySpan<double> direct)
    {
        for (int row = 0; row < _direct.Length; row++)
            _direct[row] = _structure.Observations.IsObserved[row] ? direct[row] : 0;
    }

    /// <summary>Takes other direct estimates with variances of their own: the working data of a family.</summary>
    public void Load(ReadOnlySpan<double> direct, ReadOnlySpan<double> variances)
    {
        Load(direct);
        Covariance.WithinArea.SetSampling(variances);
    }

    public bool TrySolve(ReadOnlySpan<double> point)
    {
        ParameterLayout parameters = _structure.Parameters;
        for (int k = 0; k < point.Length; k++)
            _point[k] = Math.Clamp(point[k], parameters[k].Least, parameters[k].Most);
        if (!Covariance.TrySet(_point) || !Regression.TryWeigh(_point))
            return false;
        _squares = Regression.Fit(_direct, Residual, Projected);
        return true;
    }

    /// <summary>−½(log det V + y'Py), less ½ log det X'V⁻¹X if restricted.</summary>
    public double Height(bool isRestricted)
    {
        double restriction = isRestricted ? Regression.LogDeterminant : 0;
        return -(Covariance.LogDeterminant + _squares + restriction) / 2;
    }

    public double LogLikelihood(ReadOnlySpan<double> point) =>
        TrySolve(point) ? Height(isRestricted: true) : double.NaN;

    public void Predict(Span<double> estimate, Span<double> variance)
    {
        Inverse.Compute();
        Estimate(estimate);
        PredictionVariances(variance);
    }

    /// <summary>Xβ̂.</summary>
    public void RegressionPart(Span<double> result) => Kernels.AddScaled(_direct, -1, Residual, result);

    /// <summary>Xβ̂ + ΓPy.</summary>
    public void Estimate(Span<double> result)
    {
        RegressionPart(result);
        Covariance.PredictEffects(Projected, _effects);
        Kernels.AddScaled(result, 1, _effects, result);
    }

    /// <summary>g₁ + g₂, where g₂ = Σⱼ(x̃ⱼ − ΓV⁻¹x̃ⱼ)². The inverse must have been computed.</summary>
    public void PredictionVariances(Span<double> result)
    {
        Inverse.ConditionalVariances(result);
        for (int j = 0; j < Regression.Columns.Length; j++)
        {
            Covariance.PredictEffects(Regression.Solutions[j], _effects);
            Span<double> unexplained = _effects;
            Kernels.AddScaled(Regression.Columns[j], -1, _effects, unexplained);
            Kernels.AddProduct(result, unexplained, unexplained, result);
        }
        _structure.RestoreNearlyExact(result);
    }

    /// <summary>The diagonal of P = V⁻¹ − Σⱼ V⁻¹x̃ⱼx̃ⱼ'V⁻¹. The inverse must have been computed.</summary>
    public void ProjectionDiagonal(Span<double> result)
    {
        Span<double> explained = _effects;
        explained.Clear();
        foreach (Solution column in Regression.Solutions)
            Kernels.AddProduct(explained, column.Weighted, column.Weighted, explained);
        Inverse.Diagonal(result);
        Kernels.AddScaled(result, -1, explained, result);
    }

    /// <summary>
    /// Writes out the prediction, for which the inverse must have been computed. As in the model with splines alone, a
    /// curve is part of θ and not of the effects, so this leaves the covariance without its curves.
    /// </summary>
    public bool TryDescribe(Prediction result)
    {
        Estimate(result.Estimate);
        RegressionPart(result.Synthetic);
        if (_structure.HasCurves)
        {
            for (int k = 0; k < _structure.Effects.Length; k++)
            {
                if (_structure.Effects[k].Kind == EffectKind.Curve)
                    Covariance.AddEffect(k, Projected, 1, result.Synthetic);
            }
            _structure.Parameters.HoldCurves(_point, _heldPoint);
            if (!Covariance.TrySet(_heldPoint))
                return false;
            Inverse.Compute();
        }
        Inverse.ConditionalVariances(result.G1);
        _structure.RestoreNearlyExact(result.G1);
        Inverse.OwnWeights(result.Shrinkage);
        EffectVariances(result.Variance);
        return true;
    }

    /// <summary>The diagonal of Γ without the curves, each of whose other effects has one entry in a row.</summary>
    private void EffectVariances(Span<double> result)
    {
        ParameterLayout parameters = _structure.Parameters;
        double areaVariance = ParameterLayout.Value(_point, parameters.AreaVariance);
        result.Fill(areaVariance + ParameterLayout.Value(_point, parameters.PeriodVariance));
        for (int k = 0; k < _structure.Effects.Length; k++)
        {
            SharedEffect effect = _structure.Effects[k];
            if (effect.Kind == EffectKind.Curve)
                continue;
            double variance = _point[parameters.EffectVariance[k]];
            double[] prior = Covariance.Priors[k].Covariance;
            for (int row = 0; row < result.Length; row++)
            {
                double loading = effect.Loadings[row];
                result[row] += variance * loading * loading * prior[effect.Precision.DiagonalSlots[effect.First[row]]];
            }
        }
    }
}
