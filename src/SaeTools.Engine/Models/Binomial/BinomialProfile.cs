using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>The binomial model at other area variances. It predicts each area's share, and also its logit.</summary>
internal sealed class BinomialProfile : IVarianceProfile
{
    public const int Shares = 0;
    public const int Logits = 1;

    private readonly BinomialEquation _equation;
    private readonly double _whole;
    private readonly int _coefficients;
    private readonly double[] _leverage;

    public BinomialProfile(Basis basis, ShareData data, double[] start)
    {
        _equation = new BinomialEquation(basis, data.Sizes, BinomialModel.RefitTolerance);
        _whole = data.Whole;
        _equation.Load(data.Shares, start);
        _coefficients = basis.Count;
        _leverage = new double[data.Areas];
        Layout = new CellLayout(data.Areas, Indicators: 2);
    }

    public CellLayout Layout { get; }

    /// <summary>β is integrated out by Laplace's method, which for a linear model would give REML.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        if (double.IsNaN(_equation.Evaluate(point[0]).Value))
            return double.NaN;
        return _equation.LogLikelihood() - _equation.Factor.LogDeterminant(_coefficients) / 2;
    }

    public void Predict(Span<double> estimate, Span<double> variance)
    {
        _equation.Leverage(_leverage);
        for (int d = 0; d < Layout.Rows; d++)
        {
            LogitPosterior posterior = _equation.Posterior(d);
            ShareMoments share = posterior.Share().OutOf(_whole);
            estimate[Layout.Cell(Shares, d)] = share.Mean;
            variance[Layout.Cell(Shares, d)] = share.Variance + share.ByLogit * share.ByLogit * _leverage[d];

            double rest = 1 - posterior.Shrinkage;
            estimate[Layout.Cell(Logits, d)] = _equation.Logits[d] + posterior.Mean;
            variance[Layout.Cell(Logits, d)] = posterior.Variance + rest * rest * _leverage[d];
        }
    }
}
