using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>The local polynomial model at its bandwidths.</summary>
internal sealed class LocalFit : UnivariateFit
{
    private const string Name = "LocalPolynomial";

    private readonly bool[] _canPredict;
    private readonly MeanFit _mean;
    private readonly Smoothing? _ofVariance;
    private readonly ISmoother _window;
    private readonly double[] _meanMse;

    /// <param name="ofVariance">Null for a constant variance.</param>
    /// <param name="window">Weighs the areas that inform each area's variance.</param>
    public LocalFit(
        Design design,
        DesignColumn[] columns,
        Observations observations,
        MeanFit mean,
        Smoothing ofMean,
        Smoothing? ofVariance,
        ISmoother window,
        bool hasLocalBandwidths
    )
        : base(observations)
    {
        _canPredict = design.CanPredict;
        _mean = mean;
        _ofVariance = ofVariance;
        _window = window;
        LocalEstimator estimator = CreateRefitter();
        Prediction = estimator.Fit();
        (Mse, _meanMse) = estimator.Mse(Prediction);
        Optimum = hasLocalBandwidths ? null : new Optimum([.. ofMean.Bandwidths, .. ofVariance?.Bandwidths ?? []], 1);
        Summary = Summarise(columns, ofMean);
    }

    public override double[] Mse { get; }

    public override FitSummary Summary { get; }

    public override double[] ExpectedSquaredError(RunContext context) =>
        new LocalPosterior(Observations, Prediction, _mean, _meanMse, _window).ExpectedSquaredError(context);

    public override LocalEstimator CreateRefitter() =>
        new(_mean, _ofVariance?.Smoother ?? new MeanSmoother(Observations), Observations);

    public override void Warn(FitSubject subject, RunContext context) =>
        context.WarnAreas(
            subject.Table.AreasWhere(d => _canPredict[d] && Prediction.Variance[d] == 0),
            "where the area variance is estimated as 0",
            "Their estimates are the smooth mean alone."
                + (_ofVariance is null ? "" : " A wider -VarianceBandwidth or -ConstantVariance is steadier.")
        );

    private FitSummary Summarise(DesignColumn[] columns, Smoothing ofMean)
    {
        double Trace(Smoothing smoothing) => Observations.Rows.Sum(d => smoothing.Smoother.SelfWeights[d]);
        double meanTrace = Trace(ofMean);
        CurveSummary Curve(DesignColumn column, int c) =>
            new(column.Name, Name, meanTrace)
            {
                MeanBandwidth = ofMean.Bandwidths[c],
                VarianceBandwidth = _ofVariance?.Bandwidths[c],
                Effect = Prediction.Synthetic,
            };
        return new FitSummary(
            Name,
            Iterations: 1,
            OnBoundary: Prediction.Variance.Contains(0),
            LogLikelihood: -Observations.Deviance(Prediction.Synthetic, Prediction.Variance) / 2,
            ParameterCount: meanTrace + (_ofVariance is null ? 1 : Trace(_ofVariance)),
            Observations.Count,
            [Parameter.Variance(Observations.Rows.Average(d => Prediction.Variance[d]), double.NaN)]
        )
        {
            Curves = [.. columns.Select(Curve)],
        };
    }
}
