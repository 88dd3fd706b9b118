using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>What is estimated of each area from a fit to units. Vectors of cells are on the published scale.</summary>
internal interface IAreaTargets
{
    /// <summary>The areas' means on the model's scale.</summary>
    AreaMeans Means { get; }

    SampleFigures Sample { get; }

    /// <summary>All that is published of the fit.</summary>
    Prediction Describe(NestedParameters fit);

    /// <summary>What a replicate needs: the estimates, and G₁ where a bootstrap can use it.</summary>
    void Predict(NestedParameters parameters, Span<double> estimate, Span<double> g1);

    /// <summary>Each cell's MSE.</summary>
    /// <param name="excess">For each row, a variance to add to that of its mean on the model's scale.</param>
    double[] Mse(NestedParameters fit, NestedPrecision precision, double[] excess);

    /// <param name="drawn">The fit's parameters, with the mean residuals of a drawn sample.</param>
    /// <param name="effects">Each row's drawn u.</param>
    void DrawTruth(NestedParameters drawn, ReadOnlySpan<double> effects, ref NormalStream stream, Span<double> truth);
}
