using SaeTools.Engine.Numerics;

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
        (Terms, Linear) = (terms, linear);
        (RawStart, EffectStart) = (new int[terms.Length + 1], new int[terms.Length + 1]);
        for (int k = 0; k < terms.Length; k++)
            (RawStart[k + 1], EffectStart[k + 1]) = (RawStart[k] + terms[k].Size, EffectStart[k] + terms[k].Effects);
        if (Size > Limits.DesignColumns)
            throw Limits.Exceeded("The model", Limits.DesignColumns, "coefficients", "Use fewer curves or segments.");
        _pairSlots =
        [
            .. terms.Select(
                (term, k) =>
                    terms[..k]
                        .Select(other => term.Segment.Zip(other.Segment, (a, b) => a * other.Segments + b).ToArray())
                        .ToArray()
            ),
        ];
    }

    public SplineTerm[] Terms { get; }

    public Basis Linear { get; }

    public int[] RawStart { get; }

    public int[] EffectStart { get; }

    public int Effects => EffectStart[^1];

    public int Size => Effects + Linear.Count;

    public int RawSize => RawStart[^1] + Linear.Count;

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
        raw[RawStart[^1]..RawSize].CopyTo(result[Effects..]);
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
        coefficients[Effects..Size].CopyTo(raw[RawStart[^1]..]);
    }

    [System.Runtime.CompilerServices.MethodImpl(Kernels.Hot)]
    public void Predict(ReadOnlySpan<double> raw, Span<double> synthetic)
    {
        ColumnKernels.Combine(Linear.Columns, raw[RawStart[^1]..], synthetic);
        for (int k = 0; k < Terms.Length; k++)
        {
            (int[] segment, double[] rows) = (Terms[k].Segment, Terms[k].Rows);
            for (int d = 0; d < synthetic.Length; d++)
            {
                ReadOnlySpan<double> a = raw.Slice(RawStart[k] + segment[d], 4),
                    b = rows.AsSpan(4 * d, 4);
                synthetic[d] += a[0] * b[0] + a[1] * b[1] + (a[2] * b[2] + a[3] * b[3]);
            }
        }
    }

    /// <summary>c'·matrix·c for each area's row c of C.</summary>
    public double[] Forms(double[] matrix, int areas)
    {
        double[] half = new double[Size * RawSize],
            raw = new double[RawSize * RawSize];
        for (int i = 0; i < Size; i++)
            ToRaw(matrix.AsSpan(i * Size), half.AsSpan(i * RawSize));
        for (int j = 0; j < RawSize; j++)
            ToRaw([.. Enumerable.Range(0, Size).Select(i => half[i * RawSize + j])], raw.AsSpan(j * RawSize));

        double[] forms = new double[areas],
            values = new double[4 * Terms.Length + Linear.Count];
        int[] at = new int[values.Length];
        for (int d = 0; d < areas; d++)
        {
            for (int i = 0; i < at.Length; i++)
            {
                int j = i - 4 * Terms.Length;
                (at[i], values[i]) =
                    j >= 0
                        ? (RawStart[^1] + j, Linear.Columns[j][d])
                        : (RawStart[i / 4] + Terms[i / 4].Segment[d] + i % 4, Terms[i / 4].Values[i % 4][d]);
                for (int m = 0; m <= i; m++)
                    forms[d] += (m < i ? 2 : 1) * values[i] * values[m] * raw[at[i] * RawSize + at[m]];
            }
        }
        return forms;
    }
}
