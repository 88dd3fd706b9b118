using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Fits a 0/1 response by reweighting the linear model. Each record's likelihood is replaced by the normal one with
/// the same slope and curvature on average over the posterior of its logit. The fixed point is the Gaussian
/// variational approximation (Ormerod and Wand), which gives posterior means where Laplace's method gives modes.
/// </summary>
internal sealed class LogisticRecords
{
    /// <summary>
    /// A standard deviation of 10 for the coefficient of a standardised column. It matters only where a covariate
    /// separates the 0s from the 1s, and would otherwise have no finite coefficient.
    /// </summary>
    private const double CoefficientPrecision = 0.01;

    /// <summary>The largest change of a record's probability in the last round.</summary>
    private const double Tolerance = 1e-5;

    private const int MostRounds = 500;

    /// <summary>A round that moves farther than the last shortens all later ones by this, down to the least.</summary>
    private const double Damping = 0.7;
    private const double LeastFraction = 0.2;

    /// <summary>Of a central difference on the logit scale, whose relative error is about its square.</summary>
    private const double Difference = 1e-3;

    /// <summary>Keeps a record whose probability rounds to 0 or 1 from a precision of 0.</summary>
    private const double LeastCurvature = 1e-12;

    private readonly MultilevelSearch _search;
    private readonly double[] _outcomes;

    /// <summary>Of each record's normal likelihood: E[p(1 − p)], and that times the working response.</summary>
    private readonly double[] _curvature;
    private readonly double[] _score;

    public LogisticRecords(MultilevelSearch search, double[] outcomes)
    {
        _search = search;
        _outcomes = outcomes;
        _curvature = new double[outcomes.Length];
        _score = new double[outcomes.Length];
        Probabilities = new double[outcomes.Length];
        search.Equations.FreePrecision = CoefficientPrecision;

        double share = outcomes.Average();
        double[] logits = Array.ConvertAll(outcomes, _ => Math.Log(share / (1 - share)));
        Linearise(logits, new double[outcomes.Length], fraction: 1);
    }

    /// <summary>Each record's posterior mean, with its cluster's effect.</summary>
    public double[] Probabilities { get; }

    /// <summary>Goes on from the last working model.</summary>
    public void Run(RunContext context)
    {
        double fraction = 1;
        double lastChange = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Load();
            _search.Run();
            (double[] logits, double[] variances) = _search.Equations.Predictors(withClusters: true);
            double change = Linearise(logits, variances, fraction);
            if (change < Tolerance * fraction)
                return;
            if (change > lastChange)
                fraction = Math.Max(LeastFraction, Damping * fraction);
            lastChange = change;
        }
        throw new SaeException(
            ErrorId.NotConverged,
            "The logistic model does not settle. A covariate may separate the 0s from the 1s, or they may hardly "
                + "vary within areas or clusters. Use fewer terms, or -Automatic, which shrinks them."
        );
    }

    private void Load()
    {
        double[] precision = new double[_outcomes.Length];
        Kernels.Multiply(_search.Equations.Weights.OfRecords, _curvature, precision);
        double[] response = [.. _score.Zip(_curvature, (score, curvature) => score / curvature)];
        _search.Equations.Load(precision, response, origin: 0, needsSquares: false);
    }

    /// <param name="fraction">How far to go from the last working model to the new one.</param>
    /// <returns>The largest change of a probability.</returns>
    [MethodImpl(Kernels.Hot)]
    private double Linearise(double[] logits, double[] variances, double fraction)
    {
        double change = 0;
        for (int record = 0; record < logits.Length; record++)
        {
            // The rarer outcome's probability, which does not cancel.
            double low = -Math.Abs(logits[record]);
            double deviation = Math.Sqrt(variances[record]);
            double above = LogitNormal.Mean(low + Difference, deviation);
            double below = LogitNormal.Mean(low - Difference, deviation);
            double probability = logits[record] < 0 ? (above + below) / 2 : 1 - (above + below) / 2;
            double curvature = Math.Max(LeastCurvature, (above - below) / (2 * Difference));
            double score = curvature * logits[record] + _outcomes[record] - probability;

            change = Math.Max(change, Math.Abs(probability - Probabilities[record]));
            Probabilities[record] = probability;
            _curvature[record] += fraction * (curvature - _curvature[record]);
            _score[record] += fraction * (score - _score[record]);
        }
        return change;
    }
}
