using MathNet.Numerics.Distributions;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models.Families;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Tests whether the area variance grows as a power of the sampling variance, as it does where small areas differ more
/// than large ones. A row's score for its own variance is its squared score less its information, and the statistic is
/// the z value of their slope on log ψ.
/// </summary>
internal sealed class SmallAreaSpread : Misfit
{
    /// <summary>It matters where the noisiest third has this many times the variance that it should.</summary>
    private const double LeastRatio = 1.3;

    /// <summary>A standard deviation of log ψ below this is no spread of sizes.</summary>
    private const double LeastSpread = 1e-3;

    /// <summary>A residual counts as three standard deviations at most, so that one outlier cannot decide.</summary>
    private const double MostSquare = 9;

    private const int Thirds = 3;

    private readonly RowScores _scores;
    private readonly ModelSpec _spec;

    /// <summary>log ψ, up to a constant.</summary>
    private readonly double[] _noise;

    public SmallAreaSpread(ModelRun run, int indicator, RowScores scores)
    {
        _scores = scores;
        _spec = run.Problem!.Spec;
        _noise = new double[scores.Count];
        // A working variance depends on the row's own data, and its size does not.
        RowData? data = _spec.HasWorkingData ? run.Indicators[indicator].Response.Data : null;
        double totalWeight = 0;
        double weightedNoise = 0;
        for (int i = 0; i < scores.Count; i++)
        {
            _noise[i] = data is null ? Math.Log(scores.SamplingVariance[i]) : -Math.Log(data.Size[scores.Rows[i]]);
            totalWeight += Weight(i);
            weightedNoise += Weight(i) * _noise[i];
        }

        double slope = 0;
        double squares = 0;
        double excessSquares = 0;
        double information = 0;
        for (int i = 0; i < scores.Count; i++)
        {
            double centred = _noise[i] - weightedNoise / totalWeight;
            slope += centred * Excess(i);
            squares += Weight(i) * centred * centred;
            excessSquares += Excess(i) * Excess(i) / scores.Information[i];
            information += scores.Information[i];
        }
        if (!(squares > LeastSpread * LeastSpread * totalWeight))
        {
            Obstacle = "All areas are measured equally well.";
            return;
        }
        // A squared normal residual has a variance of 2, and one with heavy tails has more.
        double varianceOfSquare = Math.Max(2, excessSquares / information);
        Statistic = slope / Math.Sqrt(varianceOfSquare * squares);
        PValue = Normal.CDF(0, 1, -Statistic);
    }

    public override string Name => "SmallAreaSpread";

    public override bool Matters => Ratio > LeastRatio;

    public override string Problem =>
        $"The third of the areas where {_scores.Name} is measured worst vary {Wording.Number(Ratio, 2)} times as much "
        + "as the model allows, so their intervals are too short";

    public override string Step
    {
        get
        {
            const string Check = "check that their sampling errors are not understated";
            string what = _spec switch
            {
                { Indicators: > 1 } => "each indicator",
                { Shape: not Shape.Linear } => "the covariates by their names alone",
                _ => "it",
            };
            if (_spec.Automatic)
                return $"give -Size the areas' populations if it has none, and {Check}";
            return _spec.HasCorrelatedErrors ? Check : $"fit {what} with Select-SaeModel -Automatic, or {Check}";
        }
    }

    /// <summary>The mean squared standardised residual of the noisiest third.</summary>
    private double Ratio =>
        ByNoise[^1].Sum(i => _scores.Score[i] * _scores.Score[i]) / ByNoise[^1].Sum(i => _scores.Information[i]);

    private int[][] ByNoise =>
        field ??= [
            .. Enumerable
                .Range(0, _scores.Count)
                .OrderBy(i => _noise[i])
                .Select((i, rank) => (Row: i, Third: Thirds * rank / _scores.Count))
                .GroupBy(row => row.Third, (_, rows) => rows.Select(row => row.Row).ToArray()),
        ];

    /// <summary>Each third gets the area variance of one scoring step, and its rows are shrunk again.</summary>
    public override IEnumerable<double> Shifts()
    {
        foreach (int[] third in ByNoise)
        {
            double step = third.Sum(Excess) / third.Sum(Weight);
            foreach (int i in third)
            {
                double psi = _scores.SamplingVariance[i];
                double reliance = psi / Math.Max(psi, 1 / _scores.Information[i] + step);
                double residual = _scores.Score[i] / _scores.Information[i];
                yield return _scores.InRmses((_scores.Reliance(i) - reliance) * residual, i);
            }
        }
    }

    private double Excess(int i) =>
        Math.Min(_scores.Score[i] * _scores.Score[i], MostSquare * _scores.Information[i]) - _scores.Information[i];

    /// <summary>Half the variance of <see cref="Excess"/>.</summary>
    private double Weight(int i) => _scores.Information[i] * _scores.Information[i];
}
