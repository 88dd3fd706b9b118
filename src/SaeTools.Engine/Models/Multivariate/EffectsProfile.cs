using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The real data at any Vu, given as its variances and then its partial correlations: entry (j, i) is the correlation
/// of effects j and i given those before j. Unlike plain correlations, these may take any values within ±1 together.
/// </summary>
internal sealed class EffectsProfile : IVarianceProfile
{
    private readonly SymmetricPacking _packing;
    private readonly MultivariateLikelihood _likelihood;
    private readonly MultivariatePredictor _predictor;
    private readonly MultivariateMse _mse;
    private readonly AreaMatrices _predictionVariance;

    /// <summary>The lower-triangular root R of Vu.</summary>
    private readonly SquareMatrix _root;

    /// <summary>At (i, j), the standard deviation of effect i given those before j.</summary>
    private readonly SquareMatrix _unexplained;
    private readonly SquareMatrix _effects;
    private readonly double[] _point;
    private readonly double[] _packed;

    public EffectsProfile(MultivariateDesign design)
    {
        _packing = design.Packing;
        _likelihood = new MultivariateLikelihood(design, FitMethod.REML);
        _likelihood.Load(design.Direct);
        _predictor = new MultivariatePredictor(design, _likelihood);
        _mse = new MultivariateMse(design, _likelihood);
        _predictionVariance = design.NewSymmetric();
        _root = new SquareMatrix(_packing.Order);
        _unexplained = new SquareMatrix(_packing.Order);
        _effects = new SquareMatrix(_packing.Order);
        _point = new double[_packing.Count];
        _packed = new double[_packing.Count];
    }

    /// <summary>
    /// It includes the factor that turns a flat prior on partial correlations into one on plain ones.
    /// </summary>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        point.CopyTo(_point);
        double logJacobian = 0;
        for (int i = 0; i < _packing.Order; i++)
        {
            _unexplained[i, 0] = Math.Sqrt(point[i]);
            for (int j = 0; j < i; j++)
            {
                double partial = point[_packing[j, i]];
                double left = 1 - partial * partial;
                _root[i, j] = partial * _unexplained[i, j];
                _unexplained[i, j + 1] = Math.Sqrt(left) * _unexplained[i, j];
                logJacobian += JacobianPower(j) > 0 ? JacobianPower(j) * Math.Log(left) : 0;
            }
            _root[i, i] = _unexplained[i, i];
        }
        _effects.SetProductWithTransposed(_root, _root);
        _packing.Pack(_effects, _packed);
        return _likelihood.Height(_packed) + logJacobian;
    }

    public void Predict(Span<double> estimate, Span<double> variance)
    {
        _predictor.Estimate(estimate);
        _likelihood.FindLeverage();
        _mse.Total(_likelihood.Leverage, _predictionVariance);
        _predictionVariance.CopyVariances(variance);
    }

    /// <summary>The gradient of <see cref="LogLikelihood"/> at the last point, in log s and atanh ρ.</summary>
    public void Gradient(Span<double> gradient)
    {
        Span<double> score = stackalloc double[_packing.Count];
        _likelihood.Score(score);
        Chain(score, gradient);
        for (int l = _packing.Order; l < _packing.Count; l++)
            gradient[l] -= 2 * JacobianPower(_packing.Entries[l].Row) * _point[l];
    }

    /// <summary>Fisher's information at the last point, and the Jacobian's curvature, in log s and atanh ρ.</summary>
    public SquareMatrix Information()
    {
        int size = _packing.Count;
        var packed = new SquareMatrix(size);
        _likelihood.Algebra.HalfTraces(_likelihood.Weights, _likelihood.Weights, packed.Values);
        var half = new SquareMatrix(size);
        for (int l = 0; l < size; l++)
            Chain(packed.Row(l), half.Row(l));
        var information = new SquareMatrix(size);
        for (int l = 0; l < size; l++)
            Chain([.. Enumerable.Range(0, size).Select(m => half[m, l])], information.Row(l));
        for (int l = _packing.Order; l < size; l++)
            information[l, l] += 2 * JacobianPower(_packing.Entries[l].Row) * (1 - _point[l] * _point[l]);
        return information;
    }

    /// <summary>The Jacobian is Π(1 − ρ²) to this power, for a ρ that is given j effects.</summary>
    private double JacobianPower(int j) => (_packing.Order - 2 - j) / 2.0;

    /// <summary>Takes a gradient in Vu's packed entries to one in log s and atanh ρ, by way of R.</summary>
    private void Chain(ReadOnlySpan<double> byEntry, Span<double> result)
    {
        for (int i = 0; i < _packing.Order; i++)
        {
            // Σ Rᵢₘ·∂/∂Rᵢₘ over the entries after j, which all shrink as ρ(j, i) grows.
            double later = _root[i, i] * ByRoot(byEntry, i, i);
            for (int j = i - 1; j >= 0; j--)
            {
                double partial = _point[_packing[j, i]];
                double byRoot = ByRoot(byEntry, i, j);
                result[_packing[j, i]] = byRoot * _unexplained[i, j] * (1 - partial * partial) - partial * later;
                later += _root[i, j] * byRoot;
            }
            result[i] = later / 2;
        }
    }

    /// <summary>∂/∂Rᵢⱼ, from Vu = RR'.</summary>
    private double ByRoot(ReadOnlySpan<double> byEntry, int i, int j)
    {
        double sum = 0;
        for (int other = j; other < _packing.Order; other++)
            sum += (other == i ? 2 : 1) * byEntry[_packing[i, other]] * _root[other, j];
        return sum;
    }
}
