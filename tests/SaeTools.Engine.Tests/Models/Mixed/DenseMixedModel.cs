using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Models.Spline;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Point = System.Collections.Generic.Dictionary<string, double>;
using Values = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace SaeTools.Engine.Tests;

/// <summary>The mixed model straight from its definitions, with dense matrices. A point names its parameters.</summary>
internal sealed class DenseMixedModel
{
    public const string CurveVariance = "(Curve)";

    private readonly MixedProblem _problem;
    private readonly MixedRow[] _rows;

    /// <summary>Picks the observed rows from all.</summary>
    private readonly Dense _observed;
    private readonly Dense _design;
    private readonly Dense _sampling;
    private readonly Dense _weights;
    private readonly Dense _smooth;
    private readonly Dense _curve;
    private readonly Values _y;

    public DenseMixedModel(MixedProblem problem)
    {
        _problem = problem;
        _rows = problem.Rows;
        int[] sampled = [.. Enumerable.Range(0, _rows.Length).Where(i => !double.IsNaN(_rows[i].Y))];
        _observed = Dense.Build.Dense(sampled.Length, _rows.Length, (i, j) => sampled[i] == j ? 1 : 0);
        _y = Values.Build.DenseOfEnumerable(sampled.Select(i => _rows[i].Y));
        _design = Dense.Build.Dense(_rows.Length, 2, (i, j) => j == 0 ? 1 : _rows[i].X);
        _sampling = OverRows((a, b) => Math.Sqrt(a.V * b.V) * Series(a, b, problem.SamplingAutocorrelation));
        _weights = Dense.Build.Dense(problem.Areas, problem.Areas);
        foreach (NeighborPair pair in problem.Pairs)
            _weights[pair.Area, pair.Neighbor] = pair.Weight;
        _smooth = ScaledLaplacianInverse();
        _curve = CurveCovariance();
    }

    public double Height(Point point)
    {
        Dense v = Observed(Effects(point) + _sampling);
        Dense x = _observed * _design;
        double restriction =
            _problem.Method == FitMethod.REML ? Math.Log((x.Transpose() * v.Solve(x)).Determinant()) : 0;
        return -(v.Cholesky().DeterminantLn + restriction + _y * (Projector(v) * _y)) / 2;
    }

    public Values Estimate(Point point) => Predictor(point) * _y;

    /// <summary>The variance of Ay − truth, plus 2d'Cd over the free parameters, by central differences.</summary>
    public Values Mse(Point point, string[] free)
    {
        Dense predictor = Predictor(point) * _observed;
        Dense miss = predictor - Dense.Build.DenseIdentity(_rows.Length);
        Dense errors = miss * Effects(point) * miss.Transpose() + predictor * _sampling * predictor.Transpose();
        if (free.Length == 0)
            return errors.Diagonal();

        Dense p = Projector(Observed(Effects(point) + _sampling));
        Values Slope(Func<Point, Values> value, string name)
        {
            double step = name.Contains("orrelation", StringComparison.Ordinal) ? 1e-6 : 1e-4 * point[name];
            return (value(Moved(point, name, step)) - value(Moved(point, name, -step))) / (2 * step);
        }
        Dense pushes = Dense.Build.DenseOfColumnVectors(
            free.Select(name => Slope(at => Observed(Effects(at)) * (p * _y), name))
        );
        Dense gradients = Dense.Build.DenseOfColumnVectors(free.Select(name => Slope(Estimate, name)));
        Dense information = pushes.Transpose() * p * pushes / 2;
        return (errors + 2 * gradients * information.Solve(gradients.Transpose())).Diagonal();
    }

    public (Values Estimates, Values Errors) Coefficients(Point point)
    {
        Dense x = _observed * _design;
        Dense weighted = Observed(Effects(point) + _sampling).Solve(x).Transpose();
        Dense covariance = (weighted * x).Inverse();
        return (covariance * weighted * _y, covariance.Diagonal().PointwiseSqrt());
    }

