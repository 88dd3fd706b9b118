using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multivariate;
using SaeTools.Engine.Numerics;

namespace SaeTools.Studies;

/// <summary>
/// Indicators y0, y1 and so on, each on a covariate x0, x1 … of its own. Arrays are by indicator, then area.
/// </summary>
/// <param name="Correlation">Of each area's sampling errors, the same for every pair.</param>
internal sealed record JointProblem(double[][] Y, double[][] V, double[][] X, double[] Correlation, double[][] Truth)
{
    public int Indicators => Y.Length;

    public int Areas => Correlation.Length;

    public Table Table => Simulation.TableOf([.. Columns]);

    public IEnumerable<(string Name, double[] Values)> Columns =>
        Enumerable
            .Range(0, Indicators)
            .SelectMany(i => new[] { ($"y{i}", Y[i]), ($"y{i}_var", V[i]), ($"x{i}", X[i]) })
            .Concat(SymmetricPacking.PairsOf(Indicators).Select(CovarianceColumn));

    /// <summary>A matrix with one variance and one correlation.</summary>
    public static Matrix<double> Exchangeable(int order, double variance, double correlation) =>
        CreateMatrix.Dense<double>(order, order, (i, j) => i == j ? variance : variance * correlation);

    /// <param name="isObserved">By indicator and area.</param>
    public static JointProblem Draw(Draws draws, int areas, Matrix<double> effects, Func<int, int, bool> isObserved)
    {
        int order = effects.RowCount;
        double[][] Each(double low, double high) =>
            [.. Enumerable.Range(0, order).Select(_ => draws.Uniforms(areas, low, high))];
        var problem = new JointProblem(Each(0, 0), Each(0.5, 2), Each(0, 1), draws.Uniforms(areas, 0, 0.4), Each(0, 0));
        var covariance = new SquareMatrix(order);
        effects.ToRowMajorArray().CopyTo(covariance.Values, 0);
        var root = new SquareMatrix(order);
        root.SetRoot(covariance);
        double[] effect = new double[order];
        for (int d = 0; d < areas; d++)
        {
            root.Apply([.. effect.Select(_ => draws.Normal())], effect);
            double sharedError = draws.Normal(problem.Correlation[d]);
            for (int i = 0; i < order; i++)
            {
                double error = Math.Sqrt(problem.V[i][d]) * (sharedError + draws.Normal(1 - problem.Correlation[d]));
                problem.Truth[i][d] = 20 + 2 * problem.X[i][d] + effect[i];
                problem.Y[i][d] = isObserved(i, d) ? problem.Truth[i][d] + error : double.NaN;
            }
        }
        return problem;
    }

    /// <summary>Always the same problem, with a quarter of its values missing.</summary>
    public static JointProblem WithGaps(int indicators, int areas, double variance)
    {
        var draws = new Draws(indicators);
        Matrix<double> effects = Exchangeable(indicators, variance, 0.4);
        return Draw(draws, areas, effects, (_, _) => draws.Chance(0.75));
    }

    /// <summary>
    /// Three to five indicators in 20 to 60 areas, with 30 to 60% missing. The effects have any rank, and some have no
    /// variance. Areas 0 and 1 have every indicator, so that each pair is identified, and each indicator has two more.
    /// </summary>
    public static JointProblem DrawHard(Draws draws, int? indicators = null)
    {
        int order = indicators ?? 3 + draws.Below(3);
        Matrix<double> loadings = CreateMatrix.Dense<double>(order, 1 + draws.Below(order), (_, _) => draws.Normal());
        for (int i = 0; i < order; i++)
        {
            double scale = draws.Chance(0.1) ? 0 : Math.Exp(draws.Uniform(-2, 1.5));
            loadings.SetRow(i, scale * loadings.Row(i));
        }
        double missing = draws.Uniform(0.3, 0.6);
        return Draw(draws, 20 + draws.Below(41), loadings.TransposeAndMultiply(loadings), (i, d) =>
            d < 2 || d / 2 == i + 1 || !draws.Chance(missing)
        );
    }

    public EstimateSet Fit(ModelOptions? options = null, RunContext? context = null) =>
        Fit(Table, Enumerable.Range(0, Indicators), options, context);

    public static EstimateSet Fit(
        Table table,
        IEnumerable<int> indicators,
        ModelOptions? options = null,
        RunContext? context = null
    ) =>
        MultivariateEstimator.Estimate(
            table,
            [.. indicators.Select(i => Formula.Parse($"y{i} ~ x{i}"))],
            new SamplingCorrelation(),
            options ?? new ModelOptions(),
            context ?? new RunContext()
        );

    /// <summary>For work below the estimator, which need not pay for intervals.</summary>
    public MultivariateDesign Design()
    {
        var covariates = new Covariates(AreaTable.OfAreas(Table, null), new RunContext());
        Observations[] observations = [.. Y.Zip(V, (y, v) => new Observations(y, v))];
        Basis BasisOf(Observations own, int i) =>
            Basis.Of(DesignBuilder.Build(Formula.Parse($"y{i} ~ x{i}"), covariates, own.IsObserved, new()), own);
        double[][] correlations = [.. SymmetricPacking.PairsOf(Indicators).Select(_ => Correlation)];
        return new MultivariateDesign([.. observations.Select(BasisOf)], observations, correlations);
    }

    /// <summary>As a CSV file.</summary>
    public IEnumerable<string> Lines()
    {
        (string Name, double[] Values)[] columns = [.. Columns];
        static string Cell(double value) => double.IsNaN(value) ? "" : $"{value:F6}";
        yield return $"Area,{string.Join(',', columns.Select(column => column.Name))}";
        for (int d = 0; d < Areas; d++)
            yield return $"A{d},{string.Join(',', columns.Select(column => Cell(column.Values[d])))}";
    }

    public double SamplingCovariance(int i, int j, int area) =>
        i == j ? V[i][area] : Correlation[area] * Math.Sqrt(V[i][area] * V[j][area]);

    private (string, double[]) CovarianceColumn((int First, int Second) pair) =>
        (
            $"y{pair.First}_y{pair.Second}_cov",
            [.. Enumerable.Range(0, Areas).Select(d => SamplingCovariance(pair.First, pair.Second, d))]
        );
}
