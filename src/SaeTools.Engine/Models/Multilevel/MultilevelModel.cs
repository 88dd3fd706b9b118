using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>The unknowns' normal posterior at one set of variances.</summary>
/// <param name="Weight">Its part in the variances' own posterior.</param>
/// <param name="Variances">Each component's, and then the clusters'.</param>
/// <param name="Factor">Of the precision matrix, in units of σ².</param>
internal sealed record PosteriorPoint(
    double Weight,
    double[] Variances,
    double UnitVariance,
    double[] Mean,
    double[] Factor
)
{
    /// <summary>Of the ratios last solved.</summary>
    public static PosteriorPoint Of(MultilevelSearch search, double[] ratios, double weight) =>
        new(
            weight,
            Array.ConvertAll(ratios, ratio => ratio * search.UnitVariance),
            search.UnitVariance,
            [.. search.Equations.Mean],
            [.. search.Equations.Factor]
        );

    /// <summary>By slot.</summary>
    public double[] Covariance(EquationLayout layout, CancellationToken cancellation)
    {
        var factor = new SparseFactor(layout.Pattern);
        Factor.CopyTo(factor.Values, 0);
        var inverse = new SelectedInverse(factor);
        inverse.Compute(cancellation);
        return Array.ConvertAll(inverse.Values, value => UnitVariance * value);
    }
}

/// <summary>
/// A finished fit to records: the posterior at the fitted variances, and at others that the data allow. The first
/// component holds the areas' effects.
/// </summary>
internal sealed class MultilevelModel
{
    /// <summary>A ratio within this factor of the least stands for a variance of 0.</summary>
    private const double NearZero = 10;

    /// <summary>Of the intercept's column.</summary>
    private const double RoundOff = 1e-9;

    /// <summary>So many records, evenly spread, measure a shift of the intercept as well as all.</summary>
    private const int RecordsForShift = 20_000;

    private const int ShiftSteps = 4;

    private readonly MultilevelSearch _search;

    public MultilevelModel(MultilevelSearch search, CancellationToken cancellation)
    {
        MultilevelEquations equations = search.Equations;
        _search = search;
        search.SolveAt(search.Ratios);
        Fit = PosteriorPoint.Of(search, search.Ratios, weight: 1);
        Covariance = Fit.Covariance(Layout, cancellation);
        double[] Scaled(double[] values) => Array.ConvertAll(values, value => Fit.UnitVariance * value);
        PredictiveCovariance = search.AveragesCoefficients ? Covariance : Scaled(equations.EffectCovariance());
        LogLikelihood = search.IsNormal ? search.LogLikelihood() : double.NaN;

        int[] areas = Components[0].Unknowns;
        AreaPrecision = Array.ConvertAll(areas, area => equations.DataPrecision(area, search.Ratios[0]));
        (double[] mean, double[] variance) = search.Predictors(withClusters: false);
        Predictors = (mean, Scaled(variance));
        (mean, variance) = search.Predictors(withClusters: true);
        WithClusters = (mean, Scaled(variance));

        PosteriorPoint At((double Weight, double[] Ratios) point)
        {
            search.SolveAt(point.Ratios);
            PosteriorPoint there = PosteriorPoint.Of(search, point.Ratios, point.Weight);
            if (!IsNormal && Array.TrueForAll(Columns[0], value => Math.Abs(value - 1) < RoundOff))
                there.Mean[0] += ShiftToKeepShare(search.Predictors(withClusters: false));
            return there;
        }
        Steps = search.Steps;
        Points = Array.ConvertAll(search.PosteriorPoints(), At);
        ExpectedClusterVariance = Points.Sum(point => point.Weight * ClusterVarianceAt(point));
    }

    public EquationLayout Layout => _search.Equations.Layout;

    public IReadOnlyList<VarianceComponent> Components => _search.Equations.Components;

    /// <summary>X.</summary>
    public double[][] Columns => _search.Equations.Records.Columns;

    public LevelWeights Weights => _search.Equations.Weights;

    public bool IsNormal => _search.IsNormal;

    public int Steps { get; }

    /// <summary>NaN for a 0/1 response.</summary>
    public double LogLikelihood { get; }

    public PosteriorPoint Fit { get; }

    /// <summary>Their weights sum to 1.</summary>
    public PosteriorPoint[] Points { get; }

    /// <summary>Of the unknowns at the fit, by slot.</summary>
    public double[] Covariance { get; }

    /// <summary>The part of that over which estimates average: mostly, as if the coefficients were known.</summary>
    public double[] PredictiveCovariance { get; }

    /// <summary>σ² over the variance with which each area's records measure its effect.</summary>
    public double[] AreaPrecision { get; }

    /// <summary>Each record's x′β + z′v, and its variance by <see cref="PredictiveCovariance"/>.</summary>
    public (double[] Mean, double[] Variance) Predictors { get; }

    /// <summary>The same with its cluster's effect.</summary>
    public (double[] Mean, double[] Variance) WithClusters { get; }

