using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// How well a mixture's parameters are known, and what that costs the estimates, by central differences.
/// </summary>
internal sealed class MixtureErrors
{
    /// <summary>In standard errors. The differences are then good to about its square.</summary>
    private const double Difference = 1e-4;

    private readonly MixtureLikelihood _likelihood;
    private readonly Observations _observations;
    private readonly double[] _maximum;
    private readonly int _size;

    /// <summary>d: for each coordinate, the slope of every area's estimate.</summary>
    private readonly double[][] _slopes;

    public MixtureErrors(MixtureLikelihood likelihood, Observations observations, double[] maximum)
    {
        _likelihood = likelihood;
        _observations = observations;
        _maximum = maximum;
        _size = maximum.Length;
        _slopes = [.. maximum.Select(_ => new double[observations.Areas])];
        double[] steering = new double[_size * _size];
        likelihood.Evaluate(maximum, new double[_size], steering);
        double[] observed = new double[_size * _size];
        foreach (int l in Enumerable.Range(0, _size).Where(IsFree))
            Differentiate(l, Difference / Math.Sqrt(steering[l * _size + l]), observed.AsSpan(l * _size, _size));
        Covariance = InvertFree(observed) ?? InvertFree(steering) ?? throw UnivariateFit.NotConverged("robust fit");
    }

    /// <summary>C, the inverse of the observed information. It is 0 for a coordinate on its bound.</summary>
    public double[] Covariance { get; }

    /// <summary>d'Cd in each area.</summary>
    public double[] OfEstimates()
    {
        double[] forms = new double[_observations.Areas];
        ColumnKernels.Forms(_slopes, Covariance, _size, _slopes, forms);
        return forms;
    }

    private bool IsFree(int coordinate) => coordinate >= MixtureLikelihood.Bounded || _maximum[coordinate] > 0;

    /// <summary>Finds the coordinate's slopes, and its row of the information.</summary>
    private void Differentiate(int coordinate, double step, Span<double> information)
    {
        var prediction = new Prediction(_observations.Areas);
        double[] gradient = new double[_size];
        foreach (double move in (double[])[-step, step])
        {
            double[] point = [.. _maximum];
            point[coordinate] += move;
            _likelihood.Evaluate(point, gradient, new double[_size * _size]);
            _likelihood.Predict(_observations.Direct, prediction);
            Kernels.AddScaled(information, -1 / (2 * move), gradient, information);
            Kernels.AddScaled(_slopes[coordinate], 1 / (2 * move), prediction.Estimate, _slopes[coordinate]);
        }
    }

    /// <returns>Null if the free coordinates' block is not positive definite.</returns>
    private double[]? InvertFree(double[] information)
    {
        int[] free = [.. Enumerable.Range(0, _size).Where(IsFree)];
        int[] entries = [.. free.SelectMany(row => free.Select(column => row * _size + column))];
        var factor = new Cholesky(free.Length);
        if (!factor.TryFactor(Array.ConvertAll(entries, entry => information[entry]), free.Length))
            return null;
        double[] covariance = new double[information.Length];
        foreach ((int entry, double value) in entries.Zip(factor.Inverse()))
            covariance[entry] = value;
        return covariance;
    }
}
