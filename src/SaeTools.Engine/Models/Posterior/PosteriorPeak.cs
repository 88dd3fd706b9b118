using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// Roughly where a smooth log density of a few coordinates peaks, and how widely, by Newton's method on differences.
/// It only places a sample, so it need not be exact.
/// </summary>
internal sealed class PosteriorPeak
{
    /// <summary>The step of the differences, which is small against a flat peak and large against rounding.</summary>
    private const double Difference = 0.05;

    /// <summary>No direction is taken to be wider than a standard deviation of 2.</summary>
    private const double LeastCurvature = 0.25;

    private const double LongestStep = 2;

    /// <summary>A step that gains less than this in log density is under a third of a standard deviation.</summary>
    private const double LeastGain = 0.05;

    private const int MostSteps = 30;
    private const int MostHalvings = 6;

    private readonly Func<double[], double> _logDensity;
    private readonly int _size;
    private readonly Vector<double> _gradient;

    /// <summary>The symmetric square root of the inverse curvature.</summary>
    private Matrix<double> _root;
    private double _height;

    public PosteriorPeak(Func<double[], double> logDensity, double[] start)
    {
        _logDensity = logDensity;
        _size = start.Length;
        _gradient = Vector<double>.Build.Dense(_size);
        _root = Matrix<double>.Build.DenseIdentity(_size);
        At = start;
        _height = logDensity(start);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            Differentiate();
            if (!(Step() > LeastGain))
                break;
        }
    }

    public double[] At { get; private set; }

    /// <summary>Takes a vector of unit variances to an offset from the peak that has the peak's covariance.</summary>
    public double[] Spread(double[] standard) => [.. _root * Vector<double>.Build.Dense(standard)];

    /// <returns>The gain in log density.</returns>
    private double Step()
    {
        double[] step = [.. _root * (_root * _gradient)];
        double fraction = Math.Min(1, LongestStep / step.Max(Math.Abs));
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double[] trial = new double[_size];
            Kernels.AddScaled(At, fraction, step, trial);
            double gain = _logDensity(trial) - _height;
            if (gain > 0)
            {
                At = trial;
                _height += gain;
                return gain;
            }
            fraction /= 2;
        }
        return 0;
    }

    private void Differentiate()
    {
        const double Square = Difference * Difference;
        Matrix<double> curvature = Matrix<double>.Build.Dense(_size, _size);
        double[] ahead = new double[_size];
        for (int i = 0; i < _size; i++)
        {
            ahead[i] = Rise(Difference, i);
            double behind = Rise(-Difference, i);
            _gradient[i] = (ahead[i] - behind) / (2 * Difference);
            curvature[i, i] = -(ahead[i] + behind) / Square;
            for (int j = 0; j < i; j++)
                curvature[i, j] = curvature[j, i] = -(Rise(Difference, i, j) - ahead[i] - ahead[j]) / Square;
        }
        Evd<double> axes = curvature.Evd(Symmetricity.Symmetric);
        double[] widths = [.. axes.EigenValues.Select(value => 1 / Math.Sqrt(Math.Max(LeastCurvature, value.Real)))];
        Matrix<double> scaledAxes = axes.EigenVectors * Matrix<double>.Build.Diagonal(widths);
        _root = scaledAxes.TransposeAndMultiply(axes.EigenVectors);
    }

    /// <summary>The change in log density from a move along these coordinates; 0 where there is no density.</summary>
    private double Rise(double move, params ReadOnlySpan<int> coordinates)
    {
        double[] point = [.. At];
        foreach (int coordinate in coordinates)
            point[coordinate] += move;
        double rise = _logDensity(point) - _height;
        return double.IsFinite(rise) ? rise : 0;
    }
}
