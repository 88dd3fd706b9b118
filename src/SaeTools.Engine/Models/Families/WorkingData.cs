using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// For each row a normal direct estimate z of η, with a variance ψ, that stands in for the row's likelihood. By
/// expectation propagation (Minka, 2001), it is the one that gives η the same mean and variance as the likelihood does,
/// when either is multiplied by what all other rows say of η.
/// </summary>
internal sealed class WorkingData
{
    /// <summary>In typical variances. A bound that is sure to hold has no weight, yet ψ must stay finite.</summary>
    private const double MostVariance = 1e7;

    private readonly RowLikelihood _likelihood;
    private readonly PosteriorGrid _grid;
    private readonly int[] _rows;

    /// <summary>Of each row's η in the last update, in standard deviations.</summary>
    private readonly double[] _shifts;
    private readonly double _typicalVariance;
    private readonly double _leastPrecision;
    private readonly double _mostPrecision = double.PositiveInfinity;

    /// <summary>Starts as if the other rows said no more than the family's overall distribution.</summary>
    public WorkingData(RowLikelihood likelihood)
    {
        _likelihood = likelihood;
        _grid = new PosteriorGrid(likelihood, PosteriorGrid.SpacingForMoments);
        _rows = [.. Enumerable.Range(0, likelihood.Data.Rows).Where(likelihood.Data.HasData)];
        _shifts = new double[likelihood.Data.Rows];
        Response = new double[likelihood.Data.Rows];
        Variance = new double[likelihood.Data.Rows];

        (double mean, double variance) = likelihood.Overall;
        OverallVariance = variance;
        _leastPrecision = 1 / (MostVariance * variance);
        foreach (int row in _rows)
            (Response[row], Variance[row]) = Match(row, mean, variance, mean);

        _typicalVariance = Math.Min(variance, _rows.Select(row => Variance[row]).Median());
        _leastPrecision = 1 / (MostVariance * _typicalVariance);
        _mostPrecision = 1 / (MixedStructure.LeastVarianceShare * _typicalVariance);
        foreach (int row in _rows)
            Variance[row] = Math.Max(Variance[row], 1 / _mostPrecision);
    }

    /// <summary>z; 0 in a row without data.</summary>
    public double[] Response { get; }

    /// <summary>ψ; 0 in a row without data.</summary>
    public double[] Variance { get; }

    /// <summary>Whether the last update, on the whole, went back on the one before it.</summary>
    public bool HasTurnedBack { get; private set; }

    /// <summary>A rough variance of η over all rows.</summary>
    public double OverallVariance { get; }

    /// <summary>A copy, as the normal model takes it.</summary>
    public Observations ToObservations()
    {
        double[] direct = [.. Response.Select((z, row) => _likelihood.Data.HasData(row) ? z : double.NaN)];
        return new Observations(direct, Variance, _typicalVariance);
    }

    /// <summary>What a saved fit keeps: the model's parameters, then every row's z, then every row's ψ.</summary>
    public static Optimum Pack(Optimum parameters, Observations working) =>
        parameters with
        {
            Point = [.. parameters.Point, .. working.Direct, .. working.SamplingVariance],
        };

    /// <summary>Takes the working data out of what <see cref="Pack"/> gave, and returns the rest.</summary>
    /// <returns>Null, with nothing taken, if that is not of this model.</returns>
    public Optimum? Unpack(Optimum? packed, int parameters)
    {
        int rows = Response.Length;
        if (packed?.Point is not { } values || values.Length != parameters + 2 * rows || !values.All(double.IsFinite))
            return null;
        values.AsSpan(parameters, rows).CopyTo(Response);
        values.AsSpan(parameters + rows).CopyTo(Variance);
        return packed with { Point = values[..parameters] };
    }

    /// <summary>Matches every row to what the others now say of it.</summary>
    /// <param name="share">How much of the way each row goes, from 0 to 1.</param>
    /// <returns>
    /// The largest change that going all the way makes to a row's η: to its mean in standard deviations, or to its
    /// standard deviation as a share. NaN if a row has no match.
    /// </returns>
    [MethodImpl(Kernels.Hot)]
    public double Update(LeftOutPredictions others, double share)
    {
        double largest = 0;
        double agreement = 0;
        foreach (int row in _rows)
        {
            (double mean, double variance) = Combine(others, row, Response[row], Variance[row]);
            (double z, double psi) = Match(row, others.Mean[row], others.Variance[row], mean);
            (double newMean, double newVariance) = Combine(others, row, z, psi);
            double shift = (newMean - mean) / Math.Sqrt(variance);
            double stretch = Math.Abs(Math.Sqrt(newVariance / variance) - 1);
            largest = Math.Max(largest, Math.Max(Math.Abs(shift), stretch));
            agreement += shift * _shifts[row];
            _shifts[row] = shift;

            double oldWeight = (1 - share) / Variance[row];
            double newWeight = share / psi;
            Variance[row] = 1 / (oldWeight + newWeight);
            Response[row] = (oldWeight * Response[row] + newWeight * z) * Variance[row];
        }
        HasTurnedBack = agreement < 0;
        return largest;
    }

    /// <summary>The distribution of η from the other rows and a normal direct estimate.</summary>
    private static (double Mean, double Variance) Combine(LeftOutPredictions others, int row, double z, double psi)
    {
        double shrinkage = others.Variance[row] / (others.Variance[row] + psi);
        return (others.Mean[row] + shrinkage * (z - others.Mean[row]), shrinkage * psi);
    }

    /// <summary>
    /// With m, v from the other rows and M, V from the likelihood too: 1/ψ = 1/V − 1/v, and z = M + ψ(M − m)/v. That z
    /// gives the right mean even where ψ is held within its limits.
    /// </summary>
    private (double Response, double Variance) Match(int row, double othersMean, double othersVariance, double guess)
    {
        _grid.Lay(row, othersMean, othersVariance, guess);
        (double mean, double variance) = _grid.Moments();
        double psi = 1 / Math.Clamp(1 / variance - 1 / othersVariance, _leastPrecision, _mostPrecision);
        double score = (mean - othersMean) / othersVariance;
        return (mean + psi * score, psi);
    }
}
