using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// Finds the positive semi-definite z that minimises f(z) = ½(z − p)'H(z − p), in orthonormal coordinates, by the
/// method of multipliers. Newton's steps go down f(z) + ½σ‖Π(Λ/σ − z)‖², where Π cuts a matrix's negative eigenvalues;
/// after each whole step the multiplier Λ is renewed and the penalty σ raised. It allocates nothing.
/// </summary>
internal sealed class SemidefiniteProjection(SymmetricPacking packing)
{
    /// <summary>About three are usual.</summary>
    private const int MostSteps = 50;

    /// <summary>
    /// The result may be off by this share of its distance from the start: the climber's next step mends that.
    /// </summary>
    private const double Inexactness = 0.05;

    /// <summary>An error this small, in standard errors, is below any that the climber takes notice of.</summary>
    private const double LeastError = 1e-10;

    /// <summary>
    /// Added to H, where one area's information is about ½. The climber's H can be all but singular where the
    /// likelihood is convex, and p would then be too far away to compute with.
    /// </summary>
    private const double LeastCurvature = 0.02;

    /// <summary>The share of its promised descent that a step must achieve (Armijo's rule).</summary>
    private const double LeastDescent = 1e-4;

    /// <summary>The objective's relative rounding error, with room to spare.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A search that has cut its step to this share has met rounding.</summary>
    private const double LeastFraction = 1e-9;

    /// <summary>
    /// σ in units of the geometric mean of H's eigenvalues. A high one converges in fewer steps, but must be
    /// approached.
    /// </summary>
    private const double FirstPenalty = 3;
    private const double PenaltyGrowth = 6;
    private const double LargestPenalty = 1e5;

    private readonly int _size = packing.Count;
    private readonly SymmetricEigen _eigen = new(packing.Order);
    private readonly Cholesky _metricFactor = new(packing.Count);
    private readonly Cholesky _equationsFactor = new(packing.Count);
    private readonly SquareMatrix _matrix = new(packing.Order);
    private readonly SquareMatrix _toEigenAxes = new(packing.Count);
    private readonly SquareMatrix _halfTurned = new(packing.Count);
    private readonly SquareMatrix _equations = new(packing.Count);
    private readonly double[] _target = new double[packing.Count];
    private readonly double[] _point = new double[packing.Count];
    private readonly double[] _multiplier = new double[packing.Count];
    private readonly double[] _trial = new double[packing.Count];
    private readonly double[] _step = new double[packing.Count];

    // At the point last evaluated: z − Λ/σ, its positive part, the multiplier σΠ(Λ/σ − z), and the objective's
    // gradient.
    private readonly double[] _shifted = new double[packing.Count];
    private readonly double[] _feasible = new double[packing.Count];
    private readonly double[] _nextMultiplier = new double[packing.Count];
    private readonly double[] _gradient = new double[packing.Count];
    private double _penalty;

    /// <summary>H, which the caller fills in.</summary>
    public SquareMatrix Metric { get; } = new(packing.Count);

    public bool Contains(ReadOnlySpan<double> point)
    {
        Decompose(point);
        return Array.TrueForAll(_eigen.Values, value => value >= 0);
    }

    /// <param name="start">A positive semi-definite matrix that may be near the answer.</param>
    /// <param name="point">p on entry, and z on return.</param>
    public void Project(ReadOnlySpan<double> start, Span<double> point)
    {
        // At the answer Λ = ∇f, so ∇f at the start is a guess at it.
        Distance(start, point, _multiplier);
        for (int l = 0; l < _size; l++)
            Metric[l, l] += LeastCurvature;
        if (!_metricFactor.TryFactor(Metric.Values, _size))
        {
            point.Fill(double.NaN);
            return;
        }
        // With that curvature, this p keeps the gradient at the start.
        _multiplier.CopyTo(_step, 0);
        _metricFactor.Solve(_step);
        Kernels.AddScaled(start, -1, _step, _target);

        double unit = Math.Exp(_metricFactor.LogDeterminant(_size) / _size);
        _penalty = FirstPenalty * unit;
        start.CopyTo(_point);
        double height = Evaluate(_point);
        for (int steps = 0; steps < MostSteps && !IsNearEnough(start) && TryAim(); steps++)
        {
            (double fraction, height) = Search(height);
            if (fraction == 0)
                break;
            if (fraction < 1)
                continue;
            _nextMultiplier.CopyTo(_multiplier, 0);
            _penalty = Math.Min(LargestPenalty * unit, PenaltyGrowth * _penalty);
            height = Evaluate(_point);
        }
        _feasible.CopyTo(point);
    }

