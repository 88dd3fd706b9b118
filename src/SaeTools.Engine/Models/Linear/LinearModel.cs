using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The linear Fay-Herriot model.</summary>
internal static class LinearModel
{
    private const double ScanRatio = 1.7;

    public static UnivariateFit Fit(Design design, Observations observations, FitMethod method, RunContext context) =>
        Fit(Basis.Of(design, observations), observations, method, context);

    public static UnivariateFit Fit(Basis basis, Observations observations, FitMethod method, RunContext context)
    {
        var equation = new LinearEquation(basis, observations, method);
        equation.Load(observations.Direct);
        (double variance, int steps) =
            method == FitMethod.Moment
                ? VarianceRoot.Find(equation, observations.TypicalVariance, VarianceRoot.FitTolerance)
                : HighestMaximum(equation, observations, method, context);
        if (double.IsNaN(variance) || double.IsNaN(equation.Evaluate(variance).Value))
            throw UnivariateFit.NotConverged("area variance");
        var prediction = new Prediction(observations.Areas);
        equation.Predict(prediction);

        double[] covariance = equation.Regression.Factor.Inverse(),
            leverage = new double[observations.Areas];
        ColumnKernels.Forms(basis.Columns, covariance, basis.Count, basis.Columns, leverage);
        var mse = new SecondOrderMse(observations, variance, method);
        var summary = new FitSummary(
            method.ToString(),
            steps,
            variance == 0,
            -observations.Deviance(prediction.Synthetic, prediction.Variance) / 2,
            basis.Count + 1,
            observations.Count,
            [.. basis.Parameters(equation.Regression.Coefficients, covariance, basis.Count), mse.Variance]
        );
        return new UnivariateFit(observations, prediction, mse.Compute(leverage), summary, () =>
            new LinearEquation(basis, observations, method) { Start = variance }
        )
        {
            AverageOverVariances = run =>
                mse.ExpectedSquaredError(
                    new LinearProfile(basis, observations),
                    prediction.Estimate,
                    observations.Count - basis.Count,
                    run
                ),
        };
    }

    /// <summary>Very unequal sampling variances can give several maxima, so the whole range is scanned for them.</summary>
    private static (double Variance, int Steps) HighestMaximum(
        LinearEquation equation,
        Observations observations,
        FitMethod method,
        RunContext context
    )
    {
        double smallest = 1 / observations.Precision.Max(),
            largest = observations.SamplingVariance.Max();
        double ceiling =
            observations.Rows.Max(d => observations.Direct[d]) - observations.Rows.Min(d => observations.Direct[d]);
        (double Variance, int Steps, double Objective) best = (double.NaN, 0, double.NegativeInfinity);
        bool rises = false;
        for (
            double s = 0, below = 0;
            ;
            below = s, s = Math.Max(s * ScanRatio, Math.Max(smallest, 1e-10 * observations.TypicalVariance) / 8)
        )
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double value = equation.Evaluate(s).Value;
            if (value <= 0 && (rises || s == 0))
            {
                (double variance, int steps) =
                    s == 0 ? (0, 1) : VarianceRoot.Find(equation, s, VarianceRoot.FitTolerance, below, s);
                // An exact estimate makes the ML likelihood unbounded at 0, which is then the answer only if there is no other.
                bool isSpike =
                    observations.HasExact && method == FitMethod.ML && variance < 1e-6 * observations.TypicalVariance;
                double objective = isSpike ? double.MinValue : equation.Objective();
                if (!double.IsNaN(variance) && objective > best.Objective)
                    best = (variance, steps, objective);
            }
            rises = value > 0;
            // Beyond every ψ the weights are nearly equal, and with equal weights there is one maximum.
            if (
                (value <= 0 && s > Math.Min(4 * largest, ceiling * ceiling + observations.TypicalVariance))
                || s > 1e100
            )
                return (best.Variance, best.Steps);
        }
    }
}
