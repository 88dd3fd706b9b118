using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>Fay-Herriot with monotone terms. It has one rule for the area variance, whatever the method asked for.</summary>
internal static class MonotoneModel
{
    private const int LeastDistinct = 3;

    /// <summary>A step is placed by the data as well as sized, so it uses more than one degree of freedom.</summary>
    private const double StepCost = 1.5;

    public static UnivariateFit Fit(Design design, Observations observations, RunContext context)
    {
        foreach (DesignColumn column in design.Curves)
            CurveRules.RequireDistinct(column.Term!.Text, column, observations, LeastDistinct);
        IReadOnlyList<Parameter> slopes = LinearModel
            .Fit(design, observations, FitMethod.REML, context)
            .Summary.Parameters;
        MonotoneTerm[] terms =
        [
            .. design
                .Columns.Zip(slopes)
                .Where(pair => pair.First.Shape == Shape.Monotone)
                .Select(pair => new MonotoneTerm(
                    pair.First,
                    DirectionOf(pair.First.Term!, pair.Second.Estimate),
                    observations
                )),
        ];
        Basis linear = Basis.Of(
            design,
            observations,
            [.. design.Columns.Where(column => column.Shape == Shape.Linear)]
        );

        var equation = new MonotoneEquation(linear, terms, observations, context.Cancellation);
        equation.Load(observations.Direct, VarianceRoot.FitTolerance / 100);
        (double variance, int steps) = VarianceRoot.Find(equation, 0, VarianceRoot.FitTolerance);
        if (double.IsNaN(variance))
            throw UnivariateFit.NotConverged("monotone fit");
        var prediction = new Prediction(observations.Areas);
        equation.Predict(prediction);

        double[] weights = new double[observations.Areas];
        Kernels.Weights(observations.Precision, variance, weights);
        var stepDesign = new StepDesign(linear, terms, equation, weights);
        var mse = new SecondOrderMse(observations, variance, FitMethod.REML);
        CurveSummary[] curves =
        [
            .. terms.Zip(equation.Cones, (term, cone) =>
                Describe(term, cone.Levels, cone.Jumps(equation.SmallestJump))
            ),
        ];
        double columns = linear.Count + curves.Sum(curve => curve.EffectiveDf);
        double degreesOfFreedom = StepCost * columns;
        var summary = new FitSummary(
            nameof(Shape.Monotone),
            steps,
            variance == 0,
            -observations.Deviance(prediction.Synthetic, prediction.Variance) / 2,
            degreesOfFreedom + 1,
            observations.Count,
            [.. Slopes(linear, equation.Coefficients, stepDesign), mse.Variance]
        )
        {
            Curves = curves,
        };
        (double, double[][]) start = (variance, [.. equation.Cones.Select(cone => cone.Levels)]);
        double[] leverage = stepDesign.Leverage(observations.Areas);
        double spare = observations.Count - degreesOfFreedom;
        return new UnivariateFit(observations, prediction, mse.Compute(leverage), summary, () =>
            new MonotoneEquation(linear, terms, observations, CancellationToken.None) { Start = start }
        )
        {
            AverageOverVariances = run =>
                mse.ExpectedSquaredError(
                    new HeldMeanProfile(observations, prediction.Synthetic, leverage, variance, spare),
                    prediction.Estimate,
                    spare,
                    run
                ),
        };
    }

    /// <summary>As the formula gives it, or else that of the linear fit's slope.</summary>
    private static int DirectionOf(Term term, double slope)
    {
        if (term.Direction != 0)
            return term.Direction;
        return slope < 0 ? -1 : 1;
    }

    private static CurveSummary Describe(MonotoneTerm term, double[] levels, int jumps) =>
        new(term.Text, nameof(Shape.Monotone), jumps)
        {
            Direction = term.Direction > 0 ? "Increasing" : "Decreasing",
            Steps = jumps + 1,
            Effect = d => levels[term.Knot[d]],
        };

    /// <summary>The linear coefficients but for the intercept, which the steps absorb.</summary>
    private static Parameter[] Slopes(Basis linear, double[] coefficients, StepDesign steps)
    {
        int p = linear.Count;
        double[] covariance = new double[p * p];
        for (int j = 1; j < p; j++)
            steps.Covariance.AsSpan((j - 1) * steps.Size, p - 1).CopyTo(covariance.AsSpan(j * p + 1));
        return linear.Parameters(coefficients, covariance, p)[1..];
    }
}
