using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// What stays within an area: the covariance G = s + σ²ρ^gap of its own effects, and R = G + S with its sampling
/// errors. Both have a small dense block for each area, so they need no variables in the sparse equations.
/// </summary>
internal sealed class WithinAreaCovariance
{
    private readonly MixedStructure _structure;
    private readonly AreaBlocks _blocks;
    private readonly double[] _effectOfGap;
    private readonly double[][] _slopeOfGap;
    private readonly double[] _product;

    public WithinAreaCovariance(MixedStructure structure)
    {
        _structure = structure;
        _blocks = structure.Blocks;
        ParameterLayout parameters = structure.Parameters;
        _effectOfGap = new double[_blocks.Gaps.Length];
        _slopeOfGap = [.. parameters.All.Select(_ => new double[_blocks.Gaps.Length])];
        _product = new double[_blocks.Longest];
        Effects = new double[_blocks.Entries];
        Weights = new double[_blocks.Entries];
        Slopes = [.. parameters.All.Select(k => parameters[k].IsLocal ? new double[_blocks.Entries] : [])];
        Sampling = SamplingCovariance(structure);
        SamplingVariance = Array.ConvertAll(structure.StandardError, error => error * error);
    }

    /// <summary>G.</summary>
    public double[] Effects { get; }

    /// <summary>S, with 0 for a row that is not observed.</summary>
    public double[] Sampling { get; }

    /// <summary>Its diagonal, by rows.</summary>
    public double[] SamplingVariance { get; }

    /// <summary>W = R⁻¹ over the observed rows, with 0 for the others.</summary>
    public double[] Weights { get; }

    /// <summary>∂G/∂θₖ for each local parameter.</summary>
    public double[][] Slopes { get; }

    /// <summary>log det R.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>Takes other variances of independent sampling errors, from the next point on.</summary>
    public void SetSampling(ReadOnlySpan<double> variances)
    {
        variances.CopyTo(SamplingVariance);
        for (int row = 0; row < variances.Length; row++)
            Sampling[_blocks.DiagonalEntry[row]] = variances[row];
    }

    public bool TrySet(ReadOnlySpan<double> point)
    {
        ParameterLayout parameters = _structure.Parameters;
        double areaVariance = Math.Max(0, ParameterLayout.Value(point, parameters.AreaVariance));
        double periodVariance = Math.Max(0, ParameterLayout.Value(point, parameters.PeriodVariance));
        double givenRho = ParameterLayout.Value(point, parameters.Autocorrelation);
        int sign = _structure.HasOnlyEvenGaps && givenRho < 0 ? -1 : 1;
        double rho = sign * givenRho;
        for (int g = 0; g < _effectOfGap.Length; g++)
        {
            long gap = _blocks.Gaps[g];
            double correlation = Math.Pow(rho, gap);
            double correlationSlope = gap == 0 ? 0 : sign * gap * Math.Pow(rho, gap - 1);
            _effectOfGap[g] = areaVariance + periodVariance * correlation;
            SetSlope(parameters.AreaVariance, g, 1);
            SetSlope(parameters.PeriodVariance, g, correlation);
            SetSlope(parameters.Autocorrelation, g, periodVariance * correlationSlope);
        }
        _blocks.Fill(_effectOfGap, Effects);
        for (int k = 0; k < Slopes.Length; k++)
            _blocks.Fill(_slopeOfGap[k], Slopes[k]);

        LogDeterminant = InvertBlocks();
        return double.IsFinite(LogDeterminant);
    }

    private static double[] SamplingCovariance(MixedStructure structure)
    {
        AreaBlocks blocks = structure.Blocks;
        double r = structure.Dependence.SamplingAutocorrelation;
        double[] covariance = new double[blocks.Entries];
        blocks.Fill(Array.ConvertAll(blocks.Gaps, gap => Math.Pow(r, gap)), covariance);
        double[] errors =
        [
            .. structure.StandardError.Zip(structure.Observations.IsObserved, (se, seen) => seen ? se : 0),
        ];
        int entry = 0;
        foreach (int[] rows in blocks.Rows)
        {
            foreach (int a in rows)
            {
                foreach (int b in rows)
                    covariance[entry++] *= errors[a] * errors[b];
            }
        }
        return covariance;
    }

    private void SetSlope(int parameter, int gapIndex, double slope)
    {
        if (parameter != ParameterLayout.None)
            _slopeOfGap[parameter][gapIndex] = slope;
    }

    /// <summary>
    /// Inverts by bordering. With the inverse W of the earlier rows and a new row (r', c), let h = Wr and v = c − r'h.
    /// Then W gains hh'/v, its new row is (−h'/v, 1/v), and the log determinant gains log v.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    private double InvertBlocks()
    {
        bool[] isObserved = _structure.Observations.IsObserved;
        Span<double> newRow = stackalloc double[_blocks.Longest];
        double logDeterminant = 0;
        Array.Clear(Weights);
        for (int block = 0; block < _blocks.Rows.Length; block++)
        {
            int[] rows = _blocks.Rows[block];
            int size = rows.Length;
            Span<double> effects = _blocks.Block(Effects, block);
            Span<double> sampling = _blocks.Block(Sampling, block);
            Span<double> w = _blocks.Block(Weights, block);
            for (int t = 0; t < size; t++)
            {
                if (!isObserved[rows[t]])
                    continue;
                for (int j = 0; j <= t; j++)
                    newRow[j] = effects[t * size + j] + sampling[t * size + j];
                Span<double> h = _product.AsSpan(0, t);
                if (t > 0)
                    PanelKernel.Combine(w, size, newRow[..t], h);
                double v = newRow[t];
                for (int j = 0; j < t; j++)
                    v -= newRow[j] * h[j];

                for (int i = 0; i < t; i++)
                {
                    double share = h[i] / v;
                    Span<double> row = w.Slice(i * size, t);
                    for (int j = 0; j < row.Length; j++)
                        row[j] += share * h[j];
                    w[i * size + t] = -share;
                    w[t * size + i] = -share;
                }
                w[t * size + t] = 1 / v;
                logDeterminant += Math.Log(v);
            }
        }
        return logDeterminant;
    }
}
