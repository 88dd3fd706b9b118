using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Bivariate;

/// <summary>The likelihood of (σ₁², σ₂², σ₁₂), with the coefficients profiled out, and its workspace.</summary>
internal sealed class BivariateLikelihood : IConeLikelihood, IRefitter
{
    private readonly BivariateDesign _design;
    private readonly bool _isRestricted;
    private readonly int _areas,
        _size;
    private readonly double[] _direct,
        _synthetic,
        _residual,
        _weighted,
        _determinants,
        _gram,
        _inverse,
        _point = new double[3];
    private readonly double[][] _weightColumns;
    private readonly PairColumns _leverage;
    private Matrix2 _effects;

    public BivariateLikelihood(BivariateDesign design, FitMethod method)
    {
        (_design, _isRestricted, _areas, _size) = (design, method == FitMethod.REML, design.Areas, design.Size);
        (_direct, _synthetic, _residual, _weighted) = (
            new double[2 * _areas],
            new double[2 * _areas],
            new double[2 * _areas],
            new double[2 * _areas]
        );
        (_determinants, _gram, _inverse, Coefficients) = (
            new double[PairColumns.Padded(_areas)],
            new double[_size * _size],
            new double[_size * _size],
            new double[_size]
        );
        (Weights, _leverage, Factor, Climber) = (
            new PairColumns(_areas),
            new PairColumns(_areas),
            new Cholesky(_size),
            new LikelihoodClimber(this, 3)
        );
        _weightColumns = [Weights.First, Weights.Second, Weights.Cross, [.. Enumerable.Repeat(1.0, _areas)]];
    }

    public LikelihoodClimber Climber { get; }

    /// <summary>W: the inverse of the observed part of Vu + Ve, padded with zeros.</summary>
    public PairColumns Weights { get; }

    /// <summary>The factor of X'WX.</summary>
    public Cholesky Factor { get; }

    public double[] Coefficients { get; }

    /// <summary>The ordinary log-likelihood at the last point, without its constant.</summary>
    public double Ordinary { get; private set; }

    /// <summary>Where refits begin.</summary>
    public double[] Start { get; init; } = [];

    public static Matrix2 Effects(ReadOnlySpan<double> point) =>
        new(Math.Max(0, point[0]), point[2], point[2], Math.Max(0, point[1]));

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => Cones.ProjectOnCovariances(metric, point);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        _effects = Effects(point);
        PairKernels.InvertObserved(_design.Observed, _design.Sampling, _effects, Weights, _determinants);
        _design.Gram(Weights, _gram);
        if (!Factor.TryFactor(_gram, _size))
            return double.NaN;
        FitCoefficients();
        Ordinary = -(Kernels.SumLog(_determinants) + Kernels.Dot(_weighted, _residual)) / 2;

