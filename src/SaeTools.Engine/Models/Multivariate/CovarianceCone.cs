using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The nearest positive semi-definite matrix in a likelihood's metric. That metric is roughly W ⊗ W for the areas' mean
/// weight W = TT', so the search is made for Z = T'VT, where it is roughly round whatever the units and correlations.
/// </summary>
internal sealed class CovarianceCone(SymmetricPacking packing)
{
    private readonly SemidefiniteProjection _projection = new(packing);
    private readonly SquareMatrix _root = new(packing.Order);
    private readonly SquareMatrix _inverseRoot = new(packing.Order);
    private readonly SquareMatrix _byRoot = new(packing.Count);
    private readonly SquareMatrix _byInverseRoot = new(packing.Count);
    private readonly SquareMatrix _metric = new(packing.Count);
    private readonly SquareMatrix _halfWhitened = new(packing.Count);
    private readonly double[] _coordinates = new double[packing.Count];
    private readonly double[] _whitenedStart = new double[packing.Count];
    private readonly double[] _whitened = new double[packing.Count];

    /// <param name="metric">Positive definite, for the packed entries.</param>
    /// <param name="weight">W, positive definite.</param>
    /// <param name="start">Where the climber stands. The nearer the result is to it, the more exact it is.</param>
    public void Project(ReadOnlySpan<double> metric, SquareMatrix weight, SquareMatrix start, Span<double> point)
    {
        _root.SetRoot(weight);
        packing.Congruence(_root, _byRoot);
        Whiten(point, _whitened);
        if (_projection.Contains(_whitened))
            return;

        Span<double> packedStart = stackalloc double[packing.Count];
        packing.Pack(start, packedStart);
        Whiten(packedStart, _whitenedStart);
        WhitenMetric(metric);
        _projection.Project(_whitenedStart, _whitened);

        _byInverseRoot.ApplyTransposed(_whitened, _coordinates);
        for (int l = 0; l < packing.Count; l++)
            point[l] = _coordinates[l] / packing.Length(l);
    }

    private void Whiten(ReadOnlySpan<double> packed, Span<double> whitened)
    {
        for (int l = 0; l < packing.Count; l++)
            _coordinates[l] = packed[l] * packing.Length(l);
        _byRoot.ApplyTransposed(_coordinates, whitened);
    }

    private void WhitenMetric(ReadOnlySpan<double> metric)
    {
        for (int l = 0; l < packing.Count; l++)
        {
            for (int m = 0; m < packing.Count; m++)
                _metric[l, m] = metric[l * packing.Count + m] / (packing.Length(l) * packing.Length(m));
        }
        _inverseRoot.SetInverseOfLower(_root);
        packing.Congruence(_inverseRoot, _byInverseRoot);
        _halfWhitened.SetProductWithTransposed(_byInverseRoot, _metric);
        _projection.Metric.SetProductWithTransposed(_halfWhitened, _byInverseRoot);
    }
}
