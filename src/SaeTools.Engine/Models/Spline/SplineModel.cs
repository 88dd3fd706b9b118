using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>Fay-Herriot with P-spline terms, as a mixed model.</summary>
internal static class SplineModel
{
    /// <summary>From a straight line to a rough curve: the likelihood can have a maximum near each.</summary>
    private static readonly (double Area, double Spline)[] Starts = [(1, 0), (0.5, 1e-3), (0.5, 1e-1), (0, 3)];

    public static void RequireMethod(FitMethod method, string alternative)
    {
        if (method is not (FitMethod.REML or FitMethod.ML))
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"A spline cannot be fitted by {method}. Use -Method REML or ML, or {alternative}."
            );
    }

    public static UnivariateFit Fit(Design design, Observations observations, FitMethod method, RunContext context)
    {
        RequireMethod(method, "replace s()");
        var splines = new SplineDesign(
            [.. design.Curves.Select(column => new SplineTerm(column, observations))],
            Basis.Of(design, observations)
        );
        if (observations.Count < splines.Linear.Count + splines.Terms.Length + 2)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The splines need at least {splines.Linear.Count + splines.Terms.Length + 2} areas with a direct estimate, but there are {observations.Count}. Use linear terms."
            );
        var likelihood = new SplineLikelihood(splines, observations, method);
        likelihood.Load(observations.Direct);
        (double[] point, int steps) = Maximise(likelihood, splines, observations, context);
        var prediction = new Prediction(observations.Areas);
        likelihood.Predict(point[0], prediction);

        int size = splines.Size,
            effects = splines.Effects;
        double[] covariance = likelihood.Covariance(size),
            leverage = splines.Forms(covariance, observations.Areas);
        double[]? fixedLeverage =
            method == FitMethod.ML
                ?
                [
                    .. leverage.Zip(splines.Forms(likelihood.Covariance(effects), observations.Areas), (all, random) =>
                        all - random
                    ),
                ]
                : null;
        var mse = new SecondOrderMse(observations, point[0], method);

        double[] raw = new double[splines.RawSize];
        splines.ToRaw(likelihood.Coefficients, raw);

        // The trace of the smoother: an effect counts for 1 less the share of its prior variance that the data leave.
        CurveSummary[] curves =
        [
            .. splines.Terms.Select(
                (term, k) =>
                    new CurveSummary(
                        term.Text,
                        nameof(Shape.Spline),
                        1
                            + Enumerable
                                .Range(splines.EffectStart[k], term.Effects)
                                .Sum(i => point[k + 1] > 0 ? 1 - covariance[i * size + i] / point[k + 1] : 0)
                    )
                    {
                        Segments = term.Segments,
                        Variance = point[k + 1],
                        Effect = d =>
                            Kernels.Dot(raw.AsSpan(splines.RawStart[k] + term.Segment[d], 4), term.Rows.AsSpan(4 * d)),
                    }
            ),
        ];
        double trace = splines.Linear.Count + curves.Sum(curve => curve.EffectiveDf - 1);
        Parameter[] coefficients = splines.Linear.Parameters(
            likelihood.Coefficients.AsSpan(effects),
            covariance.AsSpan(effects * size + effects),
            size
        );
        var summary = new FitSummary(
            method.ToString(),
            steps,
            point[0] == 0,
            -observations.Deviance(prediction.Synthetic, prediction.Variance) / 2,
            trace + 1,
            observations.Count,
            [.. coefficients, mse.Variance]
        )
        {
            Curves = curves,
        };
        double[] analytic = mse.Compute(leverage, fixedLeverage);
        return new UnivariateFit(observations, prediction, analytic, summary, () =>
            new SplineLikelihood(splines, observations, method) { Start = point }
        )
        {
            AverageOverVariances = run =>
                SplineProfile.ExpectedSquaredError(
                    splines,
                    observations,
                    prediction,
                    analytic,
                    mse.Variance,
                    point[1..],
                    run
                ),
        };
    }

    /// <summary>Leaves the likelihood at the highest maximum.</summary>
    private static (double[] Point, int Steps) Maximise(
        SplineLikelihood likelihood,
        SplineDesign splines,
        Observations observations,
        RunContext context
    )
    {
        double linear = LinearModel.Fit(splines.Linear, observations, FitMethod.REML, context).Prediction.Variance[0];
        (double[]? Point, int Steps, double Height) best = (null, 0, double.NegativeInfinity);
        foreach ((double area, double spline) in Starts)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double[] point =
            [
                area * linear,
                .. splines.Terms.Select(_ => spline * (linear + observations.TypicalVariance)),
            ];
            double height = likelihood.Climber.Climb(point, LikelihoodClimber.RefitTolerance);
            if (height > best.Height + 1e-7)
                best = (point, likelihood.Climber.Steps, height);
        }
        return best.Point is null || double.IsNaN(likelihood.Climber.Climb(best.Point, LikelihoodClimber.FitTolerance))
            ? throw UnivariateFit.NotConverged("spline fit")
            : (best.Point, best.Steps + likelihood.Climber.Steps);
    }
}
