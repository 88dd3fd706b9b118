using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Models.Spline.SplineTerm;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The mixed-model design C = [Z X], never formed: sums over areas use the sparse B-splines ("raw" coordinates), and
/// only the small results are carried over to the random effects.
/// </summary>
internal sealed class SplineDesign
{
    private readonly int[][][] _pairSlots;

    public SplineDesign(SplineTerm[] terms, Basis linear)
    {
        Terms = terms;
        Linear = linear;
        RawStart = new int[terms.Length + 1];
        EffectStart = new int[terms.Length + 1];
        for (int k = 0; k < terms.Length; k++)
        {
            RawStart[k + 1] = RawStart[k] + terms[k].Size;
            EffectStart[k + 1] = EffectStart[k] + terms[k].Effects;
        }
        Effects = EffectStart[^1];
        Size = Effects + linear.Count;
        RawLinearStart = RawStart[^1];
        RawSize = RawLinearStart + linear.Count;
        if (Size > Limits.DesignColumns)
            throw Limits.Exceeded("The model", Limits.DesignColumns, "coefficients", "Use fewer curves or segments.");

        _pairSlots = new int[terms.Length][][];
        for (int k = 0; k < terms.Length; k++)
            _pairSlots[k] = [.. terms[..k].Select(earlier => SegmentPairs(terms[k], earlier))];
    }

    public SplineTerm[] Terms { get; }

    public Basis Linear { get; }

    /// <summary>Where each term's B-splines begin among the raw columns.</summary>
    public int[] RawStart { get; }

    public int RawLinearStart { get; }

    public int RawSize { get; }

    /// <summary>Where each term's random effects begin among C's columns.</summary>
    public int[] EffectStart { get; }

    /// <summary>The number of Z's columns.</summary>
    public int Effects { get; }

    /// <summary>The number of C's columns.</summary>
    public int Size { get; }

    public Range EffectsOf(int k) => EffectStart[k]..EffectStart[k + 1];

    /// <summary>For l &lt; k, each area's pair of segments as one number.</summary>
    public int[] PairSlots(int k, int l) => _pairSlots[k][l];

    /// <summary>From sums against the raw columns to sums against C's.</summary>
    public void FromRaw(ReadOnlySpan<double> raw, Span<double> result)
    {
        for (int k = 0; k < Terms.Length; k++)
        {
            for (int e = 0; e < Terms[k].Effects; e++)
                result[EffectStart[k] + e] = Kernels.Dot(Terms[k].Loadings[e], raw[RawStart[k]..]);
        }
        raw[RawLinearStart..RawSize].CopyTo(result[Effects..]);
    }

    /// <summary>From coefficients of C's columns to those of the raw ones.</summary>
    public void ToRaw(ReadOnlySpan<double> coefficients, Span<double> raw)
    {
        for (int k = 0; k < Terms.Length; k++)
        {
            Span<double> block = raw.Slice(RawStart[k], Terms[k].Size);
            block.Clear();
            for (int e = 0; e < Terms[k].Effects; e++)
                Kernels.AddScaled(block, coefficients[EffectStart[k] + e], Terms[k].Loadings[e], block);
        }
        coefficients[Effects..Size].CopyTo(raw[RawLinearStart..]);
    }

    public void Predict(ReadOnlySpan<double> raw, Span<double> synthetic)
    {
        ColumnKernels.Combine(Linear.Columns, raw[RawLinearStart..], synthetic);
        for (int k = 0; k < Terms.Length; k++)
            Kernels.Gather(Terms[k].Segment, raw[RawStart[k]..], Terms[k].Rows, synthetic);
    }

    /// <summary>c'·matrix·c for each area's row c of C.</summary>
    [MethodImpl(Kernels.Hot)]
    public double[] Forms(double[] matrix, int areas)
    {
        double[] raw = MatrixToRaw(matrix);
        double[] forms = new double[areas];
        int[] columns = new int[Order * Terms.Length + Linear.Count];
        double[] values = new double[columns.Length];
        for (int d = 0; d < areas; d++)
        {
            ListRawRow(d, columns, values);
            double form = 0;
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<double> row = raw.AsSpan(columns[i] * RawSize, RawSize);
                for (int j = 0; j < i; j++)
                    form += 2 * values[i] * values[j] * row[columns[j]];
                form += values[i] * values[i] * row[columns[i]];
            }
            forms[d] = form;
        }
        return forms;
    }

    private static int[] SegmentPairs(SplineTerm term, SplineTerm earlier) =>
        [.. term.Segment.Zip(earlier.Segment, (own, other) => own * earlier.Segments + other)];

    /// <summary>Carries the rows of a covariance matrix over to the raw coefficients, and then its columns.</summary>
    private double[] MatrixToRaw(double[] matrix)
    {
        double[] mixed = new double[Size * RawSize];
        for (int i = 0; i < Size; i++)
            ToRaw(matrix.AsSpan(i * Size), mixed.AsSpan(i * RawSize));

        double[] raw = new double[RawSize * RawSize];
        double[] column = new double[Size];
        for (int j = 0; j < RawSize; j++)
        {
            for (int i = 0; i < Size; i++)
                column[i] = mixed[i * RawSize + j];
            ToRaw(column, raw.AsSpan(j * RawSize));
        }
        return raw;
    }

    /// <summary>The raw columns in which an area need not be 0, and its values there.</summary>
    [MethodImpl(Kernels.Hot)]
    private void ListRawRow(int area, int[] columns, double[] values)
    {
        for (int k = 0; k < Terms.Length; k++)
        {
            for (int b = 0; b < Order; b++)
            {
                columns[Order * k + b] = RawStart[k] + Terms[k].Segment[area] + b;
                values[Order * k + b] = Terms[k].Values[b][area];
            }
        }
        int listed = Order * Terms.Length;
        for (int j = 0; j < Linear.Count; j++)
        {
            columns[listed + j] = RawLinearStart + j;
            values[listed + j] = Linear.Columns[j][area];
        }
    }
}
