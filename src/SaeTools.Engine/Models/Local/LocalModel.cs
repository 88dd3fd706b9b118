using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// Bandwidths are half-widths in the covariates' units: one for all, one each, or null to choose them.
/// </summary>
/// <param name="LocalBandwidth">Whether each area chooses its own, of those that are not given.</param>
public sealed record LocalOptions(
    int MeanDegree = 2,
    int VarianceDegree = 1,
    IReadOnlyList<double>? MeanBandwidth = null,
    IReadOnlyList<double>? VarianceBandwidth = null,
    bool ConstantVariance = false,
    bool LocalBandwidth = false
);

/// <summary>Fay-Herriot with a smooth mean and a smooth area variance.</summary>
internal sealed class LocalModel
{
    private const string ChoosingMean = "Choosing the mean's bandwidth";
    private const string ChoosingVariance = "Choosing the variance's bandwidth";

    private readonly Design _design;
    private readonly DesignColumn[] _columns;
    private readonly Observations _observations;
    private readonly LocalOptions _options;
    private readonly SmootherFactory _smoothers;

    private LocalModel(Design design, Observations observations, LocalOptions options, RunContext context)
    {
        _design = design;
        _columns = LocalRules.Covariates(design, observations, options);
        _observations = observations;
        _options = options;
        _smoothers = new SmootherFactory([.. _columns.Select(column => column.Values)], observations, context);
    }

    /// <param name="known">The mean's bandwidths, and then the variance's unless that is constant.</param>
    public static LocalFit Fit(
        Design design,
        Observations observations,
        LocalOptions options,
        RunContext context,
        Optimum? known = null
    )
    {
        if (known?.Point is { } widths)
        {
            int count = options.ConstantVariance ? widths.Length : widths.Length / 2;
            double[]? ofVariance = options.ConstantVariance ? null : widths[count..];
            options = options with { MeanBandwidth = widths[..count], VarianceBandwidth = ofVariance };
        }
        return new LocalModel(design, observations, options, context).Fit();
    }

    public static SaeException Singular() =>
        new(
            ErrorId.CollinearCovariates,
            "The covariates' values lie too close together, or too nearly on one curve, for a local polynomial of "
                + "this degree. Lower -MeanDegree and -VarianceDegree, or use fewer covariates."
        );

    private LocalFit Fit()
    {
        Smoothing ofMean = Single(_options.MeanDegree, _options.MeanBandwidth, _observations.Direct, ChoosingMean);
        var mean = new MeanFit(ofMean.Smoother, _observations);
        Smoothing? ofVariance = SingleForVariance(mean);
        ISmoother window = ofVariance is null ? Constant() : _smoothers.Create(0, ofVariance.Bandwidths).Smoother;
        if (_options is { LocalBandwidth: true, MeanBandwidth: null })
        {
            double[] noise = DirectVariances(mean, ofVariance);
            ofMean = _smoothers.ForEachArea(_options.MeanDegree, _observations.Direct, noise, ofMean, ChoosingMean);
            mean = new MeanFit(ofMean.Smoother, _observations);
            ofVariance = SingleForVariance(mean);
        }
        if (_options is { LocalBandwidth: true, VarianceBandwidth: null } && ofVariance is not null)
        {
            // A squared normal residual's variance is twice its mean's square.
            double[] noise = Array.ConvertAll(DirectVariances(mean, ofVariance), total => 2 * total * total);
            double[] excess = mean.Excess(_observations.Direct);
            ofVariance = _smoothers.ForEachArea(_options.VarianceDegree, excess, noise, ofVariance, ChoosingVariance);
        }

        return new LocalFit(
            _design,
            _columns,
            _observations,
            mean,
            ofMean,
            ofVariance,
            window,
            _options.LocalBandwidth
        );
    }

    /// <summary>With the same bandwidths in all areas.</summary>
    private Smoothing Single(int degree, IReadOnlyList<double>? given, double[] values, string activity) =>
        given is null
            ? _smoothers.CrossValidate(degree, values, activity)
            : _smoothers.Create(degree, [.. _columns.Select((_, c) => given[c % given.Count])]);

    /// <returns>Null for a constant variance.</returns>
    private Smoothing? SingleForVariance(MeanFit mean) =>
        _options.ConstantVariance
            ? null
            : Single(
                _options.VarianceDegree,
                _options.VarianceBandwidth,
                mean.Excess(_observations.Direct),
                ChoosingVariance
            );

    private MeanSmoother Constant() => new(_observations);

    /// <summary>v̂ + ψ.</summary>
    private double[] DirectVariances(MeanFit mean, Smoothing? ofVariance)
    {
        Prediction fit = new LocalEstimator(mean, ofVariance?.Smoother ?? Constant(), _observations).Fit();
        return [.. fit.Variance.Zip(_observations.SamplingVariance, (v, psi) => v + psi)];
    }
}
