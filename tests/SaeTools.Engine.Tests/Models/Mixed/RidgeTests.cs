using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Values = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace SaeTools.Engine.Tests;

/// <summary>Ridges and loose covariates against the same model with its covariance matrix written out.</summary>
public class RidgeTests
{
    private const int Rows = 30;
    private const int Sampled = 25;
    private const double LooseVariance = 50;
    private static readonly VariancePrior Prior = new(0.5, 2);

    private readonly double[][] _columns;
    private readonly int[] _groups = [.. Enumerable.Range(0, Rows).Select(row => row % 4)];
    private readonly double[] _variances;
    private readonly double[] _direct;
    private readonly MixedLikelihood _likelihood;

    public RidgeTests()
    {
        var draws = new Draws(1);
        _columns = [.. Enumerable.Range(0, 40).Select(_ => draws.Uniforms(Rows, -1, 1))];
        _variances = draws.Uniforms(Rows, 0.5, 2);
        _direct =
        [
            .. _groups.Select(
                (group, row) => row < Sampled ? group + 3 * _columns[0][row] + draws.Normal(2) : double.NaN
            ),
        ];
        var observations = new Observations(_direct, _variances);
        var model = new Regularisation(
            [new("wide", _columns[..35]), new("narrow", _columns[35..])],
            _ => Prior,
            LooseVariance
        )
        {
            Covariates = _columns[..3],
            Included = [1],
        };
        var basis = new Basis([new("(Intercept)", null, _variances.Map(_ => 1))], observations.IsObserved, "rows");
        SharedEffect[] effects = [SharedEffect.OfGroup("g", _groups)];
        var structure = new MixedStructure(basis, observations, Dependence.Independent(Rows), effects, model);
        _likelihood = new MixedLikelihood(structure, FitMethod.REML, CancellationToken.None);
    }

    [Fact]
    public void EstimatesAndTheirVariancesAreThoseOfTheDenseModel()
    {
        double[] point = [0.7, 1.3, 0.2, 0.4];
        double[] estimate = new double[Rows];
        double[] variance = new double[Rows];
        Assert.True(_likelihood.Equations.TrySolve(point));
        _likelihood.Equations.Predict(estimate, variance);

        Dense effects = Effects(point);
        Dense inverse = Total(effects).Inverse();
        Dense toSampled = effects.SubMatrix(0, Rows, 0, Sampled);
        Dense weights = toSampled * inverse;
        Values y = Values.Build.Dense(_direct[..Sampled]);
        double information = inverse.RowSums().Sum();
        double intercept = inverse.RowSums() * y / information;
        Values g1 = (effects - weights * toSampled.Transpose()).Diagonal();
        Values g2 = (1 - weights.RowSums()).PointwisePower(2) / information;
        Close(intercept + weights * (y - intercept), estimate, 1e-9);
        Close(g1 + g2, variance, 1e-9);
    }

    [Fact]
    public void TheClimbEndsAtTheModeOfTheDensePosterior()
    {
        double[] point = [1, 1, 1, 1];
        Assert.False(double.IsNaN(_likelihood.Climb(point, 1e-6)));
        for (int k = 0; k < point.Length; k++)
        {
            double At(double factor) => LogPosterior([.. point.Select((value, l) => l == k ? factor * value : value)]);
            Assert.True(At(1) > Math.Max(At(0.999), At(1.001)));
        }
    }

    private double LogPosterior(double[] point)
    {
        Dense inverse = Total(Effects(point)).Inverse();
        Values y = Values.Build.Dense(_direct[..Sampled]);
        Values ofOnes = inverse.RowSums();
        double squares = y * (inverse * y) - Math.Pow(ofOnes * y, 2) / ofOnes.Sum();
        double likelihood = (Math.Log(inverse.Determinant()) - Math.Log(ofOnes.Sum()) - squares) / 2;
        return likelihood + point.Sum(variance => Prior.Shape * Math.Log(variance) - Prior.Rate * variance);
    }

    private Dense Effects(double[] point) =>
        Dense.Build.Dense(Rows, Rows, (a, b) =>
            (a == b ? point[0] : 0)
            + (_groups[a] == _groups[b] ? point[1] : 0)
            + point[2] * _columns[..35].Sum(x => x[a] * x[b])
            + point[3] * _columns[35..].Sum(x => x[a] * x[b])
            + LooseVariance * _columns[1][a] * _columns[1][b]
        );

    private Dense Total(Dense effects) =>
        effects.SubMatrix(0, Sampled, 0, Sampled) + Dense.Build.DenseOfDiagonalArray(_variances[..Sampled]);
}