    /// <summary>Γ, the covariance of the true values.</summary>
    public Dense Effects(Point point)
    {
        double Value(string name) => point.GetValueOrDefault(name);
        Dense spatial = _problem.Spatial == SpatialModel.SAR ? Autoregressive(Value("(SpatialCorrelation)")) : _smooth;
        return Value(CurveVariance) * _curve
            + OverRows(
                (a, b) =>
                    Value("(Variance)") * Series(a, b, 1)
                    + Value("(PeriodVariance)") * Series(a, b, Value("(Autocorrelation)"))
                    + Value("(SpatialVariance)") * spatial[a.Area, b.Area]
                    + (a.Region == b.Region ? Value("(Variance region)") : 0)
            );
    }

    /// <summary>The covariance of the direct estimates about the true values.</summary>
    public Dense Sampling => _sampling;

    public Dense Observed(Dense matrix) => _observed * matrix * _observed.Transpose();

    public static Point Moved(Point point, string name, double step) => new(point) { [name] = point[name] + step };

    private static double Series(MixedRow a, MixedRow b, double rho) =>
        a.Area == b.Area ? Math.Pow(rho, Math.Abs(a.Year - b.Year)) : 0;

    private Dense OverRows(Func<MixedRow, MixedRow, double> entry) =>
        Dense.Build.Dense(_rows.Length, _rows.Length, (i, j) => entry(_rows[i], _rows[j]));

    private Dense Projector(Dense v)
    {
        Dense inverse = v.Inverse();
        Dense weighted = inverse * _observed * _design;
        return inverse - weighted * (weighted.Transpose() * _observed * _design).Solve(weighted.Transpose());
    }

    /// <summary>A, with estimate = Ay.</summary>
    private Dense Predictor(Point point)
    {
        Dense effects = Effects(point);
        Dense v = Observed(effects + _sampling);
        Dense weighted = v.Solve(_observed * _design).Transpose();
        return _design * (weighted * _observed * _design).Solve(weighted)
            + effects * _observed.Transpose() * Projector(v);
    }

    private Dense Autoregressive(double rho)
    {
        Values totals = _weights.RowSums();
        Dense w = _weights.MapIndexed((i, _, weight) => weight > 0 ? weight / totals[i] : 0);
        Dense filter = Dense.Build.DenseIdentity(w.RowCount) - rho * w;
        return (filter.Transpose() * filter).Inverse();
    }

    /// <summary>With J the average within each part, L⁺ = (L + J)⁻¹ − J.</summary>
    private Dense ScaledLaplacianInverse()
    {
        int areas = _weights.RowCount;
        Dense adjacency = _weights.PointwiseSign();
        Dense reach = adjacency + Dense.Build.DenseIdentity(areas);
        for (int length = 1; length < areas; length *= 2)
            reach = (reach * reach).PointwiseSign();
        Dense average = reach.NormalizeRows(1);
        Dense inverse =
            (Dense.Build.DenseOfDiagonalVector(adjacency.RowSums()) - adjacency + average).Inverse() - average;
        for (int area = 0; area < areas; area++)
            inverse[area, area] += average[area, area] == 1 ? 1 : 0;
        Values geometricMeans = (average * inverse.Diagonal().PointwiseLog()).PointwiseExp();
        Values sizes = reach.RowSums();
        int inLargest = sizes.MaximumIndex();
        double Level(int i, int j) => sizes[i] > 1 && reach[i, inLargest] == 0 ? reach[i, j] : 0;
        return inverse.MapIndexed((i, j, entry) => entry / geometricMeans[i] + Level(i, j));
    }

    /// <summary>ZZ' for the spline model's own Z = BD'(DD')⁻¹.</summary>
    private Dense CurveCovariance()
    {
        double[] x = [.. _rows.Select(row => row.X)];
        Term curve = Formula.Parse("y ~ s(x, 5)").Terms[0];
        var term = new SplineTerm(new DesignColumn("x", curve, x), new Observations(x, x.Map(_ => 1)));
        Dense z = Dense.Build.Dense(x.Length, term.Effects, (row, e) =>
            Enumerable.Range(0, 4).Sum(a => term.Rows[4 * row + a] * term.LoadingsOf(e)[term.Segment[row] + a])
        );
        return z.TransposeAndMultiply(z);
    }
}
