using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>Each row's units, what the model says of them, and the figures that are wanted of them.</summary>
/// <param name="Zeros">Null unless values of 0 have a model of their own.</param>
internal sealed record UnitPopulation(
    MultilevelModel Model,
    UnitFigures Figures,
    RowUnits[] Rows,
    AreaSpreads Spreads,
    ZeroModel? Zeros
);

/// <summary>
/// A multilevel model applied to each row's population. Its vectors are on the published scale, and its MSE is the
/// posterior one, which already averages over the variances.
/// </summary>
internal sealed class MultilevelFit : IFittedModel
{
    /// <param name="misfits">One for each figure.</param>
    public MultilevelFit(UnitPopulation population, FigureMisfit[] misfits, CancellationToken cancellation)
    {
        Population = population;
        RowUnits[] rows = population.Rows;
        Prediction = new Prediction(new CellLayout(rows.Length, Figures.Count));
        Mse = new double[Layout.Cells];
        Bias = new double[Layout.Cells];
        PredictorErrors[] errors = PredictorErrors.Of(population.Model, rows, cancellation);
        PredictorErrors[]? ofZeros = population.Zeros is { } zeros
            ? PredictorErrors.Of(zeros.Model, rows, cancellation)
            : null;

        RowEstimate? Estimate(int row)
        {
            cancellation.ThrowIfCancellationRequested();
            if (rows[row].Bins.Length == 0)
                return null;
            var estimate = new RowEstimate(population, rows[row], ofZeros?[row].Level ?? 0);
            Store(row, estimate, estimate.Mse(errors[row], population.Spreads.CommonFactorError), misfits);
            return estimate;
        }
        Estimates = Workers.Map([.. Enumerable.Range(0, rows.Length)], Estimate);
    }

    public UnitPopulation Population { get; }

    public UnitFigures Figures => Population.Figures;

    /// <summary>Null for a row without units.</summary>
    public RowEstimate?[] Estimates { get; }

    /// <summary>The size of each cell's part of the model's misfit, which all rows share.</summary>
    public double[] Bias { get; }

    /// <summary>Each cell's, pooled where it has none of its own; NaN without records.</summary>
    public required double[] DirectVariance { get; init; }

    public required FitSummary Summary { get; init; }

    public Prediction Prediction { get; }

    public double[] Mse { get; }

    public CellLayout Layout => Prediction.Layout;

    public double[] ExpectedSquaredError(RunContext context) => Mse;

    public bool Borrows(int cell) => Population.Rows[Layout.RowOf(cell)].Borrows;

    public bool IsAdditive(int cell) => Figures.Wanted[Layout.IndicatorOf(cell)].IsAdditive;

    public IPooledFigures Pool(IReadOnlyList<CellPool> pools) => new PooledFigures(this, pools);

    public ISimulator CreateSimulator() => new PosteriorSimulator(this);

    private void Store(int row, RowEstimate estimate, double[] mse, FigureMisfit[] misfits)
    {
        for (int k = 0; k < Figures.Count; k++)
        {
            int cell = Layout.Cell(k, row);
            Bias[cell] = double.Hypot(BiasOf(k, misfits[k], estimate.Estimate[k]), Math.Sqrt(estimate.SharedError[k]));
            Mse[cell] = mse[k] + Bias[cell] * Bias[cell];
            Prediction.Estimate[cell] = estimate.Estimate[k];
            Prediction.Synthetic[cell] = estimate.Synthetic[k];
            Prediction.Shrinkage[cell] = estimate.Shrinkage;
            Prediction.G1[cell] = Mse[cell];
        }
    }

    private double BiasOf(int k, FigureMisfit misfit, double estimate)
    {
        if (Figures.IsShare(k))
            return misfit.BiasOfShare(estimate);
        bool isAmount = Figures.Scale.IsLog && Population.Zeros is null;
        return isAmount ? misfit.BiasOfAmount(estimate, Figures.Scale.Shift) : misfit.Bias;
    }
}
