using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// A normal distribution of η times one row's likelihood, on evenly spaced nodes. They extend outwards from the peak
/// until the density is negligible. For a smooth density this, the trapezoid rule, is exact to rounding.
/// </summary>
/// <param name="spacing">The distance between nodes, in standard deviations of the density's sharpest part.</param>
internal sealed class PosteriorGrid(RowLikelihood likelihood, double spacing)
{
    /// <summary>Gives means and variances to ten digits.</summary>
    public const double SpacingForMoments = 0.8;

    /// <summary>Gives quantiles to a hundredth of a standard deviation.</summary>
    public const double SpacingForQuantiles = 0.2;

    /// <summary>A density of exp(−28) times the peak's, which a normal has at 7.5 standard deviations.</summary>
    private const double NegligibleDrop = 28;

    /// <summary>A very sharp bound on a wide distribution would need more. The nodes then move further apart.</summary>
    private const int MostNodesEachWay = 1_000;

    /// <summary>From far above a count's peak, Newton's steps are about 1 long, and η is within ±700.</summary>
    private const int MostSteps = 1_000;

    private const int MostHalvings = 60;

    private readonly double[] _weights = new double[2 * MostNodesEachWay + 1];
    private int _row;
    private double _priorMean;
    private double _priorPrecision;
    private double _centre;
    private double _step;
    private int _first;
    private int _last;
    private double _total;

    /// <summary>The log of the chance of the row's data under the normal distribution.</summary>
    public double LogEvidence { get; private set; }

    /// <param name="guess">A point near the peak, if one is known.</param>
    [MethodImpl(Kernels.Hot)]
    public void Lay(int row, double mean, double variance, double guess)
    {
        _row = row;
        _priorMean = mean;
        _priorPrecision = 1 / variance;
        double ownInformation = likelihood.Data.HasData(row) ? likelihood.Information(row) : 0;
        (_centre, double top, double curvature) = FindPeak(guess, _priorPrecision + ownInformation);
        _step = spacing / Math.Sqrt(curvature);
        while (!TryWalk(top, -1, out _first) || !TryWalk(top, 1, out _last))
            _step *= 2;

        _weights[MostNodesEachWay] = 1;
        _total = Kernels.Sum(_weights.AsSpan(MostNodesEachWay + _first, _last - _first + 1));
        LogEvidence = top + Math.Log(_total * _step / Math.Sqrt(2 * Math.PI * variance));
    }

    /// <summary>Of η.</summary>
    [MethodImpl(Kernels.Hot)]
    public (double Mean, double Variance) Moments()
    {
        double first = 0;
        double second = 0;
        for (int node = _first; node <= _last; node++)
        {
            double weight = _weights[MostNodesEachWay + node];
            first += weight * node;
            second += weight * node * node;
        }
        double meanNode = first / _total;
        return (_centre + _step * meanNode, _step * _step * (second / _total - meanNode * meanNode));
    }

    /// <summary>Of a function of η. They are taken about its value at the centre, so that nothing cancels.</summary>
    [MethodImpl(Kernels.Hot)]
    public (double Mean, double Variance) Moments(Func<double, double> of)
    {
        double middle = of(_centre);
        double first = 0;
        double second = 0;
        for (int node = _first; node <= _last; node++)
        {
            double weight = _weights[MostNodesEachWay + node];
            double distance = of(_centre + _step * node) - middle;
            first += weight * distance;
            second += weight * distance * distance;
        }
        double meanDistance = first / _total;
        return (middle + meanDistance, Math.Max(0, second / _total - meanDistance * meanDistance));
    }

    /// <summary>The least and the most η that have any weight.</summary>
    public (double Least, double Most) Range => (_centre + _step * (_first - 0.5), _centre + _step * (_last + 0.5));

    /// <summary>The chance of less than that η. Each node's weight is spread evenly about it.</summary>
    [MethodImpl(Kernels.Hot)]
    public double ChanceBelow(double eta)
    {
        double nodesBelow = (eta - Range.Least) / _step;
        ReadOnlySpan<double> weights = _weights.AsSpan(MostNodesEachWay + _first, _last - _first + 1);
        if (!(nodesBelow > 0))
            return 0;
        if (nodesBelow >= weights.Length)
            return 1;
        int whole = (int)nodesBelow;
        return (Kernels.Sum(weights[..whole]) + (nodesBelow - whole) * weights[whole]) / _total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LogDensity(double eta)
    {
        double distance = eta - _priorMean;
        return likelihood.LogDensity(_row, eta) - _priorPrecision * distance * distance / 2;
    }

    /// <summary>
    /// Newton's method with differences for derivatives, until the peak is within a standard deviation. The curvature
    /// that it gives is at least the expected one.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    private (double Eta, double Height, double Curvature) FindPeak(double eta, double expectedCurvature)
    {
        double width = 1 / Math.Sqrt(expectedCurvature);
        double height = LogDensity(eta);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            double below = LogDensity(eta - width);
            double above = LogDensity(eta + width);
            double slope = (above - below) / (2 * width);
            double curvature = Math.Max(_priorPrecision, (2 * height - above - below) / (width * width));
            double step = slope / curvature;
            if (!(slope * step > 1) || !TryClimb(ref eta, ref height, step))
                return (eta, height, double.MaxNumber(curvature, expectedCurvature));
        }
        return (eta, double.NaN, expectedCurvature);
    }

    /// <summary>Takes the step, or the largest half, quarter and so on of it that gains height.</summary>
    private bool TryClimb(ref double eta, ref double height, double step)
    {
        for (int halvings = 0; halvings < MostHalvings; halvings++, step /= 2)
        {
            double reached = LogDensity(eta + step);
            if (reached > height)
            {
                eta += step;
                height = reached;
                return true;
            }
        }
        return false;
    }

    /// <summary>Fills the nodes on one side of the centre; false if they end before the density does.</summary>
    [MethodImpl(Kernels.Hot)]
    private bool TryWalk(double top, int direction, out int end)
    {
        for (end = direction; Math.Abs(end) <= MostNodesEachWay; end += direction)
        {
            double drop = top - LogDensity(_centre + _step * end);
            _weights[MostNodesEachWay + end] = Math.Exp(-drop);
            if (!(drop < NegligibleDrop))
                return true;
        }
        return false;
    }
}
