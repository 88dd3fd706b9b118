using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>The likelihood of the variance parameters, with its exact score and the average information.</summary>
internal sealed class MixedLikelihood : IConeLikelihood
{
    /// <summary>Keeps the curvature regular where two parameters cannot be told apart, as with two periods.</summary>
    private const double Ridge = 1e-6;

    /// <summary>A correlation's range makes steps beyond 1 useless, however little the data say of it.</summary>
    private const double LeastCorrelationCurvature = 0.1;

    private readonly ParameterLayout _parameters;
    private readonly bool _isRestricted;
    private readonly BoxProjection _bounds;
    private readonly double[] _residual;
    private readonly Solution _solution;

    /// <summary>Null if the variances have no priors.</summary>
    private readonly PosteriorClimber? _posterior;

    public MixedLikelihood(MixedStructure structure, FitMethod method, CancellationToken cancellation)
    {
        _parameters = structure.Parameters;
        _isRestricted = method == FitMethod.REML;
        _bounds = new BoxProjection(
            [.. _parameters.All.Select(k => _parameters[k].Least)],
            [.. _parameters.All.Select(k => _parameters[k].Most)]
        );
        _residual = new double[structure.Rows];
        _solution = new Solution(structure);
        Equations = new MixedEquations(structure, cancellation);
        Climber = new LikelihoodClimber(this, _parameters.Count);
        _posterior = structure.Regularisation is { } model ? new PosteriorClimber(this, _parameters, model) : null;
        WorkingVariates = [.. _parameters.All.Select(_ => new double[structure.Rows])];
        AverageInformation = new double[_parameters.Count * _parameters.Count];
        Curvatures = new double[_parameters.Count];
    }

    public MixedEquations Equations { get; }

    public LikelihoodClimber Climber { get; }

    /// <summary>Called before each evaluation.</summary>
    public Action? Evaluating { get; init; }

    /// <summary>VₖPy for each parameter, carried on to the rows that are not observed.</summary>
    public double[][] WorkingVariates { get; }

    /// <summary>½(VₖPy)'P(VₗPy), with the information of any priors.</summary>
    public double[] AverageInformation { get; }

    /// <summary>Its diagonal, kept above 0.</summary>
    public double[] Curvatures { get; }

    /// <inheritdoc cref="LikelihoodClimber.Climb"/>
    public double Climb(Span<double> point, double tolerance) =>
        _posterior?.Climb(point, tolerance) ?? Climber.Climb(point, tolerance);

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => _bounds.Project(metric, point);

    /// <summary>The score is ½(y'PVₖPy − tr PVₖ), where ML has V⁻¹ for the last P.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        Evaluating?.Invoke();
        if (!Equations.TrySolve(point))
            return double.NaN;
        Equations.Inverse.Compute();

        int size = point.Length;
        for (int k = 0; k < size; k++)
        {
            double trace = Differentiate(k);
            double squares = Kernels.Dot(Equations.Projected.Weighted, WorkingVariates[k]);
            gradient[k] = (squares - trace) / 2;

            Equations.Regression.Fit(WorkingVariates[k], _residual, _solution);
            for (int l = 0; l <= k; l++)
            {
                AverageInformation[k * size + l] = Kernels.Dot(_solution.Weighted, WorkingVariates[l]) / 2;
                AverageInformation[l * size + k] = AverageInformation[k * size + l];
            }
            AverageInformation[k * size + k] += _posterior?.PriorInformation(k, point[k]) ?? 0;
            Curvatures[k] = (1 + Ridge) * Math.Max(AverageInformation[k * size + k], LeastCurvature(k, trace));
        }

        AverageInformation.CopyTo(information);
        for (int k = 0; k < size; k++)
            information[k * size + k] = Curvatures[k];
        return Equations.Height(_isRestricted);
    }

    /// <summary>tr V⁻¹Vₖ − tr PVₖ.</summary>
    public double RegressionTrace(int parameter)
    {
        double trace = 0;
        foreach (Solution column in Equations.Regression.Solutions)
            trace += Equations.Covariance.SlopeForm(parameter, column);
        return trace;
    }

    /// <summary>Sets a parameter's working variate.</summary>
    /// <returns>The trace in its score.</returns>
    private double Differentiate(int k)
    {
        if (_parameters[k].IsRidge)
        {
            RidgeRegression ridges = Equations.Regression.Ridges!;
            ridges.MultiplyBySlope(_parameters[k].Ridge, Equations.Projected, WorkingVariates[k]);
            return ridges.Trace(_parameters[k].Ridge);
        }
        Equations.Covariance.MultiplyBySlope(k, Equations.Projected, WorkingVariates[k]);
        return Equations.Inverse.Trace(k) - (_isRestricted ? RegressionTrace(k) : 0);
    }

    /// <summary>
    /// The average information vanishes with the residuals, but Fisher's ½tr(PVₖ)² is at least tr²/2n.
    /// </summary>
    private double LeastCurvature(int parameter, double trace) =>
        _parameters[parameter].IsCorrelation
            ? LeastCorrelationCurvature
            : trace * trace / (2 * Equations.Structure.Observations.Count);
}
