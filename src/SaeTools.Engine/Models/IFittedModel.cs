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

    /// <summary>
    /// E[(estimate − truth)² | data], with the variance parameters averaged out. Intervals use it where it exceeds the
    /// MSE. It is asked for once, and only of a fit that is published.
    /// </summary>
    double[] ExpectedSquaredError(RunContext context);

    /// <summary>Whether a cell without a direct estimate learns its own effect from other cells' estimates.</summary>
    bool Borrows(int cell) => false;

    /// <summary>A workspace for one thread.</summary>
    ISimulator CreateSimulator();
}
