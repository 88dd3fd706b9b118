using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>A binomial-logit fit. Its vectors are shares: only its intervals are made on the logit scale.</summary>
internal sealed class BinomialFit : IFittedModel
{
    private readonly Basis _basis;
    private readonly ShareData _data;
    private readonly BinomialEquation _equation;
    private readonly double _varianceOfEstimator;

    /// <summary>E[logit p | y].</summary>
    private readonly double[] _logits;

    /// <summary>E[p(1 − p)]/n, the variance of y − p under the model; 0 for an exact share.</summary>
    private readonly double[] _samplingVariance;
    private double[]? _expectedErrors;

    /// <param name="equation">Last evaluated at the maximum. The fit keeps it as it is.</param>
    /// <param name="varianceOfEstimator">Var(ŝ).</param>
    public BinomialFit(
        Basis basis,
        ShareData data,
        BinomialEquation equation,
        double varianceOfEstimator,
        Optimum optimum
    )
    {
        _basis = basis;
        _data = data;
        _equation = equation;
        _varianceOfEstimator = varianceOfEstimator;
        Prediction = new Prediction(data.Areas);
        Mse = new double[data.Areas];
        _logits = new double[data.Areas];
        _samplingVariance = new double[data.Areas];
        DescribePrior();
        DescribePosterior();
        Optimum = optimum;
        Summary = Summarise(optimum.Steps);
    }

    public Optimum Optimum { get; }

    public Prediction Prediction { get; }

    public double[] Mse { get; }

    public FitSummary Summary { get; }

    public Observations WorkingObservations =>
        new(
            [.. _data.Shares.Select((share, d) => _data.Sizes[d] > 0 ? _data.Whole * share : double.NaN)],
            _samplingVariance
        );

    /// <summary>The areas that inform the area variance, less the coefficients.</summary>
    private int ResidualDegrees => _data.Mixed - _basis.Count;

    /// <summary>
    /// The variance of ŝ that reaches β and the estimates. The parameter is √s, and at 0 nothing depends on it to the
    /// first order. Elsewhere d'Cd is the same for s as for √s.
    /// </summary>
    private double PassedOnVariance => _equation.Variance > 0 ? _varianceOfEstimator : 0;

    public double[] ExpectedSquaredError(RunContext context) => ExpectedErrors(BinomialProfile.Shares, context);

    public (double[] Centre, double[] Variance)? OnLinkScale(RunContext context) =>
        (_logits, ExpectedErrors(BinomialProfile.Logits, context));

    public void Warn(FitSubject subject, RunContext context)
    {
        subject.WarnOfUnusedMethod(context, "binomial");
        if (Summary.OnBoundary)
        {
            subject.WarnOfZeroVariance(
                context,
                ", so every estimate is the regression's alone. "
                    + "Lower and Upper allow for a larger variance; Mse does not."
            );
        }
        // Too few areas altogether get the warning of every model.
        bool hasAreas = Summary.Values - _basis.Count >= FreeParameter.LeastDegrees;
        if (hasAreas && ResidualDegrees < FreeParameter.LeastDegrees)
        {
            context.Warn(
                $"Few shares of {subject.Name} lie between 0 and 1, so the area variance is barely known and the "
                    + "intervals are rough. Use larger areas or fewer terms."
            );
        }
    }

    public ResidualView Residuals(Observations observations) => new([.. observations.Rows]) { AreAdditive = false };

    public ISimulator CreateSimulator() => new BinomialSimulator(_basis, _data, _equation, Prediction.G1);

    private void DescribePrior()
    {
        var prior = new LogitPosterior();
        for (int d = 0; d < _data.Areas; d++)
        {
            prior.Condition(cases: 0, size: 0, _equation.Logits[d], _equation.Variance);
            ShareMoments share = prior.Share().OutOf(_data.Whole);
            Prediction.Synthetic[d] = share.Mean;
            Prediction.Variance[d] = share.Variance;
            if (_data.Sizes[d] > 0 && !_data.IsExact[d])
                _samplingVariance[d] = (share.Mean * (_data.Whole - share.Mean) - share.Variance) / _data.Sizes[d];
        }
    }

    /// <summary>
    /// MSE = Var(p | y) + d'Cd, which splits into a part for β at a known s, and one for s with β following.
    /// </summary>
    private void DescribePosterior()
    {
        double[] leverage = new double[_data.Areas];
        _equation.Leverage(leverage);
        double[] logitDrift = new double[_data.Areas];
        ColumnKernels.Combine(_basis.Columns, _equation.Drift, logitDrift);
        for (int d = 0; d < _data.Areas; d++)
        {
            LogitPosterior posterior = _equation.Posterior(d);
            ShareMoments share = posterior.Share().OutOf(_data.Whole);
            _logits[d] = _equation.Logits[d] + posterior.Mean;
            Prediction.Estimate[d] = share.Mean;
            Prediction.G1[d] = share.Variance;
            Prediction.Shrinkage[d] = posterior.Shrinkage;

            double ofCoefficients = share.ByLogit * share.ByLogit * leverage[d];
            double byVariance = share.ByVariance + share.ByLogit * logitDrift[d];
            Mse[d] = share.Variance + ofCoefficients + byVariance * byVariance * PassedOnVariance;
        }
    }

    private FitSummary Summarise(int steps)
    {
        int size = _basis.Count;
        double[] drift = _equation.Drift;
        double[] covariance = _equation.Factor.Inverse();
        for (int j = 0; j < size; j++)
        {
            Span<double> row = covariance.AsSpan(j * size, size);
            Kernels.AddScaled(row, drift[j] * PassedOnVariance, drift, row);
        }
        double logChoices = _data.Rows.Sum(d =>
            BinomialDraw.LogChoose(_data.Sizes[d], _data.Sizes[d] * _data.Shares[d])
        );
        return new FitSummary(
            nameof(FitMethod.ML),
            steps,
            OnBoundary: _equation.Variance == 0,
            _equation.LogLikelihood() + logChoices,
            ParameterCount: size + 1,
            Values: _data.Rows.Count(),
            [
                .. _basis.Parameters(_equation.Coefficients, covariance, size),
                Parameter.Variance(_equation.Variance, Math.Sqrt(_varianceOfEstimator)),
            ]
        );
    }

    private double[] ExpectedErrors(int part, RunContext context)
    {
        // One huge sample must not set the scale on which the others' variance is sought.
        double typicalVariance = _data.Rows.Select(d => 1 / _data.Information(d)).Median();
        var profile = new BinomialProfile(_basis, _data, _equation.Coefficients);
        _expectedErrors ??= VarianceGrid.ExpectedSquaredError(
            profile,
            [.. Prediction.Estimate, .. _logits],
            _equation.Variance,
            // Where the likelihood is all but flat, this only has to start the grid at a variance that can be
            // evaluated.
            error: Math.Min(Math.Sqrt(_varianceOfEstimator), 1 + _equation.Variance),
            total: _equation.Variance + typicalVariance,
            ResidualDegrees,
            context
        );
        return profile.Layout.Part(_expectedErrors, part).ToArray();
    }
}
