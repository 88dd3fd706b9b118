using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// The nested error model's residuals: (ȳ − x̄'β)/√(s + σ²/n) for areas, and (y − x'β − û)/√(σ² − g₁) for records. A
/// draw is a refit to records that were drawn from the fit.
/// </summary>
internal sealed class PlainResiduals(NestedErrorRun run, MoranIndex? moran)
    : UnitResiduals(run.Survey, [.. Enumerable.Range(0, run.Survey.Rows.Length)], moran, power =>
        BeyondDesign(power, run.Model.Units)
    )
{
    private readonly UnitSample _sample = run.Model.Units;
    private readonly NestedSimulator _simulator = new(run.Model, run.Targets);

    public override UnitStatistics OfFit() => Measure(run.Model.Response, run.Survey.Values, run.Model.Parameters);

    public override UnitStatistics? OfDraw(ref NormalStream stream)
    {
        _simulator.DrawRecords(ref stream);
        return _simulator.TryRefitRecords() ? Measure(_simulator.Response, _simulator.Values, _simulator.Refit) : null;
    }

    public override AreaShifts Shifts()
    {
        NestedParameters fit = run.Model.Parameters;
        return new AreaShifts(fit.AreaVariance, [.. _sample.Sizes.Select(n => fit.UnitVariance / n)], Areas);
    }

    /// <summary>A record takes part in its own û, so it lies closer to x'β + û than a census unit does.</summary>
    private static double ResidualDeviation(NestedParameters fit, int area) =>
        Math.Sqrt(fit.UnitVariance - fit.EffectVariance(area));

    private static (double[] Left, double Squares) BeyondDesign(double[] power, UnitSample sample)
    {
        double[] left = [.. power];
        PolynomialContrast.RemoveParts(left, sample.Columns);
        return (left, Kernels.Dot(power, power));
    }

    /// <param name="response">On the model's scale.</param>
    /// <param name="values">The same on the published scale.</param>
    private UnitStatistics Measure(double[] response, double[] values, NestedParameters fit)
    {
        for (int d = 0; d < Areas.Length; d++)
            Areas[d] = fit.MeanResiduals[d] / Math.Sqrt(fit.AreaVariance + fit.UnitVariance / fit.Size(d));
        ColumnKernels.Combine(_sample.Columns, fit.Coefficients, Fitted);
        for (int i = 0; i < Units.Length; i++)
        {
            int d = _sample.AreaOf[i];
            Fitted[i] += fit.Effect(d);
            Units[i] = (response[i] - Fitted[i]) / ResidualDeviation(fit, d);
        }
        return Measure() with { Bias = Bias(values, fit) };
    }

    private Welfare Bias(double[] values, NestedParameters fit)
    {
        WelfareScale scale = run.Targets.Sample.Scale;
        Welfare sum = default;
        for (int i = 0; i < values.Length; i++)
            sum += scale.Expected(Fitted[i], ResidualDeviation(fit, _sample.AreaOf[i])) - scale.Of(values[i]);
        return 1.0 / values.Length * sum;
    }
}
