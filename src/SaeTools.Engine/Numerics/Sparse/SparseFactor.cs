using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics.Sparse;

/// <summary>
/// A = LDL' on a fixed pattern, in a workspace that is reused. CSparse's Cholesky allocates on every call, keeps its
/// factor to itself, and cannot take the negative pivot of a constraint.
/// </summary>
internal sealed class SparseFactor(SparsePattern pattern)
{
    private readonly double[] _weights = new double[pattern.Tallest];
    private readonly double[] _update = new double[pattern.Tallest];
    private readonly double[] _ordered = new double[pattern.Size];

    public SparsePattern Pattern => pattern;

    /// <summary>By slot: the caller writes A here, and <see cref="TryFactor"/> leaves D, and L below it.</summary>
    public double[] Values { get; } = new double[pattern.Slots];

    /// <summary>log |det A|.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>False unless A is positive definite where its constraints hold.</summary>
    [MethodImpl(Kernels.Hot)]
    public bool TryFactor(CancellationToken cancellation)
    {
        int negativePivots = 0;
        double logDeterminant = 0;
        for (int p = 0; p < pattern.Panels.Length; p++)
        {
            cancellation.ThrowIfCancellationRequested();
            Panel panel = pattern.Panels[p];
            for (int column = 0; column < panel.Width; column++)
            {
                double pivot = Eliminate(panel, column);
                negativePivots += pivot < 0 ? 1 : 0;
                logDeterminant += Math.Log(Math.Abs(pivot));
            }
            foreach (PanelLink link in pattern.Links[p])
                UpdateLaterPanel(panel, link);
        }
        LogDeterminant = logDeterminant;
        return negativePivots == pattern.Multipliers && double.IsFinite(logDeterminant);
    }

    /// <summary>Replaces b by A⁻¹b.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Solve(Span<double> vector)
    {
        int[] order = pattern.Order;
        for (int column = 0; column < order.Length; column++)
            _ordered[column] = vector[order[column]];
        foreach (Panel panel in pattern.Panels)
            SolveForward(panel);
        for (int p = pattern.Panels.Length - 1; p >= 0; p--)
            SolveBackward(pattern.Panels[p]);
        for (int column = 0; column < order.Length; column++)
            vector[order[column]] = _ordered[column];
    }

    /// <summary>Draws L'⁻¹D^(−1/2)z, which is normal with covariance A⁻¹. A must have no constraints.</summary>
    public void Draw(ref NormalStream stream, Span<double> vector)
    {
        stream.Fill(_ordered);
        for (int p = pattern.Panels.Length - 1; p >= 0; p--)
        {
            Panel panel = pattern.Panels[p];
            for (int column = 0; column < panel.Width; column++)
                _ordered[panel.FirstColumn + column] /= Math.Sqrt(Values[panel.Slot(column, column)]);
            SolveBackward(panel);
        }
        for (int column = 0; column < pattern.Size; column++)
            vector[pattern.Order[column]] = _ordered[column];
    }

    /// <summary>Finishes one column from the panel's earlier ones, and returns its pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Eliminate(Panel panel, int column)
    {
        Span<double> entries = Values.AsSpan(panel.Slot(column, column), panel.Height - column);
        if (column > 0)
            Kernels.AddScaled(entries, -1, Update(panel, column, column), entries);
        double pivot = entries[0];
        double reciprocal = 1 / pivot;
        for (int i = 1; i < entries.Length; i++)
            entries[i] *= reciprocal;
        return pivot;
    }

    [MethodImpl(Kernels.Hot)]
    private void UpdateLaterPanel(Panel panel, PanelLink link)
    {
        Panel target = pattern.Panels[link.Target];
        for (int row = link.From; row < link.To; row++)
        {
            ReadOnlySpan<int> places = link.Places.AsSpan(row - link.From);
            ReadOnlySpan<double> update = Update(panel, row, panel.Width)[..places.Length];
            Span<double> column = Values.AsSpan(target.Slot(0, places[0]), target.Height);
            for (int i = 0; i < places.Length; i++)
                column[places[i]] -= update[i];
        }
    }

    /// <summary>
    /// Σₖ Lᵢₖ Dₖ Lᵣₖ over the panel's first columns, for the given row r and each row i from it down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Update(Panel panel, int row, int columns)
    {
        Span<double> weights = _weights.AsSpan(0, columns);
        for (int k = 0; k < weights.Length; k++)
            weights[k] = Values[panel.Slot(k, k)] * Values[panel.Slot(row, k)];
        Span<double> update = _update.AsSpan(0, panel.Height - row);
        PanelKernel.Combine(Values.AsSpan(panel.Slot(row, 0)), panel.Height, weights, update);
        return update;
    }

    /// <summary>x ← D⁻¹L⁻¹x, for the panel's columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveForward(Panel panel)
    {
        double[] x = _ordered;
        for (int column = 0; column < panel.Width; column++)
        {
            ReadOnlySpan<int> rows = panel.Rows.AsSpan(column);
            ReadOnlySpan<double> entries = Values.AsSpan(panel.Slot(column, column), rows.Length);
            double known = x[rows[0]];
            for (int i = 1; i < rows.Length; i++)
                x[rows[i]] -= entries[i] * known;
            x[rows[0]] = known / entries[0];
        }
    }

    /// <summary>x ← L'⁻¹x, for the panel's columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveBackward(Panel panel)
    {
        double[] x = _ordered;
        for (int column = panel.Width - 1; column >= 0; column--)
        {
            ReadOnlySpan<int> rows = panel.Rows.AsSpan(column);
            ReadOnlySpan<double> entries = Values.AsSpan(panel.Slot(column, column), rows.Length);
            double sum = 0;
            for (int i = rows.Length - 1; i > 0; i--)
                sum += entries[i] * x[rows[i]];
            x[rows[0]] -= sum;
        }
    }
}
