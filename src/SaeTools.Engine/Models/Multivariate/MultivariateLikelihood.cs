using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The likelihood of the packed entries of Vu, with the coefficients profiled out, and its workspace.
/// </summary>
internal sealed class MultivariateLikelihood(MultivariateDesign design, FitMethod method) : IConeLikelihood
{
    private readonly SymmetricPacking _packing = design.Packing;
    private readonly CellLayout _layout = design.Layout;
    private readonly CovarianceCone _cone = new(design.Packing);
    private readonly Cholesky _factor = new(design.Size);
    private readonly SquareMatrix _meanWeight = new(design.Packing.Order);
    private readonly double[] _gram = new double[design.Size * design.Size];
    private readonly double[] _direct = new double[design.Layout.Cells];
    private readonly double[] _weightedDirect = new double[design.Layout.Cells];
    private readonly double[] _residual = new double[design.Layout.Cells];
    private readonly double[] _correction = new double[design.Packing.Count];

    /// <summary>
    /// Null where W itself steers the climber. The projection for two indicators is exact in any metric.
    /// </summary>
    private readonly AreaMatrices? _steering =
        design.Sampling.HasSingular && design.Packing.Order > 2 ? design.NewSymmetric() : null;

    public AreaAlgebra Algebra { get; } = new(design.Packing, design.Areas);

    /// <summary>Vu. This and the properties below are as of the last point.</summary>
    public SquareMatrix Effects { get; } = new(design.Packing.Order);

    /// <summary>W: the inverse of the observed part of Vu + Ve, padded with zeros.</summary>
    public AreaMatrices Weights { get; } = design.NewSymmetric();

    public double[] Coefficients { get; } = new double[design.Size];

    /// <summary>Xβ.</summary>
    public double[] Synthetic { get; } = new double[design.Layout.Cells];

    /// <summary>Wr, with r = y − Xβ.</summary>
    public double[] WeightedResidual { get; } = new double[design.Layout.Cells];

    /// <summary>The ordinary log-likelihood, without its constant.</summary>
    public double Ordinary { get; private set; }

    /// <summary>Q = (X'WX)⁻¹, once <see cref="FindLeverage"/> has run.</summary>
    public double[] CoefficientCovariance { get; } = new double[design.Size * design.Size];

    /// <summary>XQX', once <see cref="FindLeverage"/> has run.</summary>
    public AreaMatrices Leverage { get; } = design.NewSymmetric();

    private bool IsRestricted => method == FitMethod.REML;

    private AreaMatrices SteeringWeights => _steering ?? Weights;

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    public void Project(ReadOnlySpan<double> metric, Span<double> point)
    {
        if (_packing.Order == 2)
        {
            Cones.ProjectOnCovariances(metric, point);
            return;
        }

        foreach ((int i, int j) in _packing.Entries)
            _meanWeight.SetSymmetric(i, j, Kernels.Sum(SteeringWeights[i, j]) / design.Areas);
        _cone.Project(metric, _meanWeight, Effects, point);
    }

    /// <param name="information">½ Σ tr(W Eₗ W Eₘ): Fisher's for ML, and near enough to steer REML.</param>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        double height = Height(point);
        if (double.IsNaN(height))
            return height;
        Score(gradient);
        if (_steering is not null)
            SingularAreas.Steer(design, Effects, Weights, _steering);
        Algebra.HalfTraces(SteeringWeights, SteeringWeights, information);
        return height;
    }

    /// <summary>Moves to the point, and returns the log-likelihood there or NaN.</summary>
    public double Height(ReadOnlySpan<double> point)
    {
        _packing.Unpack(point, Effects);
        // A step along the boundary can end a rounding error beyond it.
        for (int i = 0; i < _packing.Order; i++)
            Effects[i, i] = Math.Max(0, Effects[i, i]);
        SamplingErrors sampling = design.Sampling;
        double logDeterminant = Algebra.InvertObserved(sampling.Observed, sampling.Covariance, Effects, Weights);
        design.Gram(Weights, _gram);
        if (double.IsNaN(logDeterminant) || !_factor.TryFactor(_gram, design.Size))
            return double.NaN;

        FitCoefficients();
        Ordinary = -(logDeterminant + Kernels.Dot(WeightedResidual, _residual)) / 2;
        return IsRestricted ? Ordinary - _factor.LogDeterminant(design.Size) / 2 : Ordinary;
    }

    /// <summary>The score for Eₗ is ½ tr(Eₗ·S), with S = Σ (Wr)(Wr)' − W + W·XQX'·W. ML has no last term.</summary>
    public void Score(Span<double> gradient)
    {
        if (IsRestricted)
        {
            FindLeverage();
            Algebra.SumSandwich(Weights, Leverage, _correction);
        }
        for (int l = 0; l < _packing.Count; l++)
        {
            (int i, int j) = _packing.Entries[l];
            double seen = Kernels.Dot(_layout.Part(WeightedResidual, i), _layout.Part(WeightedResidual, j));
            double s = seen - Kernels.Sum(Weights[i, j]) + _correction[l];
            gradient[l] = s * _packing.Copies(l) / 2;
        }
    }

    public void FindLeverage()
    {
        _factor.Invert(CoefficientCovariance, design.Size);
        design.Leverage(CoefficientCovariance, Leverage);
    }

    /// <summary>β = (X'WX)⁻¹X'Wy.</summary>
    private void FitCoefficients()
    {
        Weights.Apply(_direct, _weightedDirect);
        design.ApplyTransposed(_weightedDirect, Coefficients);
        _factor.Solve(Coefficients);
        design.Apply(Coefficients, Synthetic);
        Kernels.AddScaled(_direct, -1, Synthetic, _residual);
        Weights.Apply(_residual, WeightedResidual);
    }
}
