using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Families;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// One thread's view of one indicator's residuals, in the fit or in a refit. Vectors have a value for each of the
/// <see cref="Rows"/>. Every model is seen as y = prediction + u + e, with variances s and ψ.
/// </summary>
/// <remarks>
/// In independent areas the prediction is θ. Where rows share effects, it is that from all other rows. A normal model
/// has y − estimate = (1 − γ)(y − that prediction) with γ = g₁/ψ = s/(s + ψ), so both follow from what a fit gives.
/// </remarks>
internal sealed class Residuals
{
    /// <summary>Keeps s finite where a row's own estimate has all the weight.</summary>
    private const double MostShrinkage = 1 - 1e-12;

    private readonly int[] _cells;
    private readonly double[] _mse;

    /// <summary>With periods, the places of each area's rows.</summary>
    private readonly int[][] _series = [];

    /// <summary>The view of the fit itself, until <see cref="Load"/> is called.</summary>
    public Residuals(ModelRun run, int indicator)
    {
        Observations observations = run.Indicators[indicator].Observations;
        Prediction fit = run.Fit.Prediction;
        ResidualView view = run.Residuals(indicator);
        AreCorrelated = view.AreCorrelated;
        Rows = view.Rows;
        _cells = [.. Rows.Select(row => fit.Layout.Cell(indicator, row))];
        _mse = [.. _cells.Select(cell => run.Fit.Mse[cell])];
        SamplingVariance = [.. Rows.Select(row => observations.SamplingVariance[row])];
        Direct = new double[Count];
        Estimate = new double[Count];
        G1 = new double[Count];
        Variance = new double[Count];
        Z = new double[Count];
        Marginal = AreCorrelated ? new double[Count] : Z;
        Scratch = new double[Count];
        AreaZ = Z;
        if (view.AreaOfRow is { } areaOf)
        {
            _series = [.. Enumerable.Range(0, Count).GroupBy(i => areaOf[Rows[i]], (_, places) => places.ToArray())];
            AreaZ = new double[Count];
        }
        Load(run.Direct, fit);
        if (QuantilesOf(run) is { } quantiles)
            Normalise(quantiles, fit);
    }

    /// <summary>Whether rows share effects: neighbours, periods or groups.</summary>
    public bool AreCorrelated { get; }

    /// <summary>The observed rows of the table.</summary>
    public int[] Rows { get; }

    public int Count => Rows.Length;

    public double[] Direct { get; }

    public double[] Estimate { get; }

    public double[] G1 { get; }

    /// <summary>ψ.</summary>
    public double[] SamplingVariance { get; }

    /// <summary>s.</summary>
    public double[] Variance { get; }

    /// <summary>(y − prediction)/√(s + ψ).</summary>
    public double[] Z { get; }

    /// <summary><see cref="Z"/>, pooled over the periods of the row's area.</summary>
    public double[] AreaZ { get; }

    /// <summary>(y − θ) over its standard deviation. Shared effects are still in it.</summary>
    public double[] Marginal { get; }

    public double[] Scratch { get; }

    /// <summary>Null where the model's direct estimates are normal, or its replicates are like them.</summary>
    public static QuantileResiduals? QuantilesOf(ModelRun run) =>
        run.Problem is { Spec: { HasWorkingData: true } spec } && run.Indicators[0].Response.Data is { } data
            ? new QuantileResiduals(spec.Family, data)
            : null;

    public double Deviation(int i) => Math.Sqrt(Variance[i] + SamplingVariance[i]);

    /// <summary>y − prediction.</summary>
    public double Residual(int i) => Z[i] * Deviation(i);

    /// <summary>γ.</summary>
    public double Shrinkage(int i) => Variance[i] / (Variance[i] + SamplingVariance[i]);

    public void Load(ReadOnlySpan<double> direct, Prediction fit)
    {
        for (int i = 0; i < Count; i++)
        {
            int cell = _cells[i];
            Direct[i] = direct[cell];
            Estimate[i] = fit.Estimate[cell];
            G1[i] = fit.G1[cell];
            Marginal[i] = MarginalOf(i, fit);
            if (AreCorrelated)
                LeaveOut(i);
            else
                Variance[i] = fit.Variance[cell];
        }
        foreach (int[] places in _series)
            Pool(places);
    }

    /// <summary>The root mean square of shifts of the fit's estimates, each in units of its RMSE.</summary>
    public double EffectOf(Func<int, double> shift) =>
        Math.Sqrt(
            Enumerable
                .Range(0, Count)
                .Select(i => Math.Pow(InRmses(shift(i), i), 2))
                .Where(double.IsFinite)
                .DefaultIfEmpty(double.NaN)
                .Average()
        );

    /// <summary>
    /// The effect of moving each prediction by so many standard deviations. An estimate follows by 1 − γ.
    /// </summary>
    public double EffectOfExplaining(double[] explained) =>
        EffectOf(i => (1 - Shrinkage(i)) * Deviation(i) * explained[i]);

    public double InRmses(double shift, int i) => shift / Math.Sqrt(_mse[i]);

    /// <summary>
    /// A family's replicates are normal working data. So the real ones give way to normal data that lie as far out in
    /// their own distributions as the counts or amounts do.
    /// </summary>
    private void Normalise(QuantileResiduals quantiles, Prediction fit)
    {
        for (int i = 0; i < Count; i++)
        {
            double prediction = Direct[i] - Residual(i);
            if (quantiles.Of(Rows[i], prediction, Variance[i]) is not { } z)
                continue;
            Z[i] = z;
            Direct[i] = prediction + Residual(i);
            Estimate[i] = prediction + Shrinkage(i) * Residual(i);
            Marginal[i] = MarginalOf(i, fit);
        }
        foreach (int[] places in _series)
            Pool(places);
    }

    private double MarginalOf(int i, Prediction fit) =>
        (Direct[i] - fit.Synthetic[_cells[i]]) / Math.Sqrt(SamplingVariance[i] + fit.Variance[_cells[i]]);

    private void LeaveOut(int i)
    {
        double gamma = Math.Clamp(G1[i] / SamplingVariance[i], 0, MostShrinkage);
        Variance[i] = SamplingVariance[i] * gamma / (1 - gamma);
        double residual = (Direct[i] - Estimate[i]) / (1 - gamma);
        Z[i] = residual / Deviation(i);
    }

    /// <summary>Σ z/√(s + ψ) is the score for a lasting shift of the area.</summary>
    private void Pool(int[] places)
    {
        double score = 0;
        double precision = 0;
        foreach (int i in places)
        {
            score += Z[i] / Deviation(i);
            precision += 1 / (Variance[i] + SamplingVariance[i]);
        }
        foreach (int i in places)
            AreaZ[i] = score / Math.Sqrt(precision);
    }
}
