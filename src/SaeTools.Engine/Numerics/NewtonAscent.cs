using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace SaeTools.Engine.Numerics;

/// <summary>The maximum of a log density.</summary>
/// <param name="Axes">The principal axes of its curvature there, each one standard deviation long.</param>
internal sealed record Summit(double[] Point, double Height, double[][] Axes, int Steps);

/// <summary>
/// Newton's method with central differences, for a log density in a few parameters that are free and of order 1.
/// </summary>
internal static class NewtonAscent
{
    /// <summary>A gradient is off by its square, and the rounding of a long sum is divided by its square.</summary>
    private const double Difference = 0.003;

    /// <summary>A direction with less curvature is flat, as far as differences can tell.</summary>
    private const double LeastCurvature = 1e-4;

    /// <summary>The quadratic model is trusted no farther.</summary>
    private const double LongestStep = 1.5;

    /// <summary>The squared length of the last step, in standard deviations.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>A step that promises less than this, and finds no higher point, is lost in rounding.</summary>
    private const double NegligibleGain = 1e-4;

    private const int MostSteps = 200;
    private const int MostHalvings = 20;

    /// <param name="heightAt">NaN where there is none.</param>
    /// <returns>Null if no maximum is found.</returns>
    public static Summit? Climb(Func<double[], double> heightAt, double[] start)
    {
        Vector<double> point = Vector<double>.Build.DenseOfArray(start);
        double Height(Vector<double> at) => heightAt([.. at]);
        double height = Height(point);
        for (int steps = 1; steps <= MostSteps; steps++)
        {
            (Vector<double> gradient, Matrix<double> curvature) = Derivatives(Height, point, height);
            if (!curvature.ForAll(double.IsFinite))
                return null;
            Vector<double>[] axes = Axes(curvature);
            Vector<double> step = axes.Select(axis => axis * gradient * axis).Aggregate((sum, part) => sum + part);
            double gain = gradient * step;
            step *= Math.Min(1, LongestStep / step.L2Norm());
            Summit At(Vector<double> top) => new([.. top], height, [.. axes.Select(axis => axis.ToArray())], steps);
            if (gain < Tolerance)
                return At(point + step);

            double reached = Height(point + step);
            for (int halvings = 0; !(reached > height) && halvings < MostHalvings; halvings++)
            {
                step /= 2;
                reached = Height(point + step);
            }
            if (!(reached > height))
                return gain < NegligibleGain ? At(point) : null;
            point += step;
            height = reached;
        }
        return null;
    }

    private static (Vector<double> Gradient, Matrix<double> Curvature) Derivatives(
        Func<Vector<double>, double> heightAt,
        Vector<double> point,
        double height
    )
    {
        int size = point.Count;
        Vector<double> Move(int i) => Vector<double>.Build.Dense(size, j => j == i ? Difference : 0);
        double SecondDifference(double above, double below) => (2 * height - above - below) / Difference / Difference;

        Vector<double> gradient = Vector<double>.Build.Dense(size);
        Matrix<double> curvature = Matrix<double>.Build.Dense(size, size);
        for (int i = 0; i < size; i++)
        {
            double above = heightAt(point + Move(i));
            double below = heightAt(point - Move(i));
            gradient[i] = (above - below) / (2 * Difference);
            curvature[i, i] = SecondDifference(above, below);
            for (int j = 0; j < i; j++)
            {
                Vector<double> diagonal = Move(i) + Move(j);
                double alongBoth = SecondDifference(heightAt(point + diagonal), heightAt(point - diagonal));
                curvature[i, j] = curvature[j, i] = (alongBoth - curvature[i, i] - curvature[j, j]) / 2;
            }
        }
        return (gradient, curvature);
    }

    /// <summary>Where the density curves upwards the curvature's size is used, so that a step still climbs.</summary>
    private static Vector<double>[] Axes(Matrix<double> curvature)
    {
        Evd<double> eigen = curvature.Evd(Symmetricity.Symmetric);
        double Deviation(int i) => 1 / Math.Sqrt(Math.Max(LeastCurvature, Math.Abs(eigen.D[i, i])));
        return [.. eigen.EigenVectors.EnumerateColumns().Select((axis, i) => Deviation(i) * axis)];
    }
}
