using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// Finds the mode of the variances' posterior. It climbs in their logarithms, where the posterior is nearly quadratic.
/// </summary>
internal sealed class PosteriorClimber : IConeLikelihood
{
    /// <summary>In log τ. A quadratic model says little of what lies further off.</summary>
    private const double LongestStep = 2;

    private readonly IConeLikelihood _likelihood;
    private readonly ParameterLayout _parameters;
    private readonly VariancePrior[] _priors;
    private readonly LikelihoodClimber _climber;
    private readonly BoxProjection _nearby;
    private readonly double[] _least;
    private readonly double[] _most;
    private readonly double[] _coordinates;
    private readonly double[] _point;

    public PosteriorClimber(IConeLikelihood likelihood, ParameterLayout parameters, Regularisation model)
    {
        _likelihood = likelihood;
        _parameters = parameters;
        _priors = [.. parameters.All.Select(k => model.PriorOf(parameters[k].Term))];
        _least = [.. parameters.All.Select(k => parameters[k].Least)];
        _most = [.. parameters.All.Select(k => parameters[k].Most)];
        _nearby = new BoxProjection(_least, _most);
        _coordinates = new double[parameters.Count];
        _point = new double[parameters.Count];
        _climber = new LikelihoodClimber(this, parameters.Count);
    }

    /// <inheritdoc cref="LikelihoodClimber.Climb"/>
    public double Climb(Span<double> point, double tolerance)
    {
        for (int k = 0; k < point.Length; k++)
            _coordinates[k] = _parameters[k].IsCorrelation ? point[k] : Math.Log(point[k]);
        double height = _climber.Climb(_coordinates, tolerance);
        _point.CopyTo(point);
        return height;
    }

    /// <summary>What a parameter's prior adds to its information, on its own scale.</summary>
    public double PriorInformation(int k, double value) =>
        _parameters[k].IsCorrelation
            ? (1 + value * value) / Math.Pow(1 - value * value, 2)
            : _priors[k].Shape / (value * value);

    public void Project(ReadOnlySpan<double> metric, Span<double> point) => _nearby.Project(metric, point);

    /// <remarks>The likelihood's information already holds the <see cref="PriorInformation"/>.</remarks>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> information)
    {
        int size = point.Length;
        for (int k = 0; k < size; k++)
            _point[k] = _parameters[k].IsCorrelation ? point[k] : Math.Exp(point[k]);
        double height = _likelihood.Evaluate(_point, gradient, information);
        for (int k = 0; k < size; k++)
        {
            double value = _point[k];
            if (_parameters[k].IsCorrelation)
            {
                // The prior ½ log(1 − ρ²) keeps a correlation off its limits.
                height += Math.Log(1 - value * value) / 2;
                gradient[k] -= value / (1 - value * value);
                continue;
            }

            (double shape, double rate) = _priors[k];
            height += shape * point[k] - rate * value;
            gradient[k] = value * gradient[k] + shape - rate * value;
            for (int l = 0; l < size; l++)
            {
                information[k * size + l] *= value;
                information[l * size + k] *= value;
            }
            _least[k] = point[k] - LongestStep;
            _most[k] = point[k] + LongestStep;
        }
        return height;
    }
}
