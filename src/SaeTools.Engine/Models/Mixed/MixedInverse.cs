using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// The traces and variances that need entries of V⁻¹. They come area by area from C = ΛM⁻¹Λ, the covariance of the
/// shared effects given the data and β, of which the selected inverse has every entry that one area uses.
/// </summary>
internal sealed class MixedInverse(MixedStructure structure, MixedCovariance covariance, CancellationToken cancellation)
{
    /// <summary>A smaller weight is the rounding of 1 − 1.</summary>
    private const double LeastWeight = 1e-12;

    private readonly AreaBlocks _blocks = structure.Blocks;
    private readonly SelectedInverse _inverse = new(covariance.Factor);

    /// <summary>The blocks of V⁻¹ that lie within areas.</summary>
    private readonly double[] _withinAreas = new double[structure.Blocks.Entries];

    private readonly double[] _degreesOfFreedom = new double[structure.Effects.Length];
    private readonly double[] _covarianceRow = new double[structure.MostVariables];
    private readonly double[] _product = new double[structure.Blocks.Longest];
    private readonly double[] _remainder = new double[structure.MostVariables * structure.Blocks.Longest];

    /// <summary>For the point that the covariance was last set to.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Compute()
    {
        _inverse.Compute(cancellation);
        Array.Clear(_degreesOfFreedom);
        covariance.WithinArea.Weights.CopyTo(_withinAreas, 0);
        for (int block = 0; block < structure.Areas.Length; block++)
        {
            AreaLoadings area = structure.Areas[block];
            int size = _blocks.Rows[block].Length;
            double[] weighted = covariance.WeightedLoadings[block];
            Span<double> within = _blocks.Block(_withinAreas, block);
            for (int a = 0; a < area.Variables.Length; a++)
            {
                // V⁻¹ = W − WZ·C·Z'W, and an effect's degrees of freedom are its part of tr(Z'·WZ·C).
                ReadOnlySpan<double> column = TimesCovariance(weighted, size, area, a);
                int effect = structure.EffectOfVariable[area.Variables[a]];
                _degreesOfFreedom[effect] += PanelKernel.ShortDot(column, area.Loadings.AsSpan(a * size));
                for (int i = 0; i < size; i++)
                {
                    for (int j = 0; j < size; j++)
                        within[i * size + j] -= column[i] * weighted[a * size + j];
                }
            }
        }
    }

    /// <summary>The diagonal of V⁻¹.</summary>
    public void Diagonal(Span<double> result)
    {
        for (int row = 0; row < result.Length; row++)
            result[row] = _withinAreas[_blocks.DiagonalEntry[row]];
    }

    /// <summary>tr(V⁻¹Vₖ).</summary>
    public double Trace(int parameter)
    {
        VarianceParameter role = structure.Parameters[parameter];
        if (role.IsLocal)
            return Kernels.Dot(_withinAreas, covariance.WithinArea.Slopes[parameter]);

        int k = role.Effect;
        if (!role.IsCorrelation)
            return _degreesOfFreedom[k] / (covariance.Deviations[k] * covariance.Deviations[k]);

        // The slope of log det M − log det Q.
        EffectPrior prior = covariance.Priors[k];
        double inEquations = prior.SlopeTrace(_inverse.Values, structure.PrecisionSlots[k]);
        double inPrior = prior.SlopeTrace(prior.Covariance, structure.Effects[k].Precision.Slots);
        return inEquations - inPrior;
    }

    /// <summary>g₁, each row's variance given the data and β: G − GWG + HCH', where H = Z − GWZ.</summary>
    [MethodImpl(Kernels.Hot)]
    public void ConditionalVariances(Span<double> result)
    {
        for (int block = 0; block < structure.Areas.Length; block++)
        {
            int[] rows = _blocks.Rows[block];
            int size = rows.Length;
            ReadOnlySpan<double> effects = _blocks.Block(covariance.WithinArea.Effects, block);
            ReadOnlySpan<double> weights = _blocks.Block(covariance.WithinArea.Weights, block);
            Span<double> product = _product.AsSpan(0, size);
            for (int t = 0; t < size; t++)
            {
                ReadOnlySpan<double> own = effects.Slice(t * size, size);
                PanelKernel.Combine(weights, size, own, product);
                result[rows[t]] = Math.Max(0, own[t] - PanelKernel.ShortDot(own, product));
            }

            AreaLoadings area = structure.Areas[block];
            for (int a = 0; a < area.Variables.Length; a++)
            {
                PanelKernel.Combine(effects, size, covariance.WeightedLoadings[block].AsSpan(a * size, size), product);
                for (int t = 0; t < size; t++)
                    _remainder[a * size + t] = area.Loadings[a * size + t] - product[t];
            }
            for (int a = 0; a < area.Variables.Length; a++)
            {
                ReadOnlySpan<double> column = TimesCovariance(_remainder, size, area, a);
                for (int t = 0; t < size; t++)
                    result[rows[t]] += column[t] * _remainder[a * size + t];
            }
        }
    }

    /// <summary>The weight of each row's own direct estimate, given β: the diagonal of I − SV⁻¹.</summary>
    [MethodImpl(Kernels.Hot)]
    public void OwnWeights(Span<double> result)
    {
        for (int block = 0; block < structure.Areas.Length; block++)
        {
            int[] rows = _blocks.Rows[block];
            ReadOnlySpan<double> sampling = _blocks.Block(covariance.WithinArea.Sampling, block);
            ReadOnlySpan<double> within = _blocks.Block(_withinAreas, block);
            for (int t = 0; t < rows.Length; t++)
            {
                int start = t * rows.Length;
                double rest = PanelKernel.ShortDot(sampling.Slice(start, rows.Length), within[start..]);
                bool hasWeight = structure.Observations.IsObserved[rows[t]] && Math.Abs(1 - rest) > LeastWeight;
                result[rows[t]] = hasWeight ? 1 - rest : 0;
            }
        }
    }

    /// <summary>Column a of matrix · C, for a matrix that is laid out as the area's loadings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> TimesCovariance(double[] matrix, int size, AreaLoadings area, int a)
    {
        int count = area.Variables.Length;
        double ownDeviation = covariance.Deviations[structure.EffectOfVariable[area.Variables[a]]];
        for (int b = 0; b < count; b++)
        {
            double otherDeviation = covariance.Deviations[structure.EffectOfVariable[area.Variables[b]]];
            _covarianceRow[b] = ownDeviation * otherDeviation * _inverse.Values[area.Slots[a * count + b]];
        }
        Span<double> column = _product.AsSpan(0, size);
        PanelKernel.Combine(matrix, size, _covarianceRow.AsSpan(0, count), column);
        return column;
    }
}
