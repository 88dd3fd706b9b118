using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics.Sparse;

/// <summary>
/// The entries of Z = A⁻¹ where A's factor has entries, by Takahashi's recurrence from the last column back:
/// Zᵢⱼ = −Σₖ ZᵢₖLₖⱼ for i &gt; j, and Zⱼⱼ = 1/Dⱼ − Σₖ ZⱼₖLₖⱼ, over the rows k &gt; j of column j.
/// </summary>
internal sealed class SelectedInverse(SparseFactor factor)
{
    /// <summary>Z among all the rows of the present panel, as a full square.</summary>
    private readonly double[] _square = new double[factor.Pattern.Tallest * factor.Pattern.Tallest];

    /// <summary>By slot.</summary>
    public double[] Values { get; } = new double[factor.Pattern.Slots];

    /// <summary>Inverts the matrix that was factored last.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Compute(CancellationToken cancellation)
    {
        SparsePattern pattern = factor.Pattern;
        for (int p = pattern.Panels.Length - 1; p >= 0; p--)
        {
            cancellation.ThrowIfCancellationRequested();
            Panel panel = pattern.Panels[p];
            foreach (PanelLink link in pattern.Links[p])
                Gather(panel.Height, link, pattern.Panels[link.Target]);
            for (int column = panel.Width - 1; column >= 0; column--)
                InvertColumn(panel, column);
        }
    }

    /// <summary>Copies into the square what a later panel already knows.</summary>
    [MethodImpl(Kernels.Hot)]
    private void Gather(int height, PanelLink link, Panel target)
    {
        for (int row = link.From; row < link.To; row++)
        {
            ReadOnlySpan<int> places = link.Places.AsSpan(row - link.From);
            ReadOnlySpan<double> known = Values.AsSpan(target.Slot(0, places[0]), target.Height);
            Span<double> corner = _square.AsSpan(row * height + row);
            for (int i = 0; i < places.Length; i++)
            {
                double entry = known[places[i]];
                corner[i] = entry;
                corner[i * height] = entry;
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private void InvertColumn(Panel panel, int column)
    {
        int height = panel.Height;
        int diagonal = panel.Slot(column, column);
        ReadOnlySpan<double> lower = factor.Values.AsSpan(diagonal + 1, height - column - 1);
        Span<double> entries = Values.AsSpan(diagonal, height - column);
        Span<double> corner = _square.AsSpan(column * height + column);

        Span<double> product = entries[1..];
        if (!lower.IsEmpty)
            PanelKernel.Combine(corner[(height + 1)..], height, lower, product);
        entries[0] = 1 / factor.Values[diagonal] + Kernels.Dot(lower, product);
        corner[0] = entries[0];
        for (int i = 1; i < entries.Length; i++)
        {
            entries[i] = -entries[i];
            corner[i] = entries[i];
            corner[i * height] = entries[i];
        }
    }
}
