using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// The likelihood of the mixture and the coefficients, and its workspace. A point is (s₁ − its floor, s₂ − s₁, −log 2π)
/// and then β, so that each of the first three has the one bound 0.
/// </summary>
internal sealed class MixtureLikelihood(Basis basis, Observations observations) : IConeLikelihood
{
    public const int NarrowIndex = 0;
    public const int ExcessIndex = 1;
    public const int RarityIndex = 2;

    /// <summary>The number of bounded coordinates.</summary>
    public const int Bounded = 3;

    /// <summary>
    /// An exact area makes the likelihood unbounded at s₁ = 0, so s₁ stays above this share of a typical ψ.
    /// </summary>
    private const double FloorBesideExact = 1e-3;

    private readonly int _size = Bounded + basis.Count;
    private readonly BoxProjection _projection = new(
        least: [.. new double[Bounded], .. Enumerable.Repeat(double.NegativeInfinity, basis.Count)],
        most: [.. Enumerable.Repeat(double.PositiveInfinity, Bounded + basis.Count)]
    );
    private readonly double[] _direct = new double[observations.Areas];
    private readonly double[] _synthetic = new double[observations.Areas];
    private readonly double[] _densities = new double[observations.Areas];
    private readonly double[] _weights = new double[observations.Areas];
    private readonly double[] _weightedResidual = new double[observations.Areas];
    private readonly double _constant =
        (Kernels.SumLog(observations.Precision) - observations.Count * Math.Log(2 * Math.PI)) / 2;

    public int Size => _size;

    /// <summary>As of the last point.</summary>
    public Mixture Mixture { get; private set; }

    /// <summary>The least s₁.</summary>
    public double Floor { get; } = observations.HasExact ? FloorBesideExact * observations.TypicalVariance : 0;

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    public double[] PointOf(Mixture mixture, ReadOnlySpan<double> coefficients) =>
        [
            Math.Max(0, mixture.Narrow - Floor),
            mixture.Wide - mixture.Narrow,
            Math.Log(Mixture.LargestShare / mixture.Share),
            .. coefficients,
        ];

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => _projection.Project(metric, point);

    /// <param name="information">What it would be if each area's component were known: enough to steer by.</param>
    [MethodImpl(Kernels.Hot)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        double narrowVariance = Floor + point[NarrowIndex];
        double share = Mixture.LargestShare * Math.Exp(-point[RarityIndex]);
        Mixture = new Mixture(narrowVariance, narrowVariance + point[ExcessIndex], share);
        // The densities would underflow, and no table has so many areas.
        if (share < 1 / Limits.Magnitude)
            return double.NaN;
        ColumnKernels.Combine(basis.Columns, point[Bounded..], _synthetic);

        ComponentSums narrow = default;
        ComponentSums wide = default;
        double wideSquares = 0;
        double surplusOutliers = 0;
        for (int d = 0; d < _direct.Length; d++)
        {
            double residual = _direct[d] - _synthetic[d];
            var effect = new AreaEffect(Mixture, residual, observations.Precision[d]);
            _densities[d] = effect.RelativeDensity;
            _weights[d] = effect.Weight;
            _weightedResidual[d] = effect.Weight * residual;
            narrow.Add(effect.Ordinary, effect.NarrowWeight, residual);
            wide.Add(effect.Outlying, effect.WideWeight, residual);
            wideSquares += effect.WideWeight * residual * residual;
            surplusOutliers += effect.Outlying - share;
        }

        gradient[NarrowIndex] = narrow.Score + wide.Score;
        gradient[ExcessIndex] = wide.Score;
        gradient[RarityIndex] = -surplusOutliers / (1 - share);
        for (int j = 0; j < basis.Count; j++)
            gradient[Bounded + j] = Kernels.Dot(basis.Columns[j], _weightedResidual);
        Inform(narrow.Information, wide.Information, information);
        return _constant + Kernels.SumLog(_densities) - wideSquares / 2;
    }

    /// <summary>At the last point, for these direct estimates. G₁ is the variance of the truth given them.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Predict(ReadOnlySpan<double> direct, Prediction result)
    {
        _synthetic.CopyTo(result.Synthetic, 0);
        Array.Fill(result.Variance, Mixture.Variance);
        for (int d = 0; d < _synthetic.Length; d++)
        {
            var effect = new AreaEffect(Mixture, direct[d] - _synthetic[d], observations.Precision[d]);
            result.Estimate[d] = _synthetic[d] + effect.Mean;
            result.Shrinkage[d] = effect.Shrinkage;
            result.G1[d] = effect.Variance;
        }
    }

    private void Inform(double ofNarrow, double ofWide, Span<double> information)
    {
        information.Clear();
        information[Entry(NarrowIndex, NarrowIndex)] = ofNarrow + ofWide;
        information[Entry(NarrowIndex, ExcessIndex)] = ofWide;
        information[Entry(ExcessIndex, NarrowIndex)] = ofWide;
        information[Entry(ExcessIndex, ExcessIndex)] = ofWide;
        information[Entry(RarityIndex, RarityIndex)] = observations.Count * Mixture.Share / (1 - Mixture.Share);
        ColumnKernels.Cross(basis.Columns, _weights, basis.Columns, information[Entry(Bounded, Bounded)..], _size);
    }

    private int Entry(int row, int column) => row * _size + column;

    /// <summary>The score ½Σp(w²r² − w) and the information ½Σpw² of one component's variance.</summary>
    private struct ComponentSums
    {
        public double Score { get; private set; }

        public double Information { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double probability, double weight, double residual)
        {
            Score += probability * weight * (weight * residual * residual - 1) / 2;
            Information += probability * weight * weight / 2;
        }
    }
}
