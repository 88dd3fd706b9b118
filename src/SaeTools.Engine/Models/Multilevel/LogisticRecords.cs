using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Fits a 0/1 response by reweighting the linear model. Each record's likelihood is replaced by the normal one with
/// the same slope and curvature on average over the posterior of its logit. The fixed point is the Gaussian
/// variational approximation, which gives posterior means where Laplace's method gives modes.
/// </summary>
internal sealed class LogisticRecords
{
    /// <summary>
    /// The prior standard deviations of the first coefficient, and of those of the other standardised columns. They
    /// matter only where a covariate separates the 0s from the 1s, and would otherwise have no finite coefficient.
    /// </summary>
    private const double InterceptDeviation = 10;
    private const double CoefficientDeviation = 2.5;

    /// <summary>The largest change of a logit in the last round, times its record's distance from it.</summary>
    private const double Tolerance = 1e-4;

    private const int MostRounds = 500;

    /// <summary>In one round, no logit and no standard deviation of one moves farther.</summary>
    private const double LongestMove = 1.5;

    /// <summary>A round that turns back on the last shortens the next, and any other lengthens it again.</summary>
    private const double Damping = 0.6;
    private const double Recovery = 1.4;
    private const double LeastFraction = 0.1;

    /// <summary>Of a central difference on the logit scale, whose relative error is about its square.</summary>
    private const double Difference = 1e-3;

    /// <summary>Keeps a record whose probability rounds to 0 or 1 from a precision of 0.</summary>
    private const double LeastCurvature = 1e-9;

    private readonly MultilevelSearch _search;
    private readonly double[] _outcomes;

    // The normal over which each record's likelihood is averaged, and the last change of its mean.
    private readonly double[] _logits;
    private readonly double[] _deviations;
    private readonly double[] _moves;

    /// <summary>Each record's y − E[p].</summary>
    private readonly double[] _residuals;

    public LogisticRecords(MultilevelSearch search, double[] outcomes)
    {
        _search = search;
        _outcomes = outcomes;
        double share = outcomes.Average();
        _logits = Array.ConvertAll(outcomes, _ => Math.Log(share / (1 - share)));
        _deviations = new double[outcomes.Length];
        _moves = new double[outcomes.Length];
        _residuals = new double[outcomes.Length];
        Array.Fill(search.Equations.FreePrecisions, 1 / (CoefficientDeviation * CoefficientDeviation));
        search.Equations.FreePrecisions[0] = 1 / (InterceptDeviation * InterceptDeviation);
    }

    /// <summary>Goes on from the last working model.</summary>
    public void Run(RunContext context)
    {
        double fraction = 1;
        for (int round = 0; round < MostRounds; round++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Linearise();
            _search.Run();
            (double[] logits, double[] variances) = _search.Predictors(withClusters: true);
            (double change, bool turnsBack) = Compare(logits);
            if (change < Tolerance)
            {
                context.Note($"The logistic model settled in {Wording.Count(round + 1, "round")}.");
                return;
            }
            fraction = Math.Clamp(fraction * (turnsBack ? Damping : Recovery), LeastFraction, 1);
            Move(logits, variances, fraction);
        }
        throw new SaeException(
            ErrorId.NotConverged,
            "The logistic model does not settle. A covariate may separate the 0s from the 1s, or they may hardly "
                + "vary within areas or clusters. Use fewer terms, or -Automatic, which shrinks them."
        );
    }

    /// <summary>
    /// Loads the working response η + (y − E[p])/E[p(1 − p)], with that denominator as its precision.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    private void Linearise()
    {
        double[] precision = [.. _search.Equations.Weights.OfRecords];
        double[] response = new double[precision.Length];
        for (int record = 0; record < response.Length; record++)
        {
            // The rarer outcome's probability, which does not cancel.
            double low = -Math.Abs(_logits[record]);
            double above = LogitNormal.Mean(low + Difference, _deviations[record]);
            double below = LogitNormal.Mean(low - Difference, _deviations[record]);
            double probability = _logits[record] < 0 ? (above + below) / 2 : 1 - (above + below) / 2;
            double curvature = Math.Max(LeastCurvature, (above - below) / (2 * Difference));

            _residuals[record] = _outcomes[record] - probability;
            precision[record] *= curvature;
            response[record] = _logits[record] + _residuals[record] / curvature;
        }
        _search.Equations.Load(precision, response, origin: 0, needsSquares: false);
    }

    /// <summary>A logit that is far out on its record's own side may still drift, and changes nothing.</summary>
    [MethodImpl(Kernels.Hot)]
    private (double Change, bool TurnsBack) Compare(double[] logits)
    {
        double change = 0;
        double agreement = 0;
        for (int record = 0; record < logits.Length; record++)
        {
            double move = (logits[record] - _logits[record]) * Math.Sqrt(Math.Abs(_residuals[record]));
            change = Math.Max(change, Math.Abs(move));
            agreement += move * _moves[record];
            _moves[record] = move;
        }
        return (change, agreement < 0);
    }

    private void Move(double[] logits, double[] variances, double fraction)
    {
        double Towards(double from, double to) => from + fraction * Math.Clamp(to - from, -LongestMove, LongestMove);
        for (int record = 0; record < logits.Length; record++)
        {
            _logits[record] = Towards(_logits[record], logits[record]);
            _deviations[record] = Towards(_deviations[record], Math.Sqrt(variances[record]));
        }
    }
}
