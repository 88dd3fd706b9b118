using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Models.Spline.SplineTerm;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// C'WC and C'Wy for a spline design, in time linear in the areas. Products are first summed by segment, where all
/// areas share their B-splines, then added to those B-splines' raw sums, and last carried over to C's columns.
/// </summary>
internal sealed class SplineSums(SplineDesign design, int areas)
{
    private readonly int _rawSize = design.RawSize;
    private readonly double[] _rawGram = new double[design.RawSize * design.RawSize];
    private readonly double[] _rawCross = new double[design.RawSize];

    /// <summary>C's columns against the raw ones, and one column of that matrix.</summary>
    private readonly double[] _mixedGram = new double[design.Size * design.RawSize];
    private readonly double[] _mixedColumn = new double[design.Size];

    /// <summary>The weights times the column in hand.</summary>
    private readonly double[] _weighted = new double[areas];

    /// <summary>Four sums for each segment, or pair of segments.</summary>
    private readonly double[] _slots = new double[Order * design.Terms.Max(term => term.Segments * term.Segments)];

    [MethodImpl(Kernels.Hot)]
    public void Gram(double[] weights, Span<double> result)
    {
        SumRawGram(weights);
        for (int i = 0; i < _rawSize; i++)
        {
            design.FromRaw(RawRow(i), _mixedColumn);
            for (int j = 0; j < _mixedColumn.Length; j++)
                _mixedGram[j * _rawSize + i] = _mixedColumn[j];
        }
        for (int j = 0; j < design.Size; j++)
            design.FromRaw(_mixedGram.AsSpan(j * _rawSize), result[(j * design.Size)..]);
    }

    public void Cross(double[] weights, double[] response, Span<double> result)
    {
        Array.Clear(_rawCross);
        Kernels.Multiply(weights, response, _weighted);
        AddAgainstSplines(_rawCross);
        for (int j = 0; j < design.Linear.Count; j++)
            _rawCross[design.RawLinearStart + j] = Kernels.Dot(_weighted, design.Linear.Columns[j]);
        design.FromRaw(_rawCross, result);
    }

    [MethodImpl(Kernels.Hot)]
    private void SumRawGram(double[] weights)
    {
        Array.Clear(_rawGram);
        double[][] linear = design.Linear.Columns;
        int linearStart = design.RawLinearStart;
        for (int j = 0; j < linear.Length; j++)
        {
            Kernels.Multiply(weights, linear[j], _weighted);
            AddAgainstSplines(RawRow(linearStart + j));
        }
        ColumnKernels.Cross(linear, weights, linear, _rawGram.AsSpan(linearStart * _rawSize + linearStart), _rawSize);

        for (int k = 0; k < design.Terms.Length; k++)
        {
            for (int a = 0; a < Order; a++)
            {
                Kernels.Multiply(weights, design.Terms[k].Values[a], _weighted);
                for (int l = 0; l < k; l++)
                    AddAgainstEarlierTerm(k, a, l);
                AddAgainstOwnTerm(k, a);
            }
        }

        for (int i = 0; i < _rawSize; i++)
        {
            for (int j = 0; j < i; j++)
                _rawGram[j * _rawSize + i] = _rawGram[i * _rawSize + j];
        }
    }

    /// <summary>The weighted column against the B-splines of every term.</summary>
    private void AddAgainstSplines(Span<double> rawRow)
    {
        for (int k = 0; k < design.Terms.Length; k++)
        {
            SplineTerm term = design.Terms[k];
            AddSlots(SumBySlot(term.Segment, term, term.Segments), rawRow[design.RawStart[k]..]);
        }
    }

    /// <summary>The weighted basis value a of term k against the same term, whose segment it shares.</summary>
    private void AddAgainstOwnTerm(int k, int a)
    {
        SplineTerm term = design.Terms[k];
        Span<double> slots = SumBySlot(term.Segment, term, term.Segments);
        for (int segment = 0; segment < term.Segments; segment++)
        {
            int firstSpline = design.RawStart[k] + segment;
            AddSlots(slots.Slice(Order * segment, Order), RawRow(firstSpline + a)[firstSpline..]);
        }
    }

    /// <summary>
    /// The weighted basis value a of term k against term l, with a slot for each pair of their segments.
    /// </summary>
    private void AddAgainstEarlierTerm(int k, int a, int l)
    {
        SplineTerm term = design.Terms[k];
        SplineTerm earlier = design.Terms[l];
        Span<double> slots = SumBySlot(design.PairSlots(k, l), earlier, term.Segments * earlier.Segments);
        int sumsPerSegment = Order * earlier.Segments;
        for (int segment = 0; segment < term.Segments; segment++)
        {
            Span<double> rawRow = RawRow(design.RawStart[k] + segment + a);
            AddSlots(slots.Slice(segment * sumsPerSegment, sumsPerSegment), rawRow[design.RawStart[l]..]);
        }
    }

    /// <summary>For each slot, the weighted column against the term's four basis values.</summary>
    private Span<double> SumBySlot(int[] slotOfArea, SplineTerm term, int slotCount)
    {
        Span<double> slots = _slots.AsSpan(0, Order * slotCount);
        slots.Clear();
        Kernels.Scatter(slotOfArea, _weighted, term.Rows, slots);
        return slots;
    }

    /// <summary>Basis value b of a segment belongs to B-spline segment + b.</summary>
    [MethodImpl(Kernels.Hot)]
    private static void AddSlots(ReadOnlySpan<double> slots, Span<double> splines)
    {
        for (int segment = 0; segment < slots.Length / Order; segment++)
        {
            for (int b = 0; b < Order; b++)
                splines[segment + b] += slots[Order * segment + b];
        }
    }

    private Span<double> RawRow(int i) => _rawGram.AsSpan(i * _rawSize, _rawSize);
}
