using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The linear Fay-Herriot model.</summary>
internal static class LinearModel
{
    public static UnivariateFit Fit(Design design, Observations observations, FitMethod method, RunContext context) =>
        Fit(Basis.Of(design, observations), observations, method, context);

    public static UnivariateFit Fit(Basis basis, Observations observations, FitMethod method, RunContext context)
    {
        var equation = new LinearEquation(basis, observations, method);
        equation.Load(observations.Direct);
        (double variance, int steps) =
            method == FitMethod.Moment
                ? VarianceRoot.Find(equation, observations.TypicalVariance, VarianceRoot.FitTolerance)
                : new LinearScan(equation, observations, method).HighestMaximum(context);
        if (double.IsNaN(variance) || double.IsNaN(equation.Evaluate(variance).Value))
            throw UnivariateFit.NotConverged("area variance");
        var prediction = new Prediction(observations.Areas);
        equation.Predict(prediction);

        double[] covariance = equation.Regression.Factor.Inverse();
        double[] leverage = new double[observations.Areas];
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

        int spare = observations.Count - basis.Count;
        IRefitter CreateRefitter() => new LinearEquation(basis, observations, method) { Start = variance };
        double[] Average(RunContext run) =>
            mse.ExpectedSquaredError(new LinearProfile(basis, observations), prediction.Estimate, spare, run);
        return new UnivariateFit(observations, prediction, mse.Compute(leverage), summary, CreateRefitter)
        {
            AverageOverVariances = Average,
        };
    }
}
