using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>C, the inverse of the average information of the variance parameters that are off their bounds.</summary>
internal sealed class ParameterErrors
{
    /// <summary>On a unit diagonal, a smaller eigenvalue is rounding: the likelihood is flat along its axis.</summary>
    private const double LeastEigenvalue = 1e-9;

    /// <summary>A parameter with a smaller part in a flat axis takes no part in it.</summary>
    private const double LeastLoading = 1e-3;

    private readonly double[] _point;
    private readonly int[] _free;

    /// <summary>Vectors a over the free parameters, with C = Σ aa'.</summary>
    private readonly List<double[]> _axes = [];

    /// <param name="likelihood">Last evaluated at the point.</param>
    public ParameterErrors(MixedLikelihood likelihood, double[] point)
    {
        ParameterLayout parameters = likelihood.Equations.Structure.Parameters;
        double Information(int k, int l) => likelihood.AverageInformation[k * point.Length + l];
        _point = point;
        _free = [.. parameters.All.Where(k => parameters.IsOffBounds(point, k) && Information(k, k) > 0)];
        Guesses = Array.ConvertAll(likelihood.Curvatures, curvature => 1 / Math.Sqrt(curvature));
        StandardErrors = Array.ConvertAll(point, _ => double.NaN);
        if (_free.Length == 0)
            return;

        double[] scales = Array.ConvertAll(_free, k => 1 / Math.Sqrt(Information(k, k)));
        Evd<double> axes = CreateMatrix
            .Dense<double>(_free.Length, _free.Length, (a, b) =>
                scales[a] * scales[b] * Information(_free[a], _free[b])
            )
            .Evd(Symmetricity.Symmetric);
        for (int axis = 0; axis < _free.Length; axis++)
        {
            double eigenvalue = axes.EigenValues[axis].Real;
            double[] direction = [.. axes.EigenVectors.Column(axis)];
            if (eigenvalue > LeastEigenvalue)
                _axes.Add([.. direction.Zip(scales, (part, scale) => part * scale / Math.Sqrt(eigenvalue))]);
            else
                Confounded.UnionWith(_free.Where((_, a) => Math.Abs(direction[a]) > LeastLoading));
        }
        for (int a = 0; a < _free.Length; a++)
        {
            if (Confounded.Contains(_free[a]))
                continue;
            StandardErrors[_free[a]] = Math.Sqrt(_axes.Sum(axis => axis[a] * axis[a]));
            Guesses[_free[a]] = StandardErrors[_free[a]];
        }
    }

    /// <summary>NaN on a bound, and for one that is confounded.</summary>
    public double[] StandardErrors { get; }

    /// <summary>The same, with a rough positive value in place of NaN.</summary>
    public double[] Guesses { get; }

    /// <summary>
    /// About how far each variance's posterior mean lies above its estimate s: 2se²/s, as for a chi-square, and at most
    /// a standard error. It means nothing for a correlation.
    /// </summary>
    public double[] Excesses => [.. Guesses.Zip(_point, (error, s) => Math.Min(error, 2 * error * error / s))];

    /// <summary>The parameters that the data cannot tell apart.</summary>
    public SortedSet<int> Confounded { get; } = [];

    /// <summary>
    /// d'Cd in each row, where d is the estimate's gradient. For v = VₖPy, dₖ is v less its own best prediction, which
    /// is Xβ̂(v) + ΓPv.
    /// </summary>
    public double[] EstimateVariances(MixedLikelihood likelihood)
    {
        MixedEquations equations = likelihood.Equations;
        int rows = equations.Structure.Rows;
        double[][] variates = Array.ConvertAll(_free, k => likelihood.WorkingVariates[k]);
        double[] push = new double[rows];
        double[] residual = new double[rows];
        double[] effects = new double[rows];
        double[] change = new double[rows];
        double[] variances = new double[rows];
        var solution = new Solution(equations.Structure);
        foreach (double[] axis in _axes)
        {
            ColumnKernels.Combine(variates, axis, push);
            equations.Regression.Fit(push, residual, solution);
            equations.Covariance.PredictEffects(solution, effects);
            Kernels.AddScaled(residual, -1, effects, change);
            Kernels.AddProduct(variances, change, change, variances);
        }
        return variances;
    }
}
