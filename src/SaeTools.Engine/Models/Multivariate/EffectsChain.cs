using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// Walks over the posterior of Vu by Hamiltonian Monte Carlo, in log s and atanh ρ. With 6 to 36 parameters a few
/// points of an importance sample would take all its weight. The stream is fixed, so an interval does not depend on a
/// seed.
/// </summary>
internal sealed class EffectsChain
{
    private const int WarmUpRounds = 3;
    private const int MovesPerRound = 15;

    /// <summary>
    /// A move's length in standard deviations. A quarter turn, π/2, would make normal draws independent.
    /// </summary>
    private const double PathLength = 1.5;
    private const int MostLeaps = 12;
    private const double FirstStep = 0.4;

    /// <summary>Warming up tunes the step towards this share of accepted moves.</summary>
    private const double WantedAcceptance = 0.8;
    private const double TuningRate = 0.4;

    /// <summary>
    /// Added to the information, for the prior's own curvature and so that no direction is without any.
    /// </summary>
    private const double PriorCurvature = 1;

    /// <summary>The step of the differences that give the prior's slope.</summary>
    private const double Difference = 1e-4;

    private readonly EffectsProfile _profile;
    private readonly FreeParameter[] _parameters;
    private readonly int _size;

    /// <summary>A⁻¹, where AA' is the information. In steps of A⁻¹' the posterior is roughly round.</summary>
    private readonly SquareMatrix _axes;
    private NormalStream _stream = new(seed: 0, replicate: 0);
    private State _current;
    private double _step = FirstStep;

    public EffectsChain(EffectsProfile profile, FreeParameter[] parameters)
    {
        _profile = profile;
        _parameters = parameters;
        _size = parameters.Length;
        _axes = new SquareMatrix(_size);
        _current = At([.. parameters.Select(parameter => parameter.Start)]);
    }

    public double[] ExpectedSquaredError(double[] published, int moves, RunContext context)
    {
        for (int round = 0; round < WarmUpRounds; round++)
        {
            FindAxes();
            for (int move = 0; move < MovesPerRound; move++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                _step *= Math.Exp(TuningRate * (Move() - WantedAcceptance));
            }
        }

        var average = new ErrorAverage(_profile, published);
        for (int move = 0; move < moves; move++)
        {
            context.Report("Allowing for the variances' uncertainty", (double)move / moves);
            Move();
            average.Add(1);
        }
        return average.Mean();
    }

    private void FindAxes()
    {
        SquareMatrix information = _profile.Information();
        for (int l = 0; l < _size; l++)
            information[l, l] += PriorCurvature;
        var root = new SquareMatrix(_size);
        root.SetRoot(information);
        _axes.SetInverseOfLower(root);
    }

    /// <summary>
    /// Leapfrog steps from a fresh momentum, then Metropolis' test. The profile is left at the current state.
    /// </summary>
    /// <returns>The probability with which the move was accepted.</returns>
    private double Move()
    {
        double[] momentum = new double[_size];
        _stream.Fill(momentum);
        double before = _current.Height - Kernels.Dot(momentum, momentum) / 2;
        // Steps of varied length cannot fall into a cycle, and the short ones get out of narrow places.
        double step = Math.Min(PathLength, _step) * (0.5 + _stream.NextUniform());
        int leaps = Math.Min(MostLeaps, (int)Math.Ceiling(PathLength / _step));
        State state = _current;
        for (int leap = 0; leap < leaps && double.IsFinite(state.Height); leap++)
        {
            Push(momentum, step / 2, state);
            double[] velocity = new double[_size];
            _axes.ApplyTransposed(momentum, velocity);
            double[] next = new double[_size];
            Kernels.AddScaled(state.Position, step, velocity, next);
            state = At(next);
            Push(momentum, step / 2, state);
        }

        double after = state.Height - Kernels.Dot(momentum, momentum) / 2;
        double acceptance = double.IsFinite(after) ? Math.Min(1, Math.Exp(after - before)) : 0;
        _current = _stream.NextUniform() <= acceptance ? state : At(_current.Position);
        return acceptance;
    }

    private void Push(double[] momentum, double time, State state)
    {
        Span<double> force = stackalloc double[_size];
        _axes.Apply(state.Gradient, force);
        Kernels.AddScaled(momentum, time, force, momentum);
    }

    private State At(double[] position)
    {
        Span<double> values = stackalloc double[_size];
        for (int l = 0; l < _size; l++)
            values[l] = _parameters[l].Value(position[l]);
        double height = _profile.LogLikelihood(values);
        double[] gradient = new double[_size];
        if (!double.IsFinite(height))
            return new State(position, double.NaN, gradient);

        _profile.Gradient(gradient);
        for (int l = 0; l < _size; l++)
        {
            double prior = _parameters[l].LogPrior(position[l]);
            height += prior;
            // Metropolis' test makes up for a rough slope.
            gradient[l] += (_parameters[l].LogPrior(position[l] + Difference) - prior) / Difference;
        }
        return new State(position, height, gradient);
    }

    /// <param name="Height">The log posterior density.</param>
    private sealed record State(double[] Position, double Height, double[] Gradient);
}
