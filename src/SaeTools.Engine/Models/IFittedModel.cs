using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// All that publishing, the bootstrap and the checks know of a model. Vectors are on the model's scale, with a value
/// for each cell of the prediction's <see cref="CellLayout"/>.
/// </summary>
internal interface IFittedModel
{
    Prediction Prediction { get; }

    /// <summary>The analytic MSE, as the model's source defines it.</summary>
    double[] Mse { get; }

    /// <summary>For two indicators, the mean product of each row's two errors.</summary>
    double[] CrossMse => [];

    FitSummary Summary { get; }

    /// <summary>What a saved fit keeps, so that loading it need not search. Null if it must.</summary>
    Optimum? Optimum => null;

    /// <summary>
    /// For a family that is not normal: the direct estimates on the scale of the fit's vectors, with the sampling
    /// variances that the fit gives them. The later steps see these in place of the given ones.
    /// </summary>
    Observations? WorkingObservations => null;

    /// <summary>
    /// E[(estimate − truth)² | data], with the variance parameters averaged out. Intervals use it where it exceeds the
    /// MSE. It is asked for once, and only of a fit that is published.
    /// </summary>
    double[] ExpectedSquaredError(RunContext context);

    /// <summary>
    /// For a family with a link: each cell's linear predictor and its expected squared error, from which intervals are
    /// made. It is asked for as <see cref="ExpectedSquaredError"/> is.
    /// </summary>
    (double[] Centre, double[] Variance)? OnLinkScale(RunContext context) => null;

    /// <summary>For a fit of working data: each cell's exact posterior, which is what is published.</summary>
    /// <param name="inverseLink">From the model's scale to the published one.</param>
    /// <param name="level">Of the intervals.</param>
    RowPosterior[]? Posteriors(Func<double, double> inverseLink, double level, RunContext context) => null;

    /// <summary>Tells the user where a fit that is published ended on a bound, or rests on little.</summary>
    void Warn(FitSubject subject, RunContext context) { }

    ResidualView Residuals(Observations observations) => new([.. observations.Rows]);

    /// <summary>Whether a cell without a direct estimate learns its own effect from other cells' estimates.</summary>
    bool Borrows(int cell) => false;

    /// <summary>Whether a larger area's figure is the weighted mean of its parts', as a median is not.</summary>
    bool IsAdditive(int cell) => true;

    /// <summary>For cells that are not additive, the figures of larger areas.</summary>
    IPooledFigures Pool(IReadOnlyList<CellPool> pools) => throw new NotSupportedException();

    /// <summary>A workspace for one thread.</summary>
    ISimulator CreateSimulator();

    /// <summary>For refits to data whose area variance is near that one, which a model may prepare for.</summary>
    Func<ISimulator> SimulatorsNear(double variance) => CreateSimulator;
}
