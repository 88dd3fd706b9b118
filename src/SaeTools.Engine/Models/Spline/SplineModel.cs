using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>Fay-Herriot with P-spline terms, as a mixed model.</summary>
internal static class SplineModel
{
    /// <summary>A later start must be higher by more than the climbs' own error.</summary>
    private const double ClearGain = 1e-7;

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
        SplineDesign splines = BuildDesign(design, observations);
        var likelihood = new SplineLikelihood(splines, observations, method);
        SplineSystem equations = likelihood.Equations;
        equations.Load(observations.Direct);
        (double[] point, int steps) = Maximise(likelihood, splines, observations, context);
        double variance = point[0];
        double[] lambdas = point[1..];
        var prediction = new Prediction(observations.Areas);
        equations.Predict(prediction);

        double[] covariance = equations.Covariance(splines.Size);
        double[] leverage = splines.Forms(covariance, observations.Areas);
        double[]? fixedLeverage = method == FitMethod.ML ? FixedLeverage(splines, equations, leverage) : null;
        var secondOrder = new SecondOrderMse(observations, variance, method);
        double[] mse = secondOrder.Compute(leverage, fixedLeverage);

        CurveSummary[] curves = SummariseCurves(splines, equations.Coefficients, covariance, lambdas);
        double trace = splines.Linear.Count + curves.Sum(curve => curve.EffectiveDf - 1);
        Parameter[] coefficients = splines.Linear.Parameters(
            equations.Coefficients.AsSpan(splines.Effects),
            covariance.AsSpan(splines.Effects * splines.Size + splines.Effects),
            splines.Size
        );
        var summary = new FitSummary(
            method.ToString(),
            steps,
            variance == 0,
            -observations.Deviance(prediction.Synthetic, prediction.Variance) / 2,
            trace + 1,
            observations.Count,
            [.. coefficients, secondOrder.Variance]
        )
        {
            Curves = curves,
        };

        // All threads share the series, and a fit that is never refitted needs none.
        var series = new Lazy<GramSeries?>(() => GramSeries.About(variance, splines, observations));
        IRefitter CreateRefitter() =>
            new SplineLikelihood(splines, observations, method, series.Value) { Start = point };
        double[] Average(RunContext run) =>
            SplineProfile.ExpectedSquaredError(
                splines,
                observations,
                prediction,
                mse,
                secondOrder.Variance,
                lambdas,
                run
            );
        return new UnivariateFit(observations, prediction, mse, summary, CreateRefitter)
        {
            AverageOverVariances = Average,
        };
    }

    private static SplineDesign BuildDesign(Design design, Observations observations)
    {
        SplineTerm[] terms = [.. design.Curves.Select(column => new SplineTerm(column, observations))];
        var splines = new SplineDesign(terms, Basis.Of(design, observations));
        int needed = splines.Linear.Count + terms.Length + 2;
        if (observations.Count < needed)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"The splines need at least {needed} areas with a direct estimate, but there are {observations.Count}. "
                    + "Use linear terms."
            );
        return splines;
    }

    /// <summary>The part of each area's leverage that is due to not knowing the linear coefficients.</summary>
    private static double[] FixedLeverage(SplineDesign splines, SplineSystem equations, double[] leverage)
    {
        double[] ofEffects = splines.Forms(equations.Covariance(splines.Effects), leverage.Length);
        return [.. leverage.Zip(ofEffects, (all, random) => all - random)];
    }

    private static CurveSummary[] SummariseCurves(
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
                Effect = area => term.Curve(raw.AsSpan(splines.RawStart[k]), area),
            };
        }
        return [.. splines.Terms.Select(Summarise)];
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
        double total = linear + observations.TypicalVariance;
        LikelihoodClimber climber = likelihood.Climber;
        double[]? bestPoint = null;
        double bestHeight = double.NegativeInfinity;
        int bestSteps = 0;
        foreach ((double area, double spline) in Starts)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double[] point = [area * linear, .. splines.Terms.Select(_ => spline * total)];
            double height = climber.Climb(point, LikelihoodClimber.RefitTolerance);
            if (height > bestHeight + ClearGain)
            {
                bestPoint = point;
                bestHeight = height;
                bestSteps = climber.Steps;
            }
        }
        if (bestPoint is null || double.IsNaN(climber.Climb(bestPoint, LikelihoodClimber.FitTolerance)))
            throw UnivariateFit.NotConverged("spline fit");
        return (bestPoint, bestSteps + climber.Steps);
    }
}
