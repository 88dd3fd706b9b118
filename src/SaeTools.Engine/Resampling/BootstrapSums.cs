using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>The parts of the one vector in which a bootstrap adds up its replicates.</summary>
internal readonly ref struct BootstrapSums
{
    private readonly CellLayout _layout;

    public BootstrapSums(Span<double> sums, CellLayout layout)
    {
        _layout = layout;
        int terms = Length(layout, withG1: false);
        SquaredError = sums[..layout.Cells];
        CrossError = sums[layout.Cells..terms];
        if (sums.Length == terms)
            return;
        G1 = sums.Slice(terms, layout.Cells);
        CrossG1 = sums[(terms + layout.Cells)..];
    }

    public Span<double> SquaredError { get; }

    /// <summary>For two indicators, the product of each row's two errors.</summary>
    public Span<double> CrossError { get; }

    /// <summary>The refits' own G₁; empty unless the bootstrap corrects its bias.</summary>
    public Span<double> G1 { get; }

    /// <inheritdoc cref="G1"/>
    public Span<double> CrossG1 { get; }

    public static int Length(CellLayout layout, bool withG1) => (withG1 ? 2 : 1) * (layout.Cells + layout.CrossTerms);

    public void AddErrors(ReadOnlySpan<double> error)
    {
        Kernels.AddProduct(SquaredError, error, error, SquaredError);
        if (!CrossError.IsEmpty)
            Kernels.AddProduct(CrossError, _layout.Part(error, 0), _layout.Part(error, 1), CrossError);
    }

    public void AddG1(Prediction refit)
    {
        Kernels.AddScaled(G1, 1, refit.G1, G1);
        Kernels.AddScaled(CrossG1, 1, refit.CrossG1, CrossG1);
    }
}
