using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Models.Families;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Gamma or normal, for a positive amount. The gamma family takes each CV as given, and the normal each variance. Of
/// the two, only one can be free of the estimate's own sampling error, and to take the other as given biases the fit.
/// So the families are compared on how well they predict a left-out area's estimate and its variance together.
/// </summary>
internal sealed class AmountComparison
{
    /// <summary>In log-likelihood: odds of 20 to 1.</summary>
    private const double ClearGain = 3;

    /// <summary>The residual variance of logarithms that were only rounded. An exact relation counts as this.</summary>
    private const double Rounding = 1e-6;

    private readonly FamilyFit _gamma;

    /// <summary>How much better log variances are predicted than log squared CVs, in log-likelihood.</summary>
    private readonly double _gainOnVariances;

    /// <param name="sizes">Of the samples or the populations, if any are known.</param>
    public AmountComparison(Response response, FamilyFit gamma, double[]? sizes)
    {
        _gamma = gamma;
        int[] rows =
        [
            .. gamma.WorkingObservations.Rows.Where(row => response.Direct[row] > 0 && response.Variance[row] > 0),
        ];
        double[] Guides(int row) =>
            [1, gamma.Others.Mean[row], sizes?[row] > 0 ? Math.Log(sizes[row]) : 0, sizes?[row] > 0 ? 1 : 0];
        double Unexplained(Func<int, double> of)
        {
            Matrix<double> guides = CreateMatrix.DenseOfRowArrays(rows.Select(Guides));
            Vector<double> values = CreateVector.DenseOfEnumerable(rows.Select(row => Math.Log(of(row))));
            Vector<double> slopes =
                guides.TransposeThisAndMultiply(guides).PseudoInverse() * guides.TransposeThisAndMultiply(values);
            Vector<double> residuals = values - guides * slopes;
            return Rounding + residuals.DotProduct(residuals) / rows.Length;
        }
        if (rows.Length == 0)
            return;
        double ofSquaredCvs = Unexplained(row => response.Variance[row] / Math.Pow(response.Direct[row], 2));
        _gainOnVariances = rows.Length / 2.0 * Math.Log(ofSquaredCvs / Unexplained(row => response.Variance[row]));
    }

    /// <summary>If the variances plainly follow the estimates, the normal family need not be tried.</summary>
    public bool IsOpen => _gainOnVariances > -ClearGain;

    /// <summary>It must also keep every amount positive, and have used the same rows.</summary>
    public bool Prefers(FamilyFit normal) =>
        normal.Summary.Values == _gamma.Summary.Values
        && Array.TrueForAll(normal.Prediction.Estimate, estimate => estimate > 0)
        && _gainOnVariances + normal.LeftOutLogLikelihood - _gamma.LeftOutLogLikelihood > ClearGain;
}
