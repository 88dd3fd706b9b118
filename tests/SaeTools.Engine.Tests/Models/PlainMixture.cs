using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SaeTools.Engine.Tests;

/// <summary>The robust model of y ~ x written plainly. A point is (intercept, slope, s₁, s₂, π).</summary>
internal sealed class PlainMixture(AreaDraw data)
{
    private const int EmSteps = 150;

    private readonly double[] _x = data["x"];
    private readonly double[] _y = data["y"];
    private readonly double[] _psi = data["y_var"];
    private readonly int[] _sampled = [.. Enumerable.Range(0, data.Truth.Length).Where(Setting.IsSampled)];

    public double LogLikelihood(Vector<double> point) => _sampled.Sum(d => Math.Log(Densities(point, d).Sum()));

    /// <summary>Of the true value, by a sum over a fine grid of effects.</summary>
    public (double Mean, double Variance) Posterior(Vector<double> point, int d)
    {
        double theta = point[0] + point[1] * _x[d];
        double Prior(double u) =>
            (1 - point[4]) * Normal.PDF(0, Math.Sqrt(point[2]), u) + point[4] * Normal.PDF(0, Math.Sqrt(point[3]), u);
        double Seen(double u) => Setting.IsSampled(d) ? Normal.PDF(theta + u, Math.Sqrt(_psi[d]), _y[d]) : 1;
        double[] grid = [.. Enumerable.Range(-300, 601).Select(i => i * 0.2)];
        double Moment(int power) => grid.Sum(u => Math.Pow(u, power) * Prior(u) * Seen(u));
        double mean = Moment(1) / Moment(0);
        return (theta + mean, Moment(2) / Moment(0) - mean * mean);
    }

    /// <summary>
    /// Some way up the likelihood from a random start, with the effects and components as missing data.
    /// </summary>
    public Vector<double> Em(Draws draws)
    {
        Vector<double> point = CreateVector.Dense([
            20,
            2,
            draws.Uniform(0, 2),
            draws.Uniform(2, 50),
            draws.Uniform(0, 0.5),
        ]);
        for (int step = 0; step < EmSteps; step++)
            point = EmStep(point);
        return point[2] <= point[3] ? point : CreateVector.Dense([20, 2, 1, 1, 0.5]);
    }

    private Vector<double> EmStep(Vector<double> point)
    {
        double[] counts = new double[2];
        double[] squares = new double[2];
        double[] weights = new double[_sampled.Length];
        foreach ((int i, int d) in _sampled.Index())
        {
            double[] densities = Densities(point, d);
            for (int k = 0; k < 2; k++)
            {
                double probability = densities[k] / densities.Sum();
                double gamma = point[2 + k] / (point[2 + k] + _psi[d]);
                counts[k] += probability;
                squares[k] += probability * (Math.Pow(gamma * Residual(point, d), 2) + gamma * _psi[d]);
                weights[i] += probability / (point[2 + k] + _psi[d]);
            }
        }
        double Mean(Func<int, double> value) => _sampled.Zip(weights, (d, w) => w * value(d)).Sum() / weights.Sum();
        double centre = Mean(d => _x[d]);
        double slope = Mean(d => (_x[d] - centre) * _y[d]) / Mean(d => (_x[d] - centre) * _x[d]);
        double intercept = Mean(d => _y[d]) - slope * centre;
        double share = Math.Min(0.5, counts[1] / _sampled.Length);
        return CreateVector.Dense([intercept, slope, squares[0] / counts[0], squares[1] / counts[1], share]);
    }

    private double Residual(Vector<double> point, int d) => _y[d] - point[0] - point[1] * _x[d];

    private double[] Densities(Vector<double> point, int d) =>
        [
            (1 - point[4]) * Normal.PDF(0, Math.Sqrt(point[2] + _psi[d]), Residual(point, d)),
            point[4] * Normal.PDF(0, Math.Sqrt(point[3] + _psi[d]), Residual(point, d)),
        ];
}
