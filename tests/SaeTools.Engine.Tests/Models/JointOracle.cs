using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Multivariate;

namespace SaeTools.Engine.Tests;

/// <summary>The model of several indicators at a given Vu, in plain matrices and the paper's own formulas.</summary>
internal sealed class JointOracle
{
    private const double Difference = 1e-5;

    private readonly JointProblem _problem;
    private readonly Matrix<double> _effects;
    private readonly int[] _areas;
    private readonly Matrix<double>[] _weights;
    private readonly Matrix<double> _coefficientCovariance;
    private readonly Vector<double> _coefficients;

    public JointOracle(JointProblem problem, Matrix<double> effects)
    {
        _problem = problem;
        _effects = effects;
        _areas = [.. Enumerable.Range(0, problem.Areas)];
        _weights = [.. _areas.Select(d => InvertObserved(effects + Sampling(d), d))];
        _coefficientCovariance = Sum(d => X(d).Transpose() * _weights[d] * X(d)).Inverse();
        Matrix<double> moment = Sum(d => X(d).Transpose() * _weights[d] * Y(d).ToColumnMatrix());
        _coefficients = _coefficientCovariance * moment.Column(0);
    }

    private int Order => _problem.Indicators;

    /// <summary>Vu, from a fit's variances and correlations.</summary>
    public static Matrix<double> EffectsOf(FitSummary summary)
    {
        double[] Of(ParameterKind kind) => [.. summary.Parameters.Where(p => p.Kind == kind).Select(p => p.Estimate)];
        double[] variances = Of(ParameterKind.Variance);
        Matrix<double> effects = CreateMatrix.DenseOfDiagonalArray(variances);
        foreach (
            ((int i, int j), double rho) in SymmetricPacking
                .PairsOf(variances.Length)
                .Zip(Of(ParameterKind.Correlation))
        )
            effects[i, j] = effects[j, i] = double.IsNaN(rho) ? 0 : rho * Math.Sqrt(variances[i] * variances[j]);
        return effects;
    }

    /// <summary>Twice the log-likelihood's gradient in Vu.</summary>
    public Matrix<double> Score(FitMethod method) =>
        Sum(d =>
        {
            Vector<double> weighted = _weights[d] * Residual(d);
            Matrix<double> ordinary = weighted.OuterProduct(weighted) - _weights[d];
            return method == FitMethod.ML ? ordinary : ordinary + _weights[d] * Leverage(d) * _weights[d];
        });

    /// <summary>This and the MSE need an interior Vu.</summary>
    public Vector<double> Estimate(int d) => X(d) * _coefficients + Gain(_effects, d) * Residual(d);

    /// <summary>G₁ + G₂ + 2G₃ for REML in each area, with the gain's slopes by differences.</summary>
    public IEnumerable<Matrix<double>> Mse()
    {
        Matrix<double>[] units = [.. new SymmetricPacking(Order).Entries.Select(Unit)];
        Matrix<double> spread = RestrictedInformation(units).Inverse();
        foreach (int d in _areas)
        {
            Matrix<double> Slope(Matrix<double> unit) =>
                (Gain(_effects + Difference * unit, d) - Gain(_effects - Difference * unit, d)) / (2 * Difference);
            Matrix<double>[] slopes = [.. units.Select(Slope)];
            Matrix<double> rest = CreateMatrix.DenseIdentity<double>(Order) - Gain(_effects, d);
            Matrix<double> mse = G1(_effects, d) + rest * Leverage(d) * rest.Transpose();
            foreach ((int l, int m, double covariance) in spread.EnumerateIndexed())
                mse += 2 * covariance * slopes[l] * (_effects + Sampling(d)) * slopes[m].Transpose();
            yield return mse;
        }
    }

    /// <summary>½ tr(P Eₗ P Eₘ), with all areas in one matrix.</summary>
    private Matrix<double> RestrictedInformation(Matrix<double>[] units)
    {
        Matrix<double> x = _areas.Select(X).Aggregate((above, next) => above.Stack(next));
        Matrix<double> w = _weights.Aggregate((above, next) => above.DiagonalStack(next));
        Matrix<double> p = w - w * x * _coefficientCovariance * x.Transpose() * w;
        Matrix<double> identity = CreateMatrix.DenseIdentity<double>(_areas.Length);
        Matrix<double>[] products = [.. units.Select(unit => p * identity.KroneckerProduct(unit))];
        return CreateMatrix.Dense<double>(units.Length, units.Length, (l, m) =>
            products[l].PointwiseMultiply(products[m].Transpose()).Enumerate().Sum() / 2
        );
    }

    private Matrix<double> G1(Matrix<double> effects, int d) =>
        (InvertObserved(Sampling(d), d) + effects.Inverse()).Inverse();

    private Matrix<double> Gain(Matrix<double> effects, int d) => G1(effects, d) * InvertObserved(Sampling(d), d);

    private Matrix<double> InvertObserved(Matrix<double> matrix, int d)
    {
        Matrix<double> seen = Square((i, j) => i == j && !double.IsNaN(_problem.Y[i][d]) ? 1 : 0);
        Matrix<double> unseen = CreateMatrix.DenseIdentity<double>(Order) - seen;
        return seen * (seen * matrix * seen + unseen).Inverse() * seen;
    }

    private Matrix<double> X(int d)
    {
        Matrix<double> x = CreateMatrix.Dense<double>(Order, 2 * Order);
        for (int i = 0; i < Order; i++)
        {
            x[i, 2 * i] = 1;
            x[i, 2 * i + 1] = _problem.X[i][d];
        }
        return x;
    }

    private Vector<double> Y(int d) =>
        CreateVector.DenseOfEnumerable(_problem.Y.Select(y => double.IsNaN(y[d]) ? 0 : y[d]));

    private Vector<double> Residual(int d) => Y(d) - X(d) * _coefficients;

    private Matrix<double> Leverage(int d) => X(d) * _coefficientCovariance * X(d).Transpose();

    private Matrix<double> Sampling(int d) => Square((i, j) => _problem.SamplingCovariance(i, j, d));

    private Matrix<double> Unit((int Row, int Column) entry) =>
        Square((i, j) => (i, j) == entry || (j, i) == entry ? 1 : 0);

    private Matrix<double> Square(Func<int, int, double> entry) => CreateMatrix.Dense(Order, Order, entry);

    private Matrix<double> Sum(Func<int, Matrix<double>> term) => _areas.Select(term).Aggregate((a, b) => a + b);
}
