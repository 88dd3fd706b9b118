namespace SaeTools.Studies;

internal enum ErrorShape
{
    Normal,
    LogNormal,
    HeavyTailed,
}

/// <summary>
/// A plain line in the first two of many covariates, which all have something in common. Area effects and sampling
/// errors have the same shape. Every eighth area has no sample.
/// </summary>
internal sealed record AutomaticDraw(int Areas, ErrorShape Errors = ErrorShape.Normal)
{
    public const string TrueFormula = "y ~ x1 + x2";

    private const double CovariateCorrelation = 0.2;

    /// <summary>Gives a log-normal the skewness 2.9.</summary>
    private const double LogDeviation = 0.7;
    private const int TailDegrees = 4;

    public int Covariates { get; init; } = 40;

    /// <summary>At 0 the family is Normal. Far above it, the values are positive amounts.</summary>
    public double Level { get; init; }

    public static ModelOptions Options => new() { Automatic = true };

    public string Formula => $"y ~ {string.Join(" + ", Enumerable.Range(1, Covariates).Select(j => $"x{j}"))}";

    public AreaDraw Draw(Draws draws)
    {
        double[] Column(Func<int, double> of) => [.. Enumerable.Range(0, Areas).Select(of)];
        double[] common = Column(_ => draws.Normal(CovariateCorrelation));
        double[][] x =
        [
            .. Enumerable
                .Range(0, Covariates)
                .Select(_ => Column(d => common[d] + draws.Normal(1 - CovariateCorrelation))),
        ];
        double[] truth = Column(d => Level + 2 * x[0][d] - 1.5 * x[1][d] + Error(draws));
        double[] variances = Column(_ => Math.Pow(4, draws.Uniform(-0.5, 1)));
        double[] direct = Column(d => d % 8 == 7 ? double.NaN : truth[d] + Math.Sqrt(variances[d]) * Error(draws));
        (string, double[])[] columns =
        [
            ("y", direct),
            ("y_var", variances),
            .. x.Select((values, j) => ($"x{j + 1}", values)),
        ];
        return new AreaDraw(Simulation.TableOf(columns), truth);
    }

    /// <summary>With mean 0 and variance 1.</summary>
    private double Error(Draws draws)
    {
        double z = draws.Normal();
        if (Errors == ErrorShape.Normal)
            return z;
        if (Errors == ErrorShape.LogNormal)
        {
            double variance = LogDeviation * LogDeviation;
            return (Math.Exp(LogDeviation * z - variance / 2) - 1) / Math.Sqrt(Math.Exp(variance) - 1);
        }
        double chiSquare = Enumerable.Range(0, TailDegrees).Sum(_ => Math.Pow(draws.Normal(), 2));
        return z * Math.Sqrt((TailDegrees - 2) / chiSquare);
    }
}
