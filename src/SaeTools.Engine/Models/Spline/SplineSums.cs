using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Models.Spline.SplineTerm;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// C'WC and C'Wy for a spline design, in time linear in the areas. Products are first summed by segment, where all
/// areas share their B-splines, then added to those B-splines' raw sums, and last carried over to C's columns.
/// </summary>
internal sealed class SplineSums(SplineDesign design, int areas)
{
    private readonly int _rawSize = design.RawSize;
    private readonly int[] _allTerms = [.. Enumerable.Range(0, design.Terms.Length)];
    private readonly double[] _rawGram = new double[design.RawSize * design.RawSize];
    private readonly double[] _rawCross = new double[design.RawSize];

    /// <summary>C's columns against the raw ones.</summary>
    private readonly double[] _mixedGram = new double[design.Size * design.RawSize];

    /// <summary>The weights times the response.</summary>
    private readonly double[] _weighted = new double[areas];

    /// <summary>Sixteen sums for each pair of segments.</summary>
    private readonly double[] _slots = new double[
        Order * Order * design.Terms.Max(term => term.Segments * term.Segments)
    ];

    public void Gram(double[] weights, Span<double> result) => Gram(weights, _allTerms, withLinear: true, result);

    /// <summary>Writes only the entries among those terms, and among the linear columns if they are wanted.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Gram(double[] weights, ReadOnlySpan<int> terms, bool withLinear, Span<double> result)
    {
        SumRawGram(weights, terms, withLinear);
        foreach (int k in terms)
        {
            for (int e = 0; e < design.Terms[k].Effects; e++)
                FromRawRows(k, e, terms, withLinear);
        }
        if (withLinear)
            _rawGram.AsSpan(design.RawLinearStart * _rawSize).CopyTo(_mixedGram.AsSpan(design.Effects * _rawSize));

        foreach (int k in terms)
            FromRawColumns(design.EffectsOf(k), terms, withLinear, result);
        if (withLinear)
            FromRawColumns(design.Effects..design.Size, terms, withLinear, result);
    }

    [MethodImpl(Kernels.Hot)]
    public void Cross(double[] weights, double[] response, Span<double> result)
    {
        Array.Clear(_rawCross);
        Kernels.Multiply(weights, response, _weighted);
        for (int k = 0; k < design.Terms.Length; k++)
        {
            SplineTerm term = design.Terms[k];
            Span<double> slots = _slots.AsSpan(0, Order * term.Segments);
            slots.Clear();
            Kernels.Scatter(term.Segment, _weighted, term.Rows, slots);
            ReadOnlySpan<Lanes> sums = Kernels.In(slots, term.Segments);
            for (int segment = 0; segment < sums.Length; segment++)
                Add(sums[segment], _rawCross, design.RawStart[k] + segment);
            design.Terms[k].FromRaw(_rawCross.AsSpan(design.RawStart[k]), result[design.EffectsOf(k)]);
        }
        for (int j = 0; j < design.Linear.Count; j++)
            result[design.Effects + j] = Kernels.Dot(_weighted, design.Linear.Columns[j]);
    }

    /// <summary>Basis value b of a segment belongs to B-spline segment + b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Lanes sums, double[] raw, int firstSpline) =>
        Kernels.Out(raw.AsSpan(firstSpline, Order), 1)[0] += sums;

    [MethodImpl(Kernels.Hot)]
    private void SumRawGram(double[] weights, ReadOnlySpan<int> terms, bool withLinear)
    {
        Array.Clear(_rawGram);
        for (int place = 0; place < terms.Length; place++)
        {
            int k = terms[place];
            foreach (int l in terms[..(place + 1)])
                AddProducts(weights, design.Terms[k].Rows, design.RawStart[k], l, design.Pairs(k, l));
        }
        if (withLinear)
            AddLinearRows(weights, terms);

        for (int i = 0; i < _rawSize; i++)
        {
            for (int j = 0; j < i; j++)
                _rawGram[j * _rawSize + i] = _rawGram[i * _rawSize + j];
        }
    }

    private void AddLinearRows(double[] weights, ReadOnlySpan<int> terms)
    {
        int start = design.RawLinearStart;
        for (int group = 0; group < design.LinearRows.Length; group++)
        {
            foreach (int l in terms)
                AddProducts(weights, design.LinearRows[group], start + Order * group, l, design.PairsWithLinear(l));
        }
        double[][] linear = design.Linear.Columns;
        ColumnKernels.Cross(linear, weights, linear, _rawGram.AsSpan(start * _rawSize + start), _rawSize);
    }

    /// <summary>Adds the weighted products of four values in each area with the B-splines of term l.</summary>
    /// <param name="firstRow">The raw column that the first value belongs to in segment 0.</param>
    [MethodImpl(Kernels.Hot)]
    private void AddProducts(double[] weights, double[] values, int firstRow, int l, SegmentPairs pairs)
    {
        (int Left, int Right)[] segments = pairs.Segments;
        Span<double> slots = _slots.AsSpan(0, Order * Order * segments.Length);
        slots.Clear();
        Kernels.ScatterProducts(pairs.SlotOfArea, weights, values, design.Terms[l].Rows, slots);

        ReadOnlySpan<Lanes> sums = Kernels.In(slots, Order * segments.Length);
        int corner = firstRow * _rawSize + design.RawStart[l];

        // The last group of linear columns may have fewer than four.
        for (int a = 0; a < Math.Min(Order, _rawSize - firstRow); a++)
        {
            for (int slot = 0; slot < segments.Length; slot++)
            {
                (int left, int right) = segments[slot];
                Add(sums[Order * slot + a], _rawGram, corner + (left + a) * _rawSize + right);
            }
        }
    }

    /// <summary>Term k's effect e against the raw columns, which by symmetry are also the raw rows.</summary>
    [MethodImpl(Kernels.Hot)]
    private void FromRawRows(int k, int e, ReadOnlySpan<int> terms, bool withLinear)
    {
        ReadOnlySpan<double> loadings = design.Terms[k].LoadingsOf(e);
        Span<double> row = _mixedGram.AsSpan((design.EffectStart[k] + e) * _rawSize, _rawSize);
        ReadOnlySpan<double> raw = _rawGram.AsSpan(design.RawStart[k]);
        foreach (int l in terms)
        {
            int start = design.RawStart[l];
            RowDots.Compute(loadings, raw[(start * _rawSize)..], _rawSize, row.Slice(start, design.Terms[l].Size));
        }
        if (withLinear)
            RowDots.Compute(
                loadings,
                raw[(design.RawLinearStart * _rawSize)..],
                _rawSize,
                row[design.RawLinearStart..]
            );
    }

    /// <summary>Those rows of C'WC, from their sums against the raw columns.</summary>
    [MethodImpl(Kernels.Hot)]
    private void FromRawColumns(Range rows, ReadOnlySpan<int> terms, bool withLinear, Span<double> result)
    {
        for (int j = rows.Start.Value; j < rows.End.Value; j++)
        {
            ReadOnlySpan<double> raw = _mixedGram.AsSpan(j * _rawSize, _rawSize);
            Span<double> row = result.Slice(j * design.Size, design.Size);
            foreach (int l in terms)
                design.Terms[l].FromRaw(raw[design.RawStart[l]..], row[design.EffectsOf(l)]);
            if (withLinear)
                raw[design.RawLinearStart..].CopyTo(row[design.Effects..]);
        }
    }
}
