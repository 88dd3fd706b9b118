using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>The score of the area variance s with β at its best for that s, and its workspace.</summary>
/// <param name="sizes">Each area's n; 0 where it has no sample.</param>
/// <param name="tolerance">β has settled when Newton's step is shorter than this, in standard errors.</param>
internal sealed class BinomialEquation(Basis basis, double[] sizes, double tolerance) : IVarianceEquation
{
    /// <summary>Effects with a standard deviation of 10 on the logit scale put nearly every share at 0 or 1.</summary>
    public const double LargestVariance = 100;

    /// <summary>A longer step in any area's logit leaves the range in which Newton's quadratic holds.</summary>
    private const double LongestStep = 2;

    /// <summary>
    /// A step that moves a logit further than this has not settled, however short in standard errors.
    /// </summary>
    private const double SettledStep = 0.1;

    /// <summary>An area that expects so few cases, or so few without, is at 0 or 1 for every purpose.</summary>
    private const double NegligibleWeight = 1e-6;

    private const int MostSteps = 100;

    private readonly LogitPosterior _posterior = new();
    private readonly double[] _cases = new double[sizes.Length];
    private readonly double[] _scores = new double[sizes.Length];
    private readonly double[] _weights = new double[sizes.Length];
    private readonly double[] _mixed = new double[sizes.Length];
    private readonly double[] _logitStep = new double[sizes.Length];
    private readonly double[] _information = new double[basis.Count * basis.Count];
    private readonly double[] _gradient = new double[basis.Count];
    private readonly double[] _step = new double[basis.Count];
    private readonly double[] _mixedSums = new double[basis.Count];
    private double _varianceScore;
    private double _varianceCurvature;

    /// <summary>Of the basis.</summary>
    public double[] Coefficients { get; } = new double[basis.Count];

    /// <summary>η = x'β in every area.</summary>
    public double[] Logits { get; } = new double[sizes.Length];

    /// <summary>The factor of −∂²ℓ/∂β², whose inverse is Q.</summary>
    public Cholesky Factor { get; } = new(basis.Count);

    /// <summary>dβ/ds along the best β.</summary>
    public double[] Drift { get; } = new double[basis.Count];

    /// <summary>The s last evaluated.</summary>
    public double Variance { get; private set; }

    /// <summary>Takes other shares, and the β to begin from.</summary>
    public void Load(ReadOnlySpan<double> shares, ReadOnlySpan<double> coefficients)
    {
        Kernels.Multiply(sizes, shares, _cases);
        coefficients.CopyTo(Coefficients);
        Array.Clear(Drift);
    }

    public (double Value, double Slope) Evaluate(double variance)
    {
        if (variance > LargestVariance)
            return (double.NaN, double.NaN);
        FollowDrift(variance);
        if (!TrySettle())
            return (double.NaN, double.NaN);

        for (int j = 0; j < basis.Count; j++)
            _mixedSums[j] = Kernels.Dot(basis.Columns[j], _mixed);
        _mixedSums.CopyTo(Drift, 0);
        Factor.Solve(Drift);
        // The sums were taken before β's last step, so the score is carried over it.
        double score = _varianceScore + Kernels.Dot(_mixedSums, _step);
        double observed = _varianceCurvature + Kernels.Dot(_mixedSums, Drift);
        double expected = -Kernels.Dot(_weights, _weights) / 2;
        // On the boundary the likelihood has no peak whose curvature could be observed.
        return (score, observed < 0 && variance > 0 ? observed : expected);
    }

    /// <summary>Begins near the best β of the next s, unless that is too far for a straight line.</summary>
    public void FollowDrift(double variance)
    {
        double change = variance - Variance;
        if (Math.Abs(change) * LargestLogitChange(Drift) < LongestStep)
            Kernels.AddScaled(Coefficients, change, Drift, Coefficients);
        ColumnKernels.Combine(basis.Columns, Coefficients, Logits);
        Variance = variance;
    }

    /// <summary>An area's posterior at the parameters last evaluated. It holds until the next call.</summary>
    public LogitPosterior Posterior(int area)
    {
        _posterior.Condition(_cases[area], sizes[area], Logits[area], Variance);
        return _posterior;
    }

    /// <summary>At the parameters last evaluated, without the binomial coefficients.</summary>
    public double LogLikelihood()
    {
        double sum = 0;
        for (int d = 0; d < sizes.Length; d++)
            sum += sizes[d] > 0 ? Posterior(d).LogLikelihood() : 0;
        return sum;
    }

    /// <summary>Writes x'Qx, the variance of each area's η if s is known.</summary>
    public void Leverage(Span<double> leverage) =>
        ColumnKernels.Forms(basis.Columns, Factor.Inverse(), basis.Count, basis.Columns, leverage);

    /// <summary>
    /// Whether β's last step still carried the area toward 0 or 1, as it does if the maximum is at infinity.
    /// </summary>
    public bool IsEscaping(int area) => sizes[area] > 0 && Math.Abs(_logitStep[area]) > SettledStep;

    /// <summary>Newton's method. The likelihood is concave in β, so short steps reach its one maximum.</summary>
    private bool TrySettle()
    {
        double longest = LongestStep;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            SumAreas();
            for (int j = 0; j < basis.Count; j++)
                _gradient[j] = Kernels.Dot(basis.Columns[j], _scores);
            // A gradient that points back along the last step says that it overshot.
            if (steps > 0 && Kernels.Dot(_gradient, _step) < 0)
                longest = Math.Max(longest / 2, SettledStep);
            ColumnKernels.Cross(basis.Columns, _weights, basis.Columns, _information, basis.Count);
            if (!Factor.TryFactor(_information, basis.Count))
                return false;
            _gradient.CopyTo(_step, 0);
            Factor.Solve(_step);

            double change = LargestLogitChange(_step);
            double fraction = Math.Min(1, longest / change);
            Kernels.AddScaled(Coefficients, fraction, _step, Coefficients);
            ColumnKernels.Combine(basis.Columns, Coefficients, Logits);
            if (change < SettledStep && Kernels.Dot(_gradient, _step) < tolerance * tolerance)
                return true;
        }
        return false;
    }

    private void SumAreas()
    {
        _varianceScore = 0;
        _varianceCurvature = 0;
        for (int d = 0; d < sizes.Length; d++)
        {
            if (sizes[d] == 0)
                continue;
            Slopes slopes = Posterior(d).Slopes;
            _scores[d] = slopes.First;
            _weights[d] = -slopes.Second;
            _mixed[d] = slopes.Mixed;
            _varianceScore += slopes.InVariance;
            _varianceCurvature += slopes.TwiceInVariance;
        }
    }

    private double LargestLogitChange(double[] direction)
    {
        ColumnKernels.Combine(basis.Columns, direction, _logitStep);
        double largest = 0;
        for (int d = 0; d < sizes.Length; d++)
        {
            bool isLeaving = _weights[d] < NegligibleWeight && Logits[d] * _logitStep[d] > 0;
            if (sizes[d] > 0 && !isLeaving)
                largest = Math.Max(largest, Math.Abs(_logitStep[d]));
        }
        return largest;
    }
}
