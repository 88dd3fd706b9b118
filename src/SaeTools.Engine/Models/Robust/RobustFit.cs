using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Models.Robust.MixtureLikelihood;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// A fitted mixture. The estimate is the posterior mean, and the MSE the posterior variance plus d'Cd.
/// </summary>
internal sealed class RobustFit : IFittedModel
{
    private readonly Basis _basis;
    private readonly Observations _observations;
    private readonly double[] _maximum;
    private readonly MixtureErrors _errors;

    public RobustFit(Basis basis, Observations observations, Optimum optimum)
    {
        double[] maximum = optimum.Point;
        Optimum = optimum;
        _basis = basis;
        _observations = observations;
        _maximum = maximum;
        var likelihood = new MixtureLikelihood(basis, observations);
        likelihood.Load(observations.Direct);
        int size = maximum.Length;
        double height = likelihood.Evaluate(maximum, new double[size], new double[size * size]);
        Mixture = likelihood.Mixture;
        Prediction = new Prediction(observations.Areas);
        likelihood.Predict(observations.Direct, Prediction);

        _errors = new MixtureErrors(likelihood, observations, maximum);
        Mse = [.. Prediction.G1.Zip(_errors.OfEstimates(), (given, ofParameters) => given + ofParameters)];
        bool isOnBoundary = maximum.AsSpan(0, Bounded).Contains(0);
        Summary = new FitSummary(
            "RobustML",
            optimum.Steps,
            isOnBoundary,
            height,
            size,
            observations.Count,
            [.. Parameters()]
        );
    }

    public Optimum Optimum { get; }

    public Mixture Mixture { get; }

    public Prediction Prediction { get; }

    public double[] Mse { get; }

    public FitSummary Summary { get; }

    /// <summary>Whether the area is more likely than not to be of the wide component.</summary>
    public bool IsOutlying(int area)
    {
        double residual = _observations.Direct[area] - Prediction.Synthetic[area];
        var effect = new AreaEffect(Mixture, residual, _observations.Precision[area]);
        return effect.Outlying > effect.Ordinary;
    }

    public double[] ExpectedSquaredError(RunContext context) =>
        new MixtureProfile(_basis, _observations, Prediction.Synthetic).Average(Mixture, Prediction.Estimate, context);

    public ISimulator CreateSimulator() => new MixtureSimulator(_basis, _observations, this, _maximum);

    public void Warn(FitSubject subject, RunContext context)
    {
        List<string> outlying = subject.Table.AreasWhere(IsOutlying);
        if (outlying.Count > 0)
        {
            string count = Wording.Count(outlying.Count, "area");
            context.Note($"{subject.Name} is more likely outlying than not in {count}: {Wording.FirstFew(outlying)}.");
        }
        subject.WarnOfUnusedMethod(context, "robust");
        if (_maximum[NarrowIndex] == 0)
        {
            subject.WarnOfZeroVariance(
                context,
                " but for the outlying areas, so the other estimates are nearly the regression's alone. "
                    + "Lower and Upper allow for a larger variance; Mse does not."
            );
        }
    }

    public ResidualView Residuals(Observations observations) => new([.. observations.Rows]) { HaveOutliers = true };

    private IEnumerable<Parameter> Parameters()
    {
        int size = _maximum.Length;
        double Covariance(int row, int column) => _errors.Covariance[row * size + column];
        // A parameter on its bound was held there, and has no error.
        static double Error(double variance) => variance > 0 ? Math.Sqrt(variance) : double.NaN;
        double ofNarrow = Covariance(NarrowIndex, NarrowIndex);
        double ofWide = ofNarrow + 2 * Covariance(NarrowIndex, ExcessIndex) + Covariance(ExcessIndex, ExcessIndex);
        double ofShare = Mixture.Share * Mixture.Share * Covariance(RarityIndex, RarityIndex);
        ReadOnlySpan<double> ofCoefficients = _errors.Covariance.AsSpan(Bounded * size + Bounded);
        return
        [
            .. _basis.Parameters(_maximum.AsSpan(Bounded), ofCoefficients, size),
            Parameter.Variance(Mixture.Narrow, Error(ofNarrow)),
            new Parameter("(OutlierVariance)", Mixture.Wide, Error(ofWide), ParameterKind.Variance),
            new Parameter("(OutlierShare)", Mixture.Share, Error(ofShare), ParameterKind.Variance),
        ];
    }
}