        // The score for E is ½ tr(E·S), with S = Σ (Wr)(Wr)' − W + W X Q X' W; ML has no last term.
        Matrix2 correction = default;
        if (_isRestricted)
        {
            Factor.Invert(_inverse, _size);
            _design.Leverage(_inverse, _leverage);
            correction = PairKernels.SumSandwich(Weights, _leverage);
        }
        ReadOnlySpan<double> p1 = _weighted.AsSpan(0, _areas),
            p2 = _weighted.AsSpan(_areas),
            w1 = Weights.First,
            w2 = Weights.Second,
            w12 = Weights.Cross;
        gradient[0] = (Kernels.Dot(p1, p1) - Kernels.Sum(w1) + correction.A) / 2;
        gradient[1] = (Kernels.Dot(p2, p2) - Kernels.Sum(w2) + correction.D) / 2;
        gradient[2] = Kernels.Dot(p1, p2) - Kernels.Sum(w12) + correction.B;
        Information(information);
        return _isRestricted ? Ordinary - Factor.LogDeterminant(_size) / 2 : Ordinary;
    }

    /// <summary>½ Σ tr(W Eₗ W Eₘ): Fisher's information for ML, and near enough to steer REML.</summary>
    public void Information(Span<double> information)
    {
        ReadOnlySpan<double> w1 = Weights.First,
            w2 = Weights.Second,
            w12 = Weights.Cross;
        double cross = Kernels.Dot(w12, w12);
        (information[0], information[4], information[8]) = (
            Kernels.Dot(w1, w1) / 2,
            Kernels.Dot(w2, w2) / 2,
            Kernels.Dot(w1, w2) + cross
        );
        information[1] = information[3] = cross / 2;
        information[2] = information[6] = Kernels.Dot(w1, w12);
        information[5] = information[7] = Kernels.Dot(w2, w12);
    }

    /// <summary>At the last point: estimate = Xβ + Vu·W(y − Xβ), and G₁ = Vu − Vu·W·Vu.</summary>
    public void Predict(Prediction result)
    {
        (double a, double b, double d) = (_effects.A, _effects.B, _effects.D);
        _synthetic.CopyTo(result.Synthetic, 0);
        result.Variance.AsSpan(0, _areas).Fill(a);
        result.Variance.AsSpan(_areas).Fill(d);
        AddEffects(_effects, _synthetic, _weighted, result.Estimate);
        ColumnKernels.Combine(_weightColumns, [a, 0, b, 0], result.Shrinkage.AsSpan(0, _areas));
        ColumnKernels.Combine(_weightColumns, [0, d, b, 0], result.Shrinkage.AsSpan(_areas));
        ColumnKernels.Combine(_weightColumns, [-a * a, -b * b, -2 * a * b, a], result.G1.AsSpan(0, _areas));
        ColumnKernels.Combine(_weightColumns, [-b * b, -d * d, -2 * b * d, d], result.G1.AsSpan(_areas, _areas));
        ColumnKernels.Combine(_weightColumns, [-a * b, -b * d, -a * d - b * b, b], result.CrossG1);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        Load(direct);
        Start.CopyTo(_point, 0);
        if (double.IsNaN(Climber.Climb(_point, LikelihoodClimber.RefitTolerance)))
            return false;
        Predict(result);
        return true;
    }

    /// <summary>result = start + matrix · vector in every area; the vector must not be the result.</summary>
    public static void AddEffects(
        Matrix2 matrix,
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> vector,
        Span<double> result
    )
    {
        int n = start.Length / 2;
        Kernels.AddScaled(start[..n], matrix.A, vector, result);
        Kernels.AddScaled(result[..n], matrix.B, vector[n..], result);
        Kernels.AddScaled(start[n..], matrix.C, vector, result[n..]);
        Kernels.AddScaled(result[n..], matrix.D, vector[n..], result[n..]);
    }

    private void FitCoefficients()
    {
        Weigh(_direct);
        for (int k = 0, offset = 0; k < 2; offset += _design.Bases[k++].Count)
        {
            for (int j = 0; j < _design.Bases[k].Count; j++)
                Coefficients[offset + j] = Kernels.Dot(_design.Bases[k].Columns[j], _weighted.AsSpan(k * _areas));
        }
        Factor.Solve(Coefficients);
        for (int k = 0, offset = 0; k < 2; offset += _design.Bases[k++].Count)
            ColumnKernels.Combine(
                _design.Bases[k].Columns,
                Coefficients.AsSpan(offset),
                _synthetic.AsSpan(k * _areas, _areas)
            );
        Kernels.AddScaled(_direct, -1, _synthetic, _residual);
        Weigh(_residual);
    }

    private void Weigh(ReadOnlySpan<double> vector)
    {
        Span<double> first = _weighted.AsSpan(0, _areas),
            second = _weighted.AsSpan(_areas);
        Kernels.Multiply(vector[.._areas], Weights.First, first);
        Kernels.AddProduct(first, Weights.Cross, vector[_areas..], first);
        Kernels.Multiply(vector[_areas..], Weights.Second, second);
        Kernels.AddProduct(second, Weights.Cross, vector, second);
    }
}
