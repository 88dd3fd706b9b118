using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

internal enum VarianceRule
{
    RestrictedLikelihood,
    Likelihood,

    /// <summary>Of the log standard deviations, with half-normal priors. No variance is then 0.</summary>
    PosteriorMode,
}

/// <summary>Finds the variances of a linear multilevel model, as ratios to σ², with β and σ² at their best.</summary>
internal sealed class MultilevelSearch(MultilevelEquations equations, VarianceRule rule)
{
    /// <summary>Stands in for 0, whose prior precision would be infinite.</summary>
    public const double LeastRatio = 1e-9;

    /// <summary>Beyond this ratio the records have no variance of their own.</summary>
    private const double LargestRatio = 1e9;

    private const double FirstRatio = 0.1;

    /// <summary>A standard deviation is this times sinh(x): linear in x about 0, and exponential far from it.</summary>
    private const double SmallDeviation = 0.05;

    /// <summary>On the logit scale, the prior's typical variance of an effect.</summary>
    private const double LogitVariance = 4;

    /// <summary>The posterior's width on each side is read off so many standard deviations from its mode.</summary>
    private const double Probe = 2;

    /// <summary>That width is at most this many times more or less than the curvature says.</summary>
    private const double MostSkew = 3;

    /// <summary>The variance of the response; NaN for a 0/1 response, whose working model has σ² = 1.</summary>
    private double _total = double.NaN;

    public MultilevelEquations Equations => equations;

    /// <summary>The equations are left solved at these.</summary>
    public double[] Ratios { get; private set; } = [];

    public int Steps { get; private set; }

    /// <summary>The sum of the scaled weights.</summary>
    public double EffectiveSize { get; } = equations.Weights.Combined.Sum();

    public bool IsNormal => !double.IsNaN(_total);

    /// <summary>σ² at the ratios last solved.</summary>
    public double UnitVariance => UnitVarianceBy(rule);

    /// <param name="hasIntercept">Whether the first column is 1.</param>
    public void Load(double[] response, bool hasIntercept)
    {
        double[] weights = equations.Weights.Combined;
        double mean = Kernels.Dot(weights, response) / EffectiveSize;
        double[] squares = Array.ConvertAll(response, value => (value - mean) * (value - mean));
        _total = Kernels.Dot(weights, squares) / EffectiveSize;
        equations.Load(equations.Weights.OfRecords, response, hasIntercept ? mean : 0, needsSquares: true);
    }

    /// <summary>Starts from the last ratios, if there are as many as before.</summary>
    public void Run()
    {
        if (Ratios.Length != equations.RatioCount)
            Ratios = ModeFrom([.. Enumerable.Repeat(FirstRatio, equations.RatioCount)]);
        else if (rule == VarianceRule.PosteriorMode)
            Ratios = ModeFrom(Ratios);
        if (rule != VarianceRule.PosteriorMode)
            Ratios = MaximumFrom(Ratios);
        SolveAt(Ratios);
    }

    public void SolveAt(double[] ratios)
    {
        if (!equations.TrySolve(ratios))
            throw NoMaximum();
    }

    /// <summary>
    /// Whether estimates average over the coefficients. A rare outcome needs that, where the normal model's best
    /// predictor and any fit by ML take them as known.
    /// </summary>
    public bool AveragesCoefficients => !IsNormal && rule != VarianceRule.Likelihood;

    /// <summary>Each record's, at the ratios last solved, with variances in units of σ².</summary>
    public (double[] Mean, double[] Variance) Predictors(bool withClusters)
    {
        (double[] mean, double[] variance) = equations.Predictors(withClusters);
        if (AveragesCoefficients)
            equations.AddCoefficientErrors(variance, withClusters);
        return (mean, variance);
    }

    /// <summary>What the rule maximises, up to a constant; NaN where there is none.</summary>
    public double Objective(double[] ratios) =>
        rule == VarianceRule.PosteriorMode ? LogPosterior(ratios) : Profile(ratios, rule);

    /// <summary>The ordinary one of a normal response, at the ratios last solved.</summary>
    public double LogLikelihood()
    {
        double normalising = EffectiveSize * Math.Log(2 * Math.PI * UnitVariance) + equations.Determinant();
        return -(normalising + equations.ResidualSquares / UnitVariance) / 2;
    }

