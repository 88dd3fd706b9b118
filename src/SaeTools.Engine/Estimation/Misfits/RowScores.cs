using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// What each row's data say against its prediction from all other rows. With that prediction's variance s, the score is
/// (y − prediction)/(s + ψ), and its variance is the information 1/(s + ψ). A family's working data are skewed, but the
/// score is then that of the exact likelihood, so its mean is still 0.
/// </summary>
internal sealed class RowScores
{
    /// <summary>Keeps the information positive where a row's own estimate has all the weight.</summary>
    private const double MostShrinkage = 1 - 1e-12;

    private readonly ModelRun _run;
    private readonly int _indicator;

    public RowScores(ModelRun run, int indicator)
    {
        _run = run;
        _indicator = indicator;
        Observations observations = run.Indicators[indicator].Observations;
        Prediction fit = run.Fit.Prediction;
        ResidualView view = run.Residuals(indicator);
        Rows = observations.HasExact ? Array.FindAll(view.Rows, row => !observations.IsExact[row]) : view.Rows;
        SamplingVariance = new double[Count];
        Score = new double[Count];
        Information = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            int cell = fit.Layout.Cell(indicator, Rows[i]);
            double direct = observations.Direct[Rows[i]];
            double psi = observations.SamplingVariance[Rows[i]];
            SamplingVariance[i] = psi;
            if (view.AreCorrelated)
            {
                Information[i] = (1 - Math.Clamp(fit.G1[cell] / psi, 0, MostShrinkage)) / psi;
                Score[i] = (direct - fit.Estimate[cell]) / psi;
            }
            else
            {
                Information[i] = 1 / (fit.Variance[cell] + psi);
                Score[i] = (direct - fit.Synthetic[cell]) * Information[i];
            }
        }
    }

    public string Name => Wording.Quote(_run.Names[_indicator]);

    /// <summary>The table's rows that have a sampling error. The vectors have a value for each.</summary>
    public int[] Rows { get; }

    public int Count => Rows.Length;

    /// <summary>ψ.</summary>
    public double[] SamplingVariance { get; }

    public double[] Score { get; }

    public double[] Information { get; }

    /// <summary>1 − γ: the share of a move of the prediction that reaches the estimate.</summary>
    public double Reliance(int i) => SamplingVariance[i] * Information[i];

    public double InRmses(double shift, int i) =>
        shift / Math.Sqrt(_run.Fit.Mse[_run.Layout.Cell(_indicator, Rows[i])]);
}
