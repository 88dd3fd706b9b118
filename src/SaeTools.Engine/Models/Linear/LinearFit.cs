using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The linear model at an area variance.</summary>
internal sealed class LinearFit : UnivariateFit
{
    private readonly Basis _basis;
    private readonly FitMethod _method;
    private readonly double _variance;
    private readonly SecondOrderMse _secondOrder;

    /// <param name="equation">A workspace that holds the direct estimates.</param>
    public LinearFit(Basis basis, Observations observations, FitMethod method, Optimum optimum, LinearEquation equation)
        : base(observations)
    {
        _basis = basis;
        _method = method;
        Optimum = optimum;
        _variance = optimum.Point[0];
        if (double.IsNaN(_variance) || double.IsNaN(equation.Evaluate(_variance).Value))
            throw NotConverged("area variance");
        equation.Predict(Prediction);

        double[] covariance = equation.Regression.Factor.Inverse();
        double[] leverage = new double[observations.Areas];
        ColumnKernels.Forms(basis.Columns, covariance, basis.Count, basis.Columns, leverage);
        _secondOrder = new SecondOrderMse(observations, _variance, method);
        Mse = _secondOrder.Compute(leverage);
        Summary = new FitSummary(
            method.ToString(),
            optimum.Steps,
            _variance == 0,
            -observations.Deviance(Prediction.Synthetic, Prediction.Variance) / 2,
            basis.Count + 1,
            observations.Count,
            [.. basis.Parameters(equation.Regression.Coefficients, covariance, basis.Count), _secondOrder.Variance]
        );
    }

    public override double[] Mse { get; }

    public override FitSummary Summary { get; }

    protected override string OtherMend => ", or use -Method AdjustedREML, which keeps it positive";

    public override double[] ExpectedSquaredError(RunContext context)
    {
        var profile = new LinearProfile(_basis, Observations);
        int spare = Observations.Count - _basis.Count;
        return _secondOrder.ExpectedSquaredError(profile, Prediction.Estimate, spare, context);
    }

    public override IRefitter CreateRefitter() =>
        new LinearEquation(_basis, Observations, _method) { Start = _variance };
}
