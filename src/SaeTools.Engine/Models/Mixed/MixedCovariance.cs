using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>What solving for a vector v leaves.</summary>
internal sealed class Solution(MixedStructure structure)
{
    /// <summary>V⁻¹v, with 0 for a row that is not observed.</summary>
    public double[] Weighted { get; } = new double[structure.Rows];

    /// <summary>The shared variables that v implies: ŵₖ = λₖKₖZₖ'V⁻¹v.</summary>
    public double[] Shared { get; } = new double[structure.Variables];
}

/// <summary>
/// The covariance V = R + Σ sₖZₖKₖZₖ' of the direct estimates, which is never formed. With W = R⁻¹ and λₖ = √sₖ, the
/// sparse matrix M = ΛZ'WZΛ + Q is factored in its place, and stays regular where a variance is 0.
/// </summary>
internal sealed class MixedCovariance
{
    /// <summary>
    /// A variance of 0 stands as this share of the typical sampling variance. That changes no digit of V, and lets the
    /// score at 0 come from the same quotients by λ as elsewhere.
    /// </summary>
    private const double VanishingShare = 1e-24;

    private readonly MixedStructure _structure;
    private readonly CancellationToken _cancellation;
    private readonly double[] _unexplained;
    private readonly double[] _rowScratch;
    private readonly double[] _sharedScratch;

    public MixedCovariance(MixedStructure structure, CancellationToken cancellation)
    {
        _structure = structure;
        _cancellation = cancellation;
        _unexplained = new double[structure.Rows];
        _rowScratch = new double[structure.Rows];
        _sharedScratch = new double[structure.Variables];
        WithinArea = new WithinAreaCovariance(structure);
        Priors = Array.ConvertAll(structure.Effects, effect => new EffectPrior(effect.Precision, cancellation));
        Deviations = new double[structure.Effects.Length];
        Factor = new SparseFactor(structure.Pattern);
        WeightedLoadings = Array.ConvertAll(structure.Areas, area => new double[area.Loadings.Length]);
    }

    public WithinAreaCovariance WithinArea { get; }

    public EffectPrior[] Priors { get; }

    /// <summary>λ, for each shared effect.</summary>
    public double[] Deviations { get; }

    /// <summary>Of M.</summary>
    public SparseFactor Factor { get; }

    /// <summary>WZ for each area, laid out as its <see cref="AreaLoadings.Loadings"/>.</summary>
    public double[][] WeightedLoadings { get; }

    /// <summary>log det V = log det R + log det M − log det Q.</summary>
    public double LogDeterminant { get; private set; }

