using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>How normal one level's standardised residuals are.</summary>
/// <param name="Normality">Shapiro and Francia's W′.</param>
internal readonly record struct LevelShape(double Normality, double Largest);

/// <summary>The statistics of one fit or refit of a unit-level model.</summary>
/// <param name="Moran">Of the areas' residuals; NaN without neighbours.</param>
/// <param name="Spread">The correlation of the units' squared residuals with their fitted values.</param>
/// <param name="Curvature">The largest score statistic for a covariate's square and cube.</param>
/// <param name="Bias">What the model expects of the survey's own records, less what they have.</param>
internal readonly record struct UnitStatistics(
    LevelShape Areas,
    LevelShape Units,
    double Moran,
    double Spread,
    double Curvature,
    string? Curved,
    Welfare Bias
);

/// <summary>One thread's workspace for a unit-level model's residuals of both levels, and their statistics.</summary>
internal sealed class UnitResiduals
{
    /// <summary>Fitted values that differ by less than this share of their size differ only by round-off.</summary>
    private const double RoundOff = 1e-12;

    private readonly UnitSample _sample;
    private readonly WelfareScale _scale;
    private readonly MoranIndex? _moran;
    private readonly PolynomialContrast[] _contrasts;
    private readonly NormalScores _areaScores;
    private readonly NormalScores _unitScores;
    private readonly double[] _fitted;
    private readonly double[] _sorted;

    public UnitResiduals(NestedErrorRun run, MoranIndex? moran)
    {
        _moran = moran;
        _sample = run.Model.Units;
        _scale = run.Targets.Sample.Scale;
        Areas = new double[_sample.Areas];
        Units = new double[_sample.Records];
        _fitted = new double[_sample.Records];
        _sorted = new double[_sample.Records];
        _areaScores = new NormalScores(_sample.Areas);
        _unitScores = new NormalScores(_sample.Records);
        _contrasts =
        [
            .. run
                .Survey.Design.Columns.Where(column => column.IsQuantity)
                .Select(column => PolynomialContrast.Of(column, run.Survey.Rows, BeyondDesign))
                .Where(contrast => contrast.Directions.Count > 0),
        ];
    }

    /// <summary>(ȳ − x̄'β)/√(s + σ²/n) for each sampled area, as last standardised.</summary>
    public double[] Areas { get; }

    /// <summary>(y − x'β − û)/√(σ² − g₁) for each record, as last standardised.</summary>
    public double[] Units { get; }

    /// <param name="response">On the model's scale.</param>
    public void Standardise(double[] response, NestedParameters fit)
    {
        for (int d = 0; d < Areas.Length; d++)
            Areas[d] = fit.MeanResiduals[d] / Math.Sqrt(fit.AreaVariance + fit.UnitVariance / fit.Size(d));
        ColumnKernels.Combine(_sample.Columns, fit.Coefficients, _fitted);
        for (int i = 0; i < Units.Length; i++)
        {
            int d = _sample.AreaOf[i];
            _fitted[i] += fit.Effect(d);
            Units[i] = (response[i] - _fitted[i]) / ResidualDeviation(fit, d);
        }
    }

    /// <param name="values">The same response, on the published scale.</param>
    public UnitStatistics Measure(double[] response, double[] values, NestedParameters fit)
    {
        Standardise(response, fit);
        double curvature = 0;
        string? curved = null;
        foreach (PolynomialContrast contrast in _contrasts)
        {
            double score = contrast.Score(Units);
            if (score < curvature)
                continue;
            curvature = score;
            curved = contrast.Column.Name;
        }
        LevelShape areas = ShapeOf(Areas, _areaScores);
        LevelShape units = ShapeOf(Units, _unitScores);
        double moran = _moran?.Of(Areas) ?? double.NaN;
        return new UnitStatistics(areas, units, moran, Spread(), curvature, curved, Bias(values, fit));
    }

    /// <summary>A record takes part in its own û, so it lies closer to x'β + û than a census unit does.</summary>
    private static double ResidualDeviation(NestedParameters fit, int area) =>
        Math.Sqrt(fit.UnitVariance - fit.EffectVariance(area));

    private LevelShape ShapeOf(double[] residuals, NormalScores scores)
    {
        double normality = scores.Agreement(residuals, _sorted.AsSpan(0, residuals.Length));
        return new LevelShape(normality, Math.Abs(residuals[OutlierTest.Farthest(residuals)]));
    }

    private double Spread()
    {
        double meanFitted = Kernels.Sum(_fitted) / _fitted.Length;
        double meanSquare = Kernels.Dot(Units, Units) / Units.Length;
        double products = 0;
        double ofFitted = 0;
        double ofSquares = 0;
        for (int i = 0; i < Units.Length; i++)
        {
            double fitted = _fitted[i] - meanFitted;
            double square = Units[i] * Units[i] - meanSquare;
            products += fitted * square;
            ofFitted += fitted * fitted;
            ofSquares += square * square;
        }
        bool varies = ofFitted > RoundOff * RoundOff * Kernels.Dot(_fitted, _fitted) && ofSquares > 0;
        return varies ? products / Math.Sqrt(ofFitted * ofSquares) : 0;
    }

    private Welfare Bias(double[] values, NestedParameters fit)
    {
        Welfare sum = default;
        for (int i = 0; i < values.Length; i++)
        {
            double deviation = ResidualDeviation(fit, _sample.AreaOf[i]);
            sum += _scale.Expected(_fitted[i], deviation) - _scale.Of(values[i]);
        }
        return 1.0 / values.Length * sum;
    }

    private (double[] Left, double Squares) BeyondDesign(double[] power)
    {
        double[] left = [.. power];
        PolynomialContrast.RemoveParts(left, _sample.Columns);
        return (left, Kernels.Dot(power, power));
    }
}
