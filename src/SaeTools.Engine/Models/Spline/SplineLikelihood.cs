using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The likelihood of the area variance and one variance λ for each spline. With Λ = diag(√λ, 1), it factors
/// M = Λ C'WC Λ + diag(I, 0), which stays regular at λ = 0.
/// </summary>
internal sealed class SplineLikelihood : IConeLikelihood, IRefitter
{
    private readonly SplineDesign _design;
    private readonly Observations _observations;
    private readonly bool _isRestricted;
    private readonly int _size;
    private readonly SplineSums _sums;
    private readonly Cholesky _factor;
    private readonly double[] _direct,
        _weights,
        _synthetic,
        _residual,
        _scratch;
    private readonly double[] _gram,
        _matrix,
        _inverse,
        _cross,
        _scale,
        _solution,
        _raw,
        _left,
        _right,
        _point;

    public SplineLikelihood(SplineDesign design, Observations observations, FitMethod method)
    {
        (_design, _observations, _isRestricted, _size) = (design, observations, method == FitMethod.REML, design.Size);
        int areas = observations.Areas,
            n = _size;
        (_sums, _factor, Climber) = (
            new SplineSums(design, areas),
            new Cholesky(n),
            new LikelihoodClimber(this, design.Terms.Length + 1)
        );
        (_direct, _weights, _synthetic, _residual, _scratch) = (
            new double[areas],
            new double[areas],
            new double[areas],
            new double[areas],
            new double[areas]
        );
        (_gram, _matrix, _inverse) = (new double[n * n], new double[n * n], new double[n * n]);
        (_cross, _scale, _solution, _left, _right, Coefficients) = (
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n],
            new double[n]
        );
        (_raw, _point) = (new double[design.RawSize], new double[design.Terms.Length + 1]);
    }

    public LikelihoodClimber Climber { get; }

    /// <summary>The random effects, then the linear coefficients.</summary>
    public double[] Coefficients { get; }

    /// <summary>Where refits begin.</summary>
    public double[] Start { get; init; } = [];

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => Cones.ProjectOnOrthant(metric, point);

    [MethodImpl(Kernels.Hot)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        if (!TrySolve(point))
            return double.NaN;
        // REML integrates out all of C's coefficients, and ML only the random ones, which come first.
        int order = _isRestricted ? _size : _design.Effects;
        _factor.Invert(_inverse, order);

        double squares = Squares(weightedResidual: _scratch);
        double score = Kernels.Dot(_scratch, _scratch) - Kernels.Sum(_weights);
        Kernels.Multiply(_weights, _weights, _scratch);
        _sums.Gram(_scratch, _matrix);
        for (int i = 0; i < order; i++)
        {
            Kernels.Multiply(_scale.AsSpan(0, order), _matrix.AsSpan(i * _size), _left);
            score += _scale[i] * Kernels.Dot(_left.AsSpan(0, order), _inverse.AsSpan(i * _size));
        }

        information.Clear();
        (gradient[0], information[0]) = (score / 2, Kernels.Sum(_scratch) / 2);
        for (int k = 1; k < point.Length; k++)
            (gradient[k], information[k * point.Length + k]) = Differentiate(
                _design.EffectStart[k - 1],
                _design.EffectStart[k],
                point[k],
                order
            );
        return (Kernels.SumLog(_weights) - _factor.LogDeterminant(order) - squares) / 2;
    }

    /// <summary>The restricted log-likelihood alone, whatever the method.</summary>
    public double Restricted(ReadOnlySpan<double> point) =>
        TrySolve(point)
            ? (Kernels.SumLog(_weights) - _factor.LogDeterminant(_size) - Squares(_scratch)) / 2
            : double.NaN;

    /// <summary>ΛM⁻¹Λ at the last point: the covariance of the first so many coefficients, given the rest.</summary>
    public double[] Covariance(int order)
    {
        double[] covariance = new double[_size * _size];
        _factor.Invert(covariance, order);
        for (int i = 0; i < covariance.Length; i++)
            covariance[i] *= _scale[i / _size] * _scale[i % _size];
        return covariance;
    }

    public void Predict(double variance, Prediction result)
    {
        _synthetic.CopyTo(result.Synthetic, 0);
        Array.Fill(result.Variance, variance);
        result.Shrink(_direct, _observations);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        Load(direct);
        Start.CopyTo(_point, 0);
        if (double.IsNaN(Climber.Climb(_point, LikelihoodClimber.RefitTolerance)))
            return false;
        Predict(Math.Max(0, _point[0]), result);
        return true;
    }

    /// <summary>y'Py: the weighted squares of the residuals, and the squares of the standardised effects.</summary>
    private double Squares(Span<double> weightedResidual)
    {
        Kernels.AddScaled(_direct, -1, _synthetic, _residual);
        Kernels.Multiply(_weights, _residual, weightedResidual);
        return Kernels.Dot(weightedResidual, _residual) + Kernels.Dot(_solution.AsSpan(0, _design.Effects), _solution);
    }

    [MethodImpl(Kernels.Hot)]
    private bool TrySolve(ReadOnlySpan<double> point)
    {
        Kernels.Weights(_observations.Precision, Math.Max(0, point[0]), _weights);
        _sums.Gram(_weights, _gram);
        _sums.Cross(_weights, _direct, _cross);
        Array.Fill(_scale, 1);
        for (int k = 1; k < point.Length; k++)
            _scale.AsSpan(_design.EffectStart[k - 1].._design.EffectStart[k]).Fill(Math.Sqrt(Math.Max(0, point[k])));
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j <= i; j++)
                _matrix[i * _size + j] =
                    _scale[i] * _scale[j] * _gram[i * _size + j] + (i == j && i < _design.Effects ? 1 : 0);
        }
        if (!_factor.TryFactor(_matrix, _size))
            return false;
        Kernels.Multiply(_cross, _scale, _solution);
        _factor.Solve(_solution);
        Kernels.Multiply(_solution, _scale, Coefficients);
        _design.ToRaw(Coefficients, _raw);
        _design.Predict(_raw, _synthetic);
        return true;
    }

    /// <summary>The score ½(|Z'Py|² − tr Z'PZ) and the information ½|Z'PZ|² of one spline's variance.</summary>
    [MethodImpl(Kernels.Hot)]
    private (double Score, double Information) Differentiate(int from, int to, double lambda, int order)
    {
        // Z'PZ = (I − M⁻¹)/λ cancels when λ is small, and Z'WZ − Z'WC ΛM⁻¹Λ C'WZ when it is large.
        bool isLarge = lambda * _gram[(from + to) / 2 * (_size + 1)] > 0.1;
        double score = 0,
            information = 0;
        for (int i = from; i < to; i++)
        {
            ReadOnlySpan<double> row = _gram.AsSpan(i * _size, _size);
            if (!isLarge)
            {
                Kernels.Multiply(row, _scale, _left);
                for (int j = 0; j < order; j++)
                    _right[j] = _scale[j] * Kernels.Dot(_left.AsSpan(0, order), _inverse.AsSpan(j * _size));
            }
            double projected = isLarge ? Coefficients[i] / lambda : _cross[i] - Kernels.Dot(row, Coefficients);
            score += projected * projected;
            for (int j = from; j <= i; j++)
            {
                double entry = isLarge
                    ? ((i == j ? 1 : 0) - _inverse[i * _size + j]) / lambda
                    : row[j] - Kernels.Dot(_right.AsSpan(0, order), _gram.AsSpan(j * _size));
                score -= i == j ? entry : 0;
                information += (i == j ? 1 : 2) * entry * entry;
            }
        }
        return (score / 2, information / 2);
    }
}
