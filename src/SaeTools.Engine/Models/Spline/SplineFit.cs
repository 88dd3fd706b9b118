using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>The spline model at an area variance and a variance λ for each curve.</summary>
internal sealed class SplineFit : UnivariateFit
{
    private readonly SplineDesign _splines;
    private readonly FitMethod _method;
    private readonly double[] _point;
    private readonly Parameter _variance;

    /// <summary>All threads share the series, and a fit that is never refitted needs none.</summary>
    private readonly Lazy<GramSeries?> _series;

    /// <param name="equations">Last solved at the optimum.</param>
    public SplineFit(
        SplineDesign splines,
        Observations observations,
        FitMethod method,
        Optimum optimum,
        SplineSystem equations
    )
        : base(observations)
    {
        _splines = splines;
        _method = method;
        Optimum = optimum;
        _point = optimum.Point;
        _series = new Lazy<GramSeries?>(ExpandGram);
        equations.Predict(Prediction);

        double[] covariance = equations.Covariance(splines.Size);
        double[] leverage = splines.Forms(covariance, observations.Areas);
        double[]? fixedLeverage = method == FitMethod.ML ? FixedLeverage(splines, equations, leverage) : null;
        var secondOrder = new SecondOrderMse(observations, _point[0], method);
        _variance = secondOrder.Variance;
        Mse = secondOrder.Compute(leverage, fixedLeverage);

        CurveSummary[] curves = SummariseCurves(splines, equations.Coefficients, covariance, Lambdas);
        double trace = splines.Linear.Count + curves.Sum(curve => curve.EffectiveDf - 1);
        Parameter[] coefficients = splines.Linear.Parameters(
            equations.Coefficients.AsSpan(splines.Effects),
            covariance.AsSpan(splines.Effects * splines.Size + splines.Effects),
            splines.Size
        );
        Summary = new FitSummary(
            method.ToString(),
            optimum.Steps,
            _point[0] == 0,
            -observations.Deviance(Prediction.Synthetic, Prediction.Variance) / 2,
            trace + 1,
            observations.Count,
            [.. coefficients, _variance]
        )
        {
            Curves = curves,
        };
    }

    public override double[] Mse { get; }

    public override FitSummary Summary { get; }

    private double[] Lambdas => _point[1..];

    public override double[] ExpectedSquaredError(RunContext context) =>
        SplineProfile.ExpectedSquaredError(_splines, Observations, Prediction, Mse, _variance, Lambdas, context);

    public override IRefitter CreateRefitter() => RefitterWith(_series.Value);

    public override Func<ISimulator> SimulatorsNear(double variance)
    {
        GramSeries? series = GramSeries.About(variance, _splines, Observations);
        return () => SimulatorOf(RefitterWith(series));
    }

    /// <summary>The part of each area's leverage that is due to not knowing the linear coefficients.</summary>
    private static double[] FixedLeverage(SplineDesign splines, SplineSystem equations, double[] leverage)
    {
        double[] ofEffects = splines.Forms(equations.Covariance(splines.Effects), leverage.Length);
        return [.. leverage.Zip(ofEffects, (all, random) => all - random)];
    }

    private CurveSummary[] SummariseCurves(
        SplineDesign splines,
        double[] coefficients,
        double[] covariance,
        double[] lambdas
    )
    {
        double[] raw = new double[splines.RawSize];
        splines.ToRaw(coefficients, raw);

        CurveSummary Summarise(SplineTerm term, int k)
        {
            // The trace of the smoother: an effect counts for 1 less the share of its prior variance that the data
            // leave.
            double bends = 0;
            if (lambdas[k] > 0)
            {
                for (int i = splines.EffectStart[k]; i < splines.EffectStart[k + 1]; i++)
                    bends += 1 - covariance[i * splines.Size + i] / lambdas[k];
            }
            return new CurveSummary(term.Text, nameof(Shape.Spline), 1 + bends)
            {
                Segments = term.Segments,
                Variance = lambdas[k],
                Effect =
                [
                    .. Enumerable
                        .Range(0, Observations.Areas)
                        .Select(d => term.Curve(raw.AsSpan(splines.RawStart[k]), d)),
                ],
            };
        }
        return [.. splines.Terms.Select(Summarise)];
    }

    private SplineLikelihood RefitterWith(GramSeries? series) =>
        new(_splines, Observations, _method, series) { Start = _point };

    private GramSeries? ExpandGram() => GramSeries.About(_point[0], _splines, Observations);
}
