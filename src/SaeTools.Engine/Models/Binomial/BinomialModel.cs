using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>Each area's share y and sample size n; both are 0 where it has no sample.</summary>
/// <param name="IsExact">Where the share is known without error.</param>
internal sealed record ShareData(double[] Shares, double[] Sizes, bool[] IsExact)
{
    /// <summary>What a fit gives for a share of 1: 100 for percentages.</summary>
    public double Whole { get; init; } = 1;

    public int Areas => Sizes.Length;

    public IEnumerable<int> Rows => Enumerable.Range(0, Areas).Where(d => Sizes[d] > 0);

    /// <summary>The areas with both cases and others. Only they speak against a huge area variance.</summary>
    public int Mixed => Rows.Count(d => Shares[d] is > 0 and < 1);

    /// <summary>An area's npq, with half a case of each kind added so that it is never 0.</summary>
    public double Information(int d)
    {
        double share = (Sizes[d] * Shares[d] + 0.5) / (Sizes[d] + 1);
        return Sizes[d] * share * (1 - share);
    }
}

/// <summary>
/// n·y is binomial(n, p), with logit p = x'β + u and u ~ N(0, s). It is fitted by maximum likelihood.
/// </summary>
internal static class BinomialModel
{
    /// <summary>
    /// In standard errors. The step that is this short is still taken, which leaves about its square.
    /// </summary>
    public const double FitTolerance = 1e-5;

    /// <inheritdoc cref="FitTolerance"/>
    public const double RefitTolerance = 0.03;

    /// <summary>Effects with a standard deviation of 2 on the logit scale outweigh any area's sampling error.</summary>
    private const double EndOfScan = 4;

    /// <summary>Newton's steps at least square a finite maximum's distance, so this many leave none.</summary>
    private const int SettlingRounds = 4;

    /// <summary>
    /// The areas that the covariates alone can take to 0 or 1. If there are any, β has no finite estimate.
    /// </summary>
    public static int[] Separated(Basis basis, ShareData data)
    {
        BinomialEquation equation = Begin(basis, data, RefitTolerance);
        for (int round = 0; round < SettlingRounds; round++)
            equation.Evaluate(0);
        return [.. data.Rows.Where(d => equation.IsEscaping(d) && data.Shares[d] is 0 or 1)];
    }

    public static BinomialFit Fit(Basis basis, ShareData data, RunContext context, Optimum? known = null)
    {
        Optimum optimum = known ?? Search(basis, data, context);
        double variance = optimum.Point[0];
        var equation = new BinomialEquation(basis, data.Sizes, FitTolerance);
        equation.Load(data.Shares, optimum.Point.AsSpan(1));
        double curvature = double.IsNaN(variance) ? double.NaN : equation.Evaluate(variance).Slope;
        if (double.IsNaN(curvature))
        {
            throw new SaeException(
                ErrorId.NotConverged,
                "The binomial model did not converge, as when nearly every share is 0 or 1. "
                    + "Check that -SampleSize counts the sample and not the population, or use fewer terms."
            );
        }
        return new BinomialFit(basis, data, equation, -1 / curvature, optimum);
    }

    /// <returns>s, and then the β from which the last Newton steps begin.</returns>
    private static Optimum Search(Basis basis, ShareData data, RunContext context)
    {
        BinomialEquation equation = Begin(basis, data, FitTolerance);
        double first = Math.Min(1, 1 / data.Rows.Max(data.Information)) / 8;
        (double variance, int steps) = VarianceScan.Highest(
            equation,
            equation.LogLikelihood,
            first,
            EndOfScan,
            context
        );
        equation.FollowDrift(variance);
        return new Optimum([variance, .. equation.Coefficients], steps);
    }

    /// <summary>Starts from the regression of the empirical logits.</summary>
    private static BinomialEquation Begin(Basis basis, ShareData data, double tolerance)
    {
        double[] logits = new double[data.Areas];
        foreach (int d in data.Rows)
        {
            double cases = data.Sizes[d] * data.Shares[d];
            logits[d] = Math.Log((cases + 0.5) / (data.Sizes[d] - cases + 0.5));
        }
        var equation = new BinomialEquation(basis, data.Sizes, tolerance);
        equation.Load(data.Shares, [.. basis.Columns.Select(column => Kernels.Dot(column, logits))]);
        return equation;
    }
}