    /// <summary>(a − b)'H(a − b), and H(a − b) on the way.</summary>
    private double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> pushed)
    {
        Span<double> difference = stackalloc double[_size];
        Kernels.AddScaled(a, -1, b, difference);
        Metric.Apply(difference, pushed);
        return Kernels.Dot(difference, pushed);
    }

    /// <summary>
    /// The feasible point is the exact answer for a gradient that is off by e = ∇f − Λ, so it is within √(e'H⁻¹e).
    /// </summary>
    private bool IsNearEnough(ReadOnlySpan<double> start)
    {
        Span<double> error = stackalloc double[_size];
        Distance(_feasible, _target, error);
        Kernels.AddScaled(error, -1, _nextMultiplier, error);
        Span<double> solved = stackalloc double[_size];
        error.CopyTo(solved);
        _metricFactor.Solve(solved);
        double bound = Math.Sqrt(Kernels.Dot(error, solved));
        double moved = Math.Sqrt(Distance(_feasible, start, stackalloc double[_size]));
        return bound <= Inexactness * moved + LeastError;
    }

    [MethodImpl(Kernels.Hot)]
    private double Evaluate(ReadOnlySpan<double> point)
    {
        Kernels.AddScaled(point, -1 / _penalty, _multiplier, _shifted);
        Decompose(_shifted);
        Array.Clear(_feasible);
        Array.Clear(_nextMultiplier);
        for (int axis = 0; axis < packing.Order; axis++)
        {
            double value = _eigen.Values[axis];
            double[] part = value > 0 ? _feasible : _nextMultiplier;
            double size = value > 0 ? value : -_penalty * value;
            ReadOnlySpan<double> vector = _eigen.Vectors.Row(axis);
            for (int l = 0; l < _size; l++)
            {
                (int row, int column) = packing.Entries[l];
                part[l] += size * vector[row] * vector[column] * packing.Length(l);
            }
        }
        double distance = Distance(point, _target, _gradient);
        Kernels.AddScaled(_gradient, -1, _nextMultiplier, _gradient);
        return (distance + Kernels.Dot(_nextMultiplier, _nextMultiplier) / _penalty) / 2;
    }

    /// <summary>
    /// Newton's step. On the eigenvectors' axes Π has a diagonal slope ω, so the curvature is H + σω.
    /// </summary>
    private bool TryAim()
    {
        packing.Congruence(_eigen.Vectors, _toEigenAxes);
        _halfTurned.SetProductWithTransposed(_toEigenAxes, Metric);
        _equations.SetProductWithTransposed(_halfTurned, _toEigenAxes);
        for (int l = 0; l < _size; l++)
        {
            (int row, int column) = packing.Entries[l];
            _equations[l, l] += _penalty * CutSlope(-_eigen.Values[row], -_eigen.Values[column]);
        }
        if (!_equationsFactor.TryFactor(_equations.Values, _size))
            return false;
        Span<double> onEigenAxes = stackalloc double[_size];
        _toEigenAxes.Apply(_gradient, onEigenAxes);
        _equationsFactor.Solve(onEigenAxes);
        _toEigenAxes.ApplyTransposed(onEigenAxes, _step);
        return true;
    }

    /// <summary>The divided difference of max(0, λ) between two eigenvalues.</summary>
    private static double CutSlope(double first, double second)
    {
        double larger = Math.Max(first, second);
        double smaller = Math.Min(first, second);
        if (smaller >= 0)
            return 1;
        return larger > 0 ? larger / (larger - smaller) : 0;
    }

    /// <summary>Moves down by a fraction of the step, which is 0 if no part of it descends.</summary>
    private (double Fraction, double Height) Search(double height)
    {
        double promised = Kernels.Dot(_gradient, _step);
        double noise =
            Rounding * (height + Math.Sqrt(Kernels.Dot(_multiplier, _multiplier) * Kernels.Dot(_point, _point)));
        for (double fraction = 1; fraction > LeastFraction; fraction /= 3)
        {
            Kernels.AddScaled(_point, -fraction, _step, _trial);
            double reached = Evaluate(_trial);
            if (reached <= height - LeastDescent * fraction * promised + noise)
            {
                _trial.CopyTo(_point, 0);
                return (fraction, reached);
            }
        }
        return (0, height);
    }

    private void Decompose(ReadOnlySpan<double> point)
    {
        for (int l = 0; l < _size; l++)
        {
            (int row, int column) = packing.Entries[l];
            _matrix.SetSymmetric(row, column, point[l] / packing.Length(l));
        }
        _eigen.Decompose(_matrix);
    }
}