    /// <summary>
    /// Weighted points that stand for the ratios' posterior: two on each of its k principal axes, √k standard
    /// deviations from the mode. Each side has its own deviation, and a weight in proportion, as in a split normal.
    /// </summary>
    public (double Weight, double[] Ratios)[] PosteriorPoints()
    {
        Summit mode = Mode(Array.ConvertAll(Ratios, ratio => Math.Max(ratio, SmallDeviation * SmallDeviation)));
        double[] Along(double[] axis, double distance) =>
            FromLogs([.. mode.Point.Zip(axis, (centre, direction) => centre + distance * direction)]);
        double Width(double[] axis, int side)
        {
            double fall = mode.Height - LogPosterior(Along(axis, side * Probe));
            return double.IsNaN(fall)
                ? 1 / MostSkew
                : Math.Clamp(Probe / Math.Sqrt(2 * Math.Max(0, fall)), 1 / MostSkew, MostSkew);
        }

        int count = mode.Axes.Length;
        List<(double, double[])> points = [];
        foreach (double[] axis in mode.Axes)
        {
            double below = Width(axis, -1);
            double above = Width(axis, 1);
            points.Add((below / (below + above) / count, Along(axis, -below * Math.Sqrt(count))));
            points.Add((above / (below + above) / count, Along(axis, above * Math.Sqrt(count))));
        }
        return [.. points];
    }

    private static double[] FromLogs(double[] logDeviations) =>
        Array.ConvertAll(logDeviations, x => Math.Exp(2 * x) + LeastRatio);

    private double[] ModeFrom(double[] ratios) => FromLogs(Mode(ratios).Point);

    private Summit Mode(double[] ratios) =>
        Climb(point => LogPosterior(FromLogs(point)), Array.ConvertAll(ratios, ratio => Math.Log(ratio) / 2));

    /// <summary>The likelihood is even in a standard deviation, so a variance of 0 is a maximum like any.</summary>
    private double[] MaximumFrom(double[] ratios)
    {
        static double[] RatiosAt(double[] point) =>
            Array.ConvertAll(point, x => Math.Pow(SmallDeviation * Math.Sinh(x), 2) + LeastRatio);

        // The slope at 0 is 0 even where that is a minimum, so no search starts there.
        double[] start = Array.ConvertAll(ratios, ratio => Math.Asinh(Math.Max(1, Math.Sqrt(ratio) / SmallDeviation)));
        return RatiosAt(Climb(point => Profile(RatiosAt(point), rule), start).Point);
    }

    private Summit Climb(Func<double[], double> heightAt, double[] start)
    {
        Summit summit = NewtonAscent.Climb(heightAt, start) ?? throw NoMaximum();
        Steps += summit.Steps;
        return summit;
    }

    private double LogPosterior(double[] ratios)
    {
        double likelihood = Profile(ratios, VarianceRule.RestrictedLikelihood);
        double total = IsNormal ? _total / UnitVarianceBy(VarianceRule.RestrictedLikelihood) : LogitVariance;
        return likelihood + ratios.Sum(ratio => Math.Log(ratio) - ratio / total) / 2;
    }

    private double Profile(double[] ratios, VarianceRule by)
    {
        if (ratios.Max() > LargestRatio || !equations.TrySolve(ratios))
            return double.NaN;
        double determinant = by == VarianceRule.Likelihood ? equations.Determinant() : equations.RestrictedDeterminant;
        double ofResiduals = IsNormal ? Freedom(by) * Math.Log(equations.ResidualSquares) : equations.ResidualSquares;
        return -(ofResiduals + determinant) / 2;
    }

    private double UnitVarianceBy(VarianceRule by) => IsNormal ? equations.ResidualSquares / Freedom(by) : 1;

    private double Freedom(VarianceRule by) =>
        by == VarianceRule.Likelihood ? EffectiveSize : EffectiveSize - equations.Free.Length;

    private static SaeException NoMaximum() =>
        new(
            ErrorId.NotConverged,
            "The variances have no best value. That happens where the response is constant within areas or clusters, "
                + "or follows exactly from the covariates. Check the formula and -Cluster; for areas' estimates, "
                + "use Invoke-FayHerriot."
        );
}