    public bool TrySet(ReadOnlySpan<double> point)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (!WithinArea.TrySet(point))
            return false;
        ParameterLayout parameters = _structure.Parameters;
        double leastVariance = VanishingShare * _structure.Observations.TypicalVariance;
        double priorLogDeterminant = 0;
        Array.Clear(Factor.Values);
        for (int k = 0; k < Priors.Length; k++)
        {
            Deviations[k] = Math.Sqrt(Math.Max(leastVariance, point[parameters.EffectVariance[k]]));
            if (!Priors[k].TrySet(ParameterLayout.Value(point, parameters.EffectCorrelation(k))))
                return false;
            Priors[k].AddTo(Factor.Values, _structure.PrecisionSlots[k]);
            priorLogDeterminant += Priors[k].LogDeterminant;
        }
        AddAreas();
        if (!Factor.TryFactor(_cancellation))
            return false;
        LogDeterminant = WithinArea.LogDeterminant + Factor.LogDeterminant - priorLogDeterminant;
        return true;
    }

    /// <summary>ŵ = M⁻¹ΛZ'Wv, and V⁻¹v = W(v − ZΛŵ).</summary>
    public void Solve(ReadOnlySpan<double> vector, Solution result)
    {
        SharedEffect[] effects = _structure.Effects;
        vector.CopyTo(_unexplained);
        if (effects.Length > 0)
        {
            Span<double> locallyWeighted = result.Weighted;
            _structure.Blocks.Multiply(WithinArea.Weights, vector, locallyWeighted);
            for (int k = 0; k < effects.Length; k++)
                effects[k].SumRows(Deviations[k], locallyWeighted, _structure.Part(result.Shared, k));
            Factor.Solve(result.Shared);
            for (int k = 0; k < effects.Length; k++)
                AddEffect(k, result, -1, _unexplained);
        }
        _structure.Blocks.Multiply(WithinArea.Weights, _unexplained, result.Weighted);
    }

    /// <summary>
    /// Solves, and gives v'V⁻¹v as e'We + ŵ'Qŵ with e = v − ZΛŵ. Its terms are all positive, where the plain product
    /// would cancel in a row of great weight.
    /// </summary>
    public double SolveAndSquare(ReadOnlySpan<double> vector, Solution result)
    {
        Solve(vector, result);
        double squares = Kernels.Dot(_unexplained, result.Weighted);
        for (int k = 0; k < Priors.Length; k++)
            squares += Priors[k].Form(_structure.Part(result.Shared, k));
        return squares;
    }

    /// <summary>Adds to every row a multiple of one shared effect's prediction, λZŵ.</summary>
    public void AddEffect(int effect, Solution solution, double factor, Span<double> rows) =>
        _structure
            .Effects[effect]
            .AddToRows(factor * Deviations[effect], _structure.Part(solution.Shared, effect), rows);

    /// <summary>The best prediction of all effects together in every row: ΓV⁻¹v, where Γ is their covariance.</summary>
    public void PredictEffects(Solution solution, Span<double> result)
    {
        _structure.Blocks.Multiply(WithinArea.Effects, solution.Weighted, result);
        for (int k = 0; k < Priors.Length; k++)
            AddEffect(k, solution, 1, result);
    }

    /// <summary>∂Γ/∂θₖ · V⁻¹v in every row. Over the observed rows, ∂Γ/∂θₖ is Vₖ.</summary>
    public void MultiplyBySlope(int parameter, Solution solution, Span<double> result)
    {
        VarianceParameter role = _structure.Parameters[parameter];
        if (role.IsLocal)
        {
            _structure.Blocks.Multiply(WithinArea.Slopes[parameter], solution.Weighted, result);
            return;
        }

        int k = role.Effect;
        Span<double> shared = _structure.Part(solution.Shared, k);
        result.Clear();
        if (role.IsCorrelation)
        {
            // ∂K/∂ρ = −K(∂Q/∂ρ)K.
            Span<double> change = _structure.Part(_sharedScratch, k);
            Priors[k].MultiplyBySlope(shared, change);
            Priors[k].MultiplyByCovariance(change);
            _structure.Effects[k].AddToRows(-Deviations[k], change, result);
        }
        else
        {
            _structure.Effects[k].AddToRows(1 / Deviations[k], shared, result);
        }
    }

    /// <summary>v'V⁻¹VₖV⁻¹v.</summary>
    public double SlopeForm(int parameter, Solution solution)
    {
        if (_structure.Parameters[parameter] is { IsCorrelation: true, IsLocal: false, Effect: int k })
        {
            // −ŵ'(∂Q/∂ρ)ŵ is the same, and needs no solve.
            Span<double> shared = _structure.Part(solution.Shared, k);
            Span<double> change = _structure.Part(_sharedScratch, k);
            Priors[k].MultiplyBySlope(shared, change);
            return -Kernels.Dot(shared, change);
        }
        MultiplyBySlope(parameter, solution, _rowScratch);
        return Kernels.Dot(solution.Weighted, _rowScratch);
    }

    /// <summary>Adds ΛZ'WZΛ to M.</summary>
    [MethodImpl(Kernels.Hot)]
    private void AddAreas()
    {
        int[] effectOf = _structure.EffectOfVariable;
        for (int block = 0; block < WeightedLoadings.Length; block++)
        {
            (int[] variables, double[] loadings, int[] slots) = _structure.Areas[block];
            int size = _structure.Blocks.Rows[block].Length;
            ReadOnlySpan<double> weights = _structure.Blocks.Block(WithinArea.Weights, block);
            for (int a = 0; a < variables.Length; a++)
            {
                Span<double> weighted = WeightedLoadings[block].AsSpan(a * size, size);
                PanelKernel.Combine(weights, size, loadings.AsSpan(a * size, size), weighted);
                for (int b = 0; b <= a; b++)
                {
                    double scale = Deviations[effectOf[variables[a]]] * Deviations[effectOf[variables[b]]];
                    double product = PanelKernel.ShortDot(weighted, loadings.AsSpan(b * size, size));
                    Factor.Values[slots[a * variables.Length + b]] += scale * product;
                }
            }
        }
    }
}
