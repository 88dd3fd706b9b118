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
internal abstract class UnitResiduals
{
    /// <summary>Fitted values that differ by less than this share of their size differ only by round-off.</summary>
    private const double RoundOff = 1e-12;

    private readonly MoranIndex? _moran;
    private readonly PolynomialContrast[] _contrasts;
    private readonly NormalScores _areaScores;
    private readonly double[] _sorted;

    /// <param name="records">Those of the survey's used records that have a residual.</param>
    /// <param name="beyondDesign">As <see cref="PolynomialContrast.Of"/> takes it.</param>
    protected UnitResiduals(
        SurveyUnits survey,
        int[] records,
        MoranIndex? moran,
        Func<double[], (double[] Left, double Squares)> beyondDesign
    )
    {
        _moran = moran;
        Areas = new double[survey.Areas.Length];
        Records = records;
        Units = new double[records.Length];
        Fitted = new double[Units.Length];
        _sorted = new double[Units.Length];
        _areaScores = new NormalScores(Areas.Length);
        _contrasts =
        [
            .. survey
                .Design.Columns.Where(column => column.IsQuantity)
                .Select(column =>
                    PolynomialContrast.Of(
                        column,
                        Array.ConvertAll(records, record => survey.Rows[record]),
                        beyondDesign
                    )
                )
                .Where(contrast => contrast.Directions.Count > 0),
        ];
    }

    /// <summary>Each sampled area's standardised residual, as last measured.</summary>
    public double[] Areas { get; }

    public int[] Records { get; }

    /// <summary>Each of those records'.</summary>
    public double[] Units { get; }

    /// <summary>Each record's predictor.</summary>
    protected double[] Fitted { get; }

    private NormalScores UnitScores => field ??= new NormalScores(Representative().Length);

    public static UnitResiduals Of(UnitRun run, MoranIndex? moran) =>
        run is NestedErrorRun plain
            ? new PlainResiduals(plain, moran)
            : new MultilevelResiduals((MultilevelRun)run, moran);

    public abstract UnitStatistics OfFit();

    /// <summary>What a correct model gives; null if a refit did not converge.</summary>
    public abstract UnitStatistics? OfDraw(ref NormalStream stream);

    /// <summary>To be called after <see cref="OfFit"/>.</summary>
    public abstract AreaShifts Shifts();

    /// <param name="areNormal">False for the residuals of 0s and 1s, whose shape says nothing.</param>
    protected UnitStatistics Measure(bool areNormal = true)
    {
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
        LevelShape areas = ShapeOf(Areas, Areas, _areaScores);
        LevelShape units = areNormal ? ShapeOf(Units, Representative(), UnitScores) : default;
        double moran = _moran?.Of(Areas) ?? double.NaN;
        return new UnitStatistics(areas, units, moran, areNormal ? Spread() : 0, curvature, curved, Bias: default);
    }

    /// <summary>As many of <see cref="Units"/> as make a sample in which each had the same chance.</summary>
    protected virtual double[] Representative() => Units;

    /// <param name="sample">Those of the residuals that must be normal.</param>
    private LevelShape ShapeOf(double[] residuals, double[] sample, NormalScores scores)
    {
        double normality = scores.Agreement(sample, _sorted.AsSpan(0, sample.Length));
        return new LevelShape(normality, Math.Abs(residuals[OutlierTest.Farthest(residuals)]));
    }

    private double Spread()
    {
        double meanFitted = Kernels.Sum(Fitted) / Fitted.Length;
        double meanSquare = Kernels.Dot(Units, Units) / Units.Length;
        double products = 0;
        double ofFitted = 0;
        double ofSquares = 0;
        for (int i = 0; i < Units.Length; i++)
        {
            double fitted = Fitted[i] - meanFitted;
            double square = Units[i] * Units[i] - meanSquare;
            products += fitted * square;
            ofFitted += fitted * fitted;
            ofSquares += square * square;
        }
        bool varies = ofFitted > RoundOff * RoundOff * Kernels.Dot(Fitted, Fitted) && ofSquares > 0;
        return varies ? products / Math.Sqrt(ofFitted * ofSquares) : 0;
    }
}
