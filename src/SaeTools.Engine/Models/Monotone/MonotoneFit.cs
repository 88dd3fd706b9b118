using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>The monotone model at an area variance.</summary>
internal sealed class MonotoneFit : UnivariateFit
{
    /// <summary>A step is placed by the data as well as sized, so it uses more than one degree of freedom.</summary>
    private const double StepCost = 1.5;

    private readonly Basis _linear;
    private readonly MonotoneTerm[] _terms;
    private readonly double _variance;
    private readonly double[][] _levels;
    private readonly double[] _leverage;
    private readonly SecondOrderMse _secondOrder;

    /// <summary>The observed areas less the degrees of freedom of θ.</summary>
    private readonly double _spare;

    /// <param name="equation">Last evaluated at the optimum.</param>
    public MonotoneFit(
        Basis linear,
        MonotoneTerm[] terms,
        Observations observations,
        Optimum optimum,
        MonotoneEquation equation
    )
        : base(observations)
    {
        _linear = linear;
        _terms = terms;
        _variance = optimum.Point[0];
        _levels = [.. equation.Cones.Select(cone => cone.Levels)];
        equation.Predict(Prediction);

        double[] weights = new double[observations.Areas];
        Kernels.Weights(observations.Precision, _variance, weights);
        var stepDesign = new StepDesign(linear, terms, equation, weights);
        _leverage = stepDesign.Leverage(observations.Areas);
        _secondOrder = new SecondOrderMse(observations, _variance, FitMethod.REML);
        Mse = _secondOrder.Compute(_leverage);

        CurveSummary[] curves =
        [
            .. terms.Zip(equation.Cones, (term, cone) =>
                Describe(term, cone.Levels, cone.Jumps(equation.SmallestJump))
            ),
        ];
        double columns = linear.Count + curves.Sum(curve => curve.EffectiveDf);
        double degreesOfFreedom = StepCost * columns;
        _spare = observations.Count - degreesOfFreedom;
        Summary = new FitSummary(
            nameof(Shape.Monotone),
            optimum.Steps,
            _variance == 0,
            -observations.Deviance(Prediction.Synthetic, Prediction.Variance) / 2,
            degreesOfFreedom + 1,
            observations.Count,
            [.. Slopes(linear, equation.Coefficients, stepDesign), _secondOrder.Variance]
        )
        {
            Curves = curves,
        };
    }

    public override double[] Mse { get; }

    public override FitSummary Summary { get; }

    public override double[] ExpectedSquaredError(RunContext context)
    {
        var profile = new HeldMeanProfile(Observations, Prediction.Synthetic, _leverage, _variance, _spare);
        return _secondOrder.ExpectedSquaredError(profile, Prediction.Estimate, _spare, context);
    }

    public override IRefitter CreateRefitter() =>
        new MonotoneEquation(_linear, _terms, Observations, CancellationToken.None) { Start = (_variance, _levels) };

    public override void Warn(FitSubject subject, RunContext context)
    {
        if (subject.Method != FitMethod.REML)
        {
            context.Warn(
                "A monotone model has its own rule for the area variance, "
                    + $"so -Method {subject.Method} has no effect on it."
            );
        }
        base.Warn(subject, context);
    }

    private static CurveSummary Describe(MonotoneTerm term, double[] levels, int jumps) =>
        new(term.Text, nameof(Shape.Monotone), jumps)
        {
            Direction = term.Direction > 0 ? "Increasing" : "Decreasing",
            Steps = jumps + 1,
            Effect = Array.ConvertAll(term.Knot, knot => levels[knot]),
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
