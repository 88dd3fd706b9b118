using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Models.Spline.SplineTerm;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The mixed-model design C = [Z X], never formed: sums over areas use the sparse B-splines ("raw" coordinates), and
/// only the small results are carried over to the random effects.
/// </summary>
internal sealed class SplineDesign
{
    private readonly SegmentPairs[][] _pairs;
    private readonly SegmentPairs[] _pairsWithLinear;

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

        _pairs = new SegmentPairs[terms.Length][];
        for (int k = 0; k < terms.Length; k++)
            _pairs[k] = [.. terms[..(k + 1)].Select(earlier => new SegmentPairs(terms[k], earlier))];
        _pairsWithLinear = Array.ConvertAll(terms, term => new SegmentPairs(null, term));
        LinearRows = [.. linear.Columns.Chunk(Order).Select(ByArea)];
    }

    public SplineTerm[] Terms { get; }

    public Basis Linear { get; }

    /// <summary>The linear columns in groups of four, each stored area by area as a term's basis values are.</summary>
    public double[][] LinearRows { get; }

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

    /// <summary>For l ≤ k.</summary>
    public SegmentPairs Pairs(int k, int l) => _pairs[k][l];

    public SegmentPairs PairsWithLinear(int k) => _pairsWithLinear[k];

    /// <summary>From coefficients of C's columns to those of the raw ones.</summary>
    public void ToRaw(ReadOnlySpan<double> coefficients, Span<double> raw)
    {
        for (int k = 0; k < Terms.Length; k++)
        {
            Span<double> block = raw.Slice(RawStart[k], Terms[k].Size);
            block.Clear();
            for (int e = 0; e < Terms[k].Effects; e++)
                Kernels.AddScaled(block, coefficients[EffectStart[k] + e], Terms[k].LoadingsOf(e), block);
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
    public double[] Forms(double[] matrix, int areas)
    {
        double[] raw = MatrixToRaw(matrix);
        double[] forms = new double[areas];
        ReadOnlySpan<double> linearBlock = raw.AsSpan(RawLinearStart * RawSize + RawLinearStart);
        ColumnKernels.Forms(Linear.Columns, linearBlock, RawSize, Linear.Columns, forms);
        for (int k = 0; k < Terms.Length; k++)
            AddFormsOfTerm(k, raw, forms);
        return forms;
    }

    [MethodImpl(Kernels.Hot)]
    private static double[] ByArea(double[][] columns)
    {
        double[] rows = new double[Order * columns[0].Length];
        for (int j = 0; j < columns.Length; j++)
        {
            for (int d = 0; d < columns[j].Length; d++)
                rows[Order * d + j] = columns[j][d];
        }
        return rows;
    }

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

    /// <summary>Adds the products of term k with itself, and twice those with the later terms and the lines.</summary>
    [MethodImpl(Kernels.Hot)]
    private void AddFormsOfTerm(int k, double[] raw, double[] forms)
    {
        double[][] linear = Linear.Columns;
        ReadOnlySpan<Lanes> basisValues = Kernels.In(Terms[k].Rows, forms.Length);
        for (int d = 0; d < forms.Length; d++)
        {
            // The four columns of the area's own B-splines begin here in every row.
            ReadOnlySpan<double> columns = raw.AsSpan(RawStart[k] + Terms[k].Segment[d]);
            Lanes own = CombineRows(k, d, columns);
            Lanes others = Lanes.Zero;
            for (int l = k + 1; l < Terms.Length; l++)
                others += CombineRows(l, d, columns);
            for (int j = 0; j < linear.Length; j++)
                others += linear[j][d] * Row(columns, RawLinearStart + j);
            forms[d] += Kernels.Total((own + 2 * others) * basisValues[d]);
        }
    }

    /// <summary>The rows of the area's four B-splines of term k, each times its basis value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes CombineRows(int k, int area, ReadOnlySpan<double> columns)
    {
        ReadOnlySpan<double> b = Terms[k].Rows.AsSpan(Order * area, Order);
        int first = RawStart[k] + Terms[k].Segment[area];
        Lanes lower = b[0] * Row(columns, first) + b[1] * Row(columns, first + 1);
        Lanes upper = b[2] * Row(columns, first + 2) + b[3] * Row(columns, first + 3);
        return lower + upper;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Row(ReadOnlySpan<double> columns, int row) => Vector256.Create(columns.Slice(row * RawSize, Order));
}
