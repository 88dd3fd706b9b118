using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>
/// Fay-Herriot with monotone terms. It has one rule for the area variance, whatever the method asked for.
/// </summary>
internal static class MonotoneModel
{
    private const int LeastDistinct = 3;

    /// <summary>A step is placed by the data as well as sized, so it uses more than one degree of freedom.</summary>
    private const double StepCost = 1.5;

    /// <summary>The projection must be finer than the search for the variance, which relies on it.</summary>
    private const double ProjectionTolerance = VarianceRoot.FitTolerance / 100;

    public static UnivariateFit Fit(Design design, Observations observations, RunContext context)
    {
        MonotoneTerm[] terms = BuildTerms(design, observations, context);
        DesignColumn[] linearColumns = [.. design.Columns.Where(column => column.Shape == Shape.Linear)];
        Basis linear = Basis.Of(design, observations, linearColumns);

        var equation = new MonotoneEquation(linear, terms, observations, context.Cancellation);
        equation.Load(observations.Direct, ProjectionTolerance);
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

        double[][] levels = [.. equation.Cones.Select(cone => cone.Levels)];
        double[] leverage = stepDesign.Leverage(observations.Areas);
        double spare = observations.Count - degreesOfFreedom;
        IRefitter CreateRefitter() =>
            new MonotoneEquation(linear, terms, observations, CancellationToken.None) { Start = (variance, levels) };
        double[] Average(RunContext run)
        {
            var profile = new HeldMeanProfile(observations, prediction.Synthetic, leverage, variance, spare);
            return mse.ExpectedSquaredError(profile, prediction.Estimate, spare, run);
        }
        return new UnivariateFit(observations, prediction, mse.Compute(leverage), summary, CreateRefitter)
        {
            AverageOverVariances = Average,
        };
    }

    private static MonotoneTerm[] BuildTerms(Design design, Observations observations, RunContext context)
    {
        foreach (DesignColumn column in design.Curves)
            CurveRules.RequireDistinct(column.Term!.Text, column, observations, LeastDistinct);
        UnivariateFit straight = LinearModel.Fit(design, observations, FitMethod.REML, context);

        List<MonotoneTerm> terms = [];
        foreach ((DesignColumn column, Parameter slope) in design.Columns.Zip(straight.Summary.Parameters))
        {
            if (column.Shape == Shape.Monotone)
                terms.Add(new MonotoneTerm(column, DirectionOf(column.Term!, slope.Estimate), observations));
        }
        return [.. terms];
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
        int size = linear.Count;
        double[] covariance = new double[size * size];
        for (int j = 1; j < size; j++)
        {
            // The side columns lack the intercept, so its row and column stay 0.
            ReadOnlySpan<double> row = steps.Covariance.AsSpan((j - 1) * steps.Size, size - 1);
            row.CopyTo(covariance.AsSpan(j * size + 1));
        }
        return linear.Parameters(coefficients, covariance, size)[1..];
    }
}
