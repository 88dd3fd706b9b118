using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>C'WC and C'Wy for a spline design, in time linear in the areas.</summary>
internal sealed class SplineSums(SplineDesign design, int areas)
{
    private readonly int _size = design.RawSize;
    private readonly double[] _raw = new double[design.RawSize * design.RawSize],
        _half = new double[design.Size * design.RawSize];
    private readonly double[] _scaled = new double[areas],
        _row = new double[design.RawSize];
    private readonly double[] _slots = new double[4 * design.Terms.Max(term => term.Segments * term.Segments)];

    [MethodImpl(Kernels.Hot)]
    public void Gram(double[] weights, Span<double> result)
    {
        Array.Clear(_raw);
        int linear = design.RawStart[^1];
        for (int j = 0; j < design.Linear.Count; j++)
            AddRow(weights, design.Linear.Columns[j], _raw.AsSpan((linear + j) * _size));
        ColumnKernels.Cross(
            design.Linear.Columns,
            weights,
            design.Linear.Columns,
            _raw.AsSpan(linear * _size + linear),
            _size
        );
        for (int k = 0; k < design.Terms.Length; k++)
        {
            for (int a = 0; a < 4; a++)
                AddPairs(k, a, weights);
        }
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < i; j++)
                _raw[j * _size + i] = _raw[i * _size + j];
        }

        for (int i = 0; i < _size; i++)
        {
            design.FromRaw(_raw.AsSpan(i * _size), _row);
            for (int j = 0; j < design.Size; j++)
                _half[j * _size + i] = _row[j];
        }
        for (int j = 0; j < design.Size; j++)
            design.FromRaw(_half.AsSpan(j * _size), result[(j * design.Size)..]);
    }

    public void Cross(double[] weights, double[] response, Span<double> result)
    {
        Array.Clear(_row);
        AddRow(weights, response, _row);
        for (int j = 0; j < design.Linear.Count; j++)
            _row[design.RawStart[^1] + j] = Kernels.Dot(_scaled, design.Linear.Columns[j]);
        design.FromRaw(_row, result);
    }

    /// <summary>Σ w · column · B, for the B-splines of every term. Leaves w · column in the scratch.</summary>
    private void AddRow(double[] weights, double[] column, Span<double> row)
    {
        Kernels.Multiply(weights, column, _scaled);
        for (int k = 0; k < design.Terms.Length; k++)
        {
            SplineTerm term = design.Terms[k];
            Span<double> slots = Scatter(term.Segment, term, term.Segments);
            for (int i = 0; i < slots.Length; i++)
                row[design.RawStart[k] + i / 4 + i % 4] += slots[i];
        }
    }

    /// <summary>Basis value a of term k against all four of each term up to it.</summary>
    [MethodImpl(Kernels.Hot)]
    private void AddPairs(int k, int a, double[] weights)
    {
        SplineTerm term = design.Terms[k];
        Kernels.Multiply(weights, term.Values[a], _scaled);
        for (int l = 0; l <= k; l++)
        {
            SplineTerm other = design.Terms[l];
            int partners = l == k ? 1 : other.Segments;
            Span<double> slots = Scatter(
                l == k ? term.Segment : design.PairSlots(k, l),
                other,
                term.Segments * partners
            );
            for (int segment = 0; segment < term.Segments; segment++)
            {
                Span<double> row = _raw.AsSpan(
                    (design.RawStart[k] + segment + a) * _size + design.RawStart[l] + (l == k ? segment : 0)
                );
                for (int i = 0; i < 4 * partners; i++)
                    row[(i >> 2) + (i & 3)] += slots[4 * segment * partners + i];
            }
        }
    }

    private Span<double> Scatter(int[] slotOfArea, SplineTerm term, int slotCount)
    {
        Span<double> slots = _slots.AsSpan(0, 4 * slotCount);
        slots.Clear();
        Kernels.Scatter(slotOfArea, _scaled, term.Rows, slots);
        return slots;
    }
}