    public double AreaVariance => Fit.Variances[0];

    public double ClusterVariance => ClusterVarianceAt(Fit);

    /// <summary>Its posterior mean, which is above 0 even where the estimate is not.</summary>
    public double ExpectedClusterVariance { get; }

    /// <summary>Of a unit about its predictor, in a cluster that is not known.</summary>
    public double OwnVariance => OwnVarianceAt(Fit);

    /// <summary>
    /// The standard deviation over which a unit's figures change: for a 0/1 response, that of a logit.
    /// </summary>
    public double Resolution => IsNormal ? Math.Sqrt(OwnVariance) : 1;

    private double ClusterVarianceAt(PosteriorPoint point) => Weights.HasClusters ? point.Variances[^1] : 0;

    public double OwnVarianceAt(PosteriorPoint point) => ClusterVarianceAt(point) + (IsNormal ? point.UnitVariance : 0);

    /// <param name="k">Its place among the variances.</param>
    public bool IsZero(int k) => _search.Ratios[k] < NearZero * MultilevelSearch.LeastRatio;

    /// <summary>γ, the weight of the area's own records in its effect.</summary>
    public double Shrinkage(int area) =>
        IsZero(0) ? 0 : AreaPrecision[area] / (AreaPrecision[area] + Fit.UnitVariance / AreaVariance);

    /// <summary>û over its own standard deviation, √(s − Var(u | y)).</summary>
    public double AreaResidual(int area)
    {
        int unknown = Components[0].Unknowns[area];
        double variance = AreaVariance - Covariance[Layout.Pattern.Slot(unknown, unknown)];
        return variance > 0 ? Fit.Mean[unknown] / Math.Sqrt(variance) : 0;
    }

    /// <summary>Each record's residual from <see cref="WithClusters"/>, over its standard deviation.</summary>
    /// <param name="response">On the model's scale.</param>
    public double[] UnitResiduals(double[] response)
    {
        double Normal(int record)
        {
            // A record of scaled weight w is w·v of its own predictor, whose variance is v·σ².
            double v = WithClusters.Variance[record] / Fit.UnitVariance;
            double ownPart = Math.Min(1, Weights.OfRecords[record] * v);
            double variance = Math.Max(1 - 2 * ownPart + v, (1 - ownPart) * (1 - ownPart));
            return (response[record] - WithClusters.Mean[record]) / Math.Sqrt(Fit.UnitVariance * variance);
        }
        double Pearson(int record)
        {
            double probability = LogitNormal.Mean(WithClusters.Mean[record], Math.Sqrt(WithClusters.Variance[record]));
            return (response[record] - probability) / Math.Sqrt(probability * (1 - probability));
        }
        double[] residuals = [.. Enumerable.Range(0, response.Length).Select(i => IsNormal ? Normal(i) : Pearson(i))];
        return Array.ConvertAll(residuals, residual => double.IsFinite(residual) ? residual : 0);
    }

    /// <summary>The variances, with their posterior standard deviations.</summary>
    public IEnumerable<Parameter> Variances()
    {
        Parameter Describe(string term, double estimate, Func<PosteriorPoint, double> at, double ownVariance = 0)
        {
            double mean = Points.Sum(point => point.Weight * at(point));
            double variance = Points.Sum(point => point.Weight * Math.Pow(at(point) - mean, 2));
            return new Parameter(term, estimate, Math.Sqrt(variance + ownVariance), ParameterKind.Variance);
        }
        string[] terms = [.. Components.Select(component => component.Term), "(ClusterVariance)"];
        foreach (int k in Enumerable.Range(0, Fit.Variances.Length))
            yield return Describe(terms[k], IsZero(k) ? 0 : Fit.Variances[k], point => point.Variances[k]);
        if (!IsNormal)
            yield break;
        double givenRatios = 2 * Fit.UnitVariance * Fit.UnitVariance / _search.EffectiveSize;
        yield return Describe("(UnitVariance)", Fit.UnitVariance, point => point.UnitVariance, givenRatios);
    }

    /// <summary>
    /// Larger effects raise the mean of a rare outcome, and the intercept would fall to match. The working model is
    /// linear, and lacks that.
    /// </summary>
    private double ShiftToKeepShare((double[] Mean, double[] Variance) other)
    {
        double LogOdds((double[] Mean, double[] Variance) predictors, double shift)
        {
            double ones = 0;
            double all = 0;
            for (
                int record = 0;
                record < predictors.Mean.Length;
                record += 1 + predictors.Mean.Length / RecordsForShift
            )
            {
                double deviation = Math.Sqrt(predictors.Variance[record] + ClusterVariance);
                ones += Weights.Combined[record] * LogitNormal.Mean(predictors.Mean[record] + shift, deviation);
                all += Weights.Combined[record];
            }
            return Math.Log(ones / (all - ones));
        }
        double target = LogOdds(Predictors, 0);
        double shift = 0;
        for (int step = 0; step < ShiftSteps; step++)
            shift += target - LogOdds(other, shift);
        return shift;
    }
}
