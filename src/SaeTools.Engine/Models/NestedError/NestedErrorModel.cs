using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>The fit of y = x'β + u + e to survey records, with u ~ N(0, s) for each area and e ~ N(0, σ²).</summary>
internal sealed class NestedErrorModel
{
    /// <summary>From this λ = s/σ² on, even one record outweighs the regression, and there is one maximum.</summary>
    private const double EndOfScan = 4;

    /// <summary>Residuals within areas below this share of the values' own size are round-off.</summary>
    private const double NoResidual = 1e-11;

    /// <param name="response">Each record's y on the model's scale.</param>
    public NestedErrorModel(UnitSample units, double[] response, bool isRestricted, RunContext context)
    {
        Units = units;
        Response = response;
        IsRestricted = isRestricted;
        var equation = new NestedEquation(units, isRestricted);
        equation.Load(response);
        double first = 1 / (8 * units.Sizes.Max());
        (double ratio, int steps) = VarianceScan.Highest(equation, equation.Objective, first, EndOfScan, context);
        bool hasConverged = !double.IsNaN(ratio) && !double.IsNaN(equation.Evaluate(ratio).Value);
        if (!hasConverged || !(Math.Sqrt(equation.Current.UnitVariance) > NoResidual * response.Max(Math.Abs)))
        {
            throw new SaeException(
                ErrorId.NotConverged,
                "Within each area, the response is constant or follows exactly from the covariates, so the records "
                    + "have no variance of their own. Check the formula; for areas' estimates, use Invoke-FayHerriot."
            );
        }

        Parameters = equation.Current;
        Precision = new NestedPrecision(units, equation, isRestricted);
        Summary = new FitSummary(
            isRestricted ? nameof(FitMethod.REML) : nameof(FitMethod.ML),
            steps,
            OnBoundary: ratio == 0,
            equation.LogLikelihood(),
            ParameterCount: units.Basis.Count + 2,
            units.Records,
            [
                .. units.Basis.Parameters(Parameters.Coefficients, Precision.Coefficients, units.Basis.Count),
                Parameter.Variance(Parameters.AreaVariance, Math.Sqrt(Precision.OfAreaVariance)),
                new(
                    "(UnitVariance)",
                    Parameters.UnitVariance,
                    Math.Sqrt(Precision.OfUnitVariance),
                    ParameterKind.Variance
                ),
            ]
        );
    }

    public UnitSample Units { get; }

    /// <summary>Each record's y on the model's scale.</summary>
    public double[] Response { get; }

    public bool IsRestricted { get; }

    public NestedParameters Parameters { get; }

    public NestedPrecision Precision { get; }

    public FitSummary Summary { get; }

    /// <summary>For each row's mean, what averaging over the variances adds to its MSE; never less than 0.</summary>
    public double[] ExcessError(AreaMeans means, RunContext context)
    {
        double[] published = new double[means.Rows];
        means.Predict(Parameters, published, g1: []);
        double[] expected = VarianceGrid.ExpectedSquaredError(
            new RatioProfile(Units, Response, means),
            published,
            Parameters.Ratio,
            error: Math.Sqrt(Precision.OfAreaVariance) / Parameters.UnitVariance,
            total: Parameters.Ratio + 1 / Units.Sizes.Median(),
            Units.AreaDegrees,
            context
        );
        double[] mse = means.Mse(Parameters, Precision, new double[means.Rows]);
        return [.. expected.Zip(mse, (averaged, plain) => Math.Max(0, averaged - plain))];
    }

    /// <summary>The model at other ratios λ, with β and log σ² integrated out.</summary>
    private sealed class RatioProfile : IVarianceProfile
    {
        private readonly NestedEquation _equation;
        private readonly AreaMeans _means;
        private readonly double _inflation;

        public RatioProfile(UnitSample units, double[] response, AreaMeans means)
        {
            _equation = new NestedEquation(units, isRestricted: true);
            _equation.Load(response);
            _means = means;
            // Given λ, the mean of σ² is the residual squares over ν − 2, where its estimate has ν.
            double freedom = units.Records - units.Basis.Count;
            _inflation = freedom / Math.Max(1, freedom - 2);
        }

        public double LogLikelihood(ReadOnlySpan<double> point) =>
            double.IsNaN(_equation.Evaluate(point[0]).Value) ? double.NaN : _equation.Objective();

        public void Predict(Span<double> estimate, Span<double> variance)
        {
            NestedParameters parameters = _equation.Current;
            _means.Predict(parameters, estimate, variance);
            for (int row = 0; row < variance.Length; row++)
            {
                double g2 = parameters.UnitVariance * _means.G2(parameters, row, _equation.InverseGram);
                variance[row] = _inflation * (variance[row] + g2);
            }
        }
    }
}
