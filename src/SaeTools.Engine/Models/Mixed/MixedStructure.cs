using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>The part of Z that one area's rows use.</summary>
/// <param name="Variables">The shared variables that reach the area.</param>
/// <param name="Loadings">
/// Z's entries for each of those variables in turn, with one for each of the area's rows.
/// </param>
/// <param name="Slots">For each pair of those variables, row by row, its slot in the equations.</param>
internal readonly record struct AreaLoadings(int[] Variables, double[] Loadings, int[] Slots);

/// <summary>
/// All of the model y = Xβ + Σ √sₖ Zₖwₖ + (effects within areas) + e that stays the same through every fit and refit.
/// Its equations are ordered and analysed here, once.
/// </summary>
internal sealed class MixedStructure
{
    /// <summary>
    /// No sampling variance counts as less than this share of the typical one. The score holds squared weights that
    /// cancel, so an exact area's weight would leave it no correct digit.
    /// </summary>
    public const double LeastVarianceShare = 1e-6;

    private readonly int[] _offsets;

    public MixedStructure(
        Basis basis,
        Observations observations,
        Dependence dependence,
        SharedEffect[] effects,
        Regularisation? regularisation = null
    )
    {
        Basis = basis;
        Dependence = dependence;
        Effects = effects;
        Regularisation = regularisation;
        Parameters = new ParameterLayout(effects, dependence, regularisation?.Ridges ?? []);
        Observe(observations);

        _offsets = new int[effects.Length + 1];
        for (int k = 0; k < effects.Length; k++)
            _offsets[k + 1] = _offsets[k] + effects[k].Precision.Size;
        EffectOfVariable = [.. effects.SelectMany((effect, k) => Enumerable.Repeat(k, effect.Precision.Size))];

        int[][] variablesOfArea = Array.ConvertAll(Blocks.Rows, VariablesOf);
        Pattern = Analyse(variablesOfArea);
        PrecisionSlots = [.. effects.Select((effect, k) => effect.Precision.SlotsIn(Pattern, _offsets[k]))];
        Areas = [.. Blocks.Rows.Zip(variablesOfArea, LoadingsOf)];
        ObservedAreas = Blocks.Rows.Count(rows => Array.Exists(rows, row => observations.IsObserved[row]));
        MostVariables = variablesOfArea.Max(variables => variables.Length);

        HashSet<long> gaps = Blocks.GapsAmong(observations.IsObserved);
        ShortestGap = gaps.DefaultIfEmpty().Min();
        HasOnlyEvenGaps = dependence.HasPeriods && gaps.All(long.IsEvenInteger);
    }

    public Basis Basis { get; }

    public Observations Observations { get; private set; }

    public Dependence Dependence { get; }

    public AreaBlocks Blocks => Dependence.Blocks;

    public SharedEffect[] Effects { get; }

    /// <summary>Null for a model that is fitted by its likelihood alone.</summary>
    public Regularisation? Regularisation { get; private set; }

    public ParameterLayout Parameters { get; }

    public int Rows => StandardError.Length;

    /// <summary>Of each observed row, as the equations take it.</summary>
    public double[] StandardError { get; private set; }

    /// <summary>The number of shared variables, with their multipliers.</summary>
    public int Variables => _offsets[^1];

    public int[] EffectOfVariable { get; }

    public SparsePattern Pattern { get; }

    /// <summary>For each effect, where its precision's entries go in the equations.</summary>
    public int[][] PrecisionSlots { get; }

    /// <summary>One for each of the <see cref="Blocks"/>.</summary>
    public AreaLoadings[] Areas { get; }

    /// <summary>The most shared variables that reach one area.</summary>
    public int MostVariables { get; }

    /// <summary>The areas with a direct estimate in any period.</summary>
    public int ObservedAreas { get; }

    /// <summary>Between two direct estimates of an area.</summary>
    public long ShortestGap { get; }

    /// <summary>As in a survey of every second year. Then ρ and −ρ fit alike, and the positive one is taken.</summary>
    public bool HasOnlyEvenGaps { get; }

    public bool HasCurves => Array.Exists(Effects, effect => effect.Kind == EffectKind.Curve);

    /// <summary>The same model and analysis, for other direct estimates of the same rows.</summary>
    public MixedStructure With(Observations observations)
    {
        var copy = (MixedStructure)MemberwiseClone();
        copy.Observe(observations);
        return copy;
    }

    /// <summary>The same model and analysis, with loose coefficients for those covariates.</summary>
    public MixedStructure WithStrong(int[] covariates)
    {
        var copy = (MixedStructure)MemberwiseClone();
        copy.Regularisation = Regularisation! with { Strong = covariates };
        return copy;
    }

    /// <summary>One effect's part of a vector of shared variables.</summary>
    public Span<double> Part(double[] variables, int effect) =>
        variables.AsSpan(_offsets[effect].._offsets[effect + 1]);

    /// <summary>How many separate values of a variance's effect the direct estimates reach.</summary>
    public int Levels(int parameter)
    {
        if (parameter == Parameters.AreaVariance)
            return ObservedAreas;
        return Parameters[parameter].Effect == ParameterLayout.None
            ? Observations.Count
            : ObservedLevels(Effects[Parameters[parameter].Effect]);
    }

    public int ObservedLevels(SharedEffect effect) => Observations.Rows.DistinctBy(row => effect.First[row]).Count();

    /// <summary>
    /// A row whose sampling variance was raised has an error in proportion to it, so this undoes the rise.
    /// </summary>
    public void RestoreNearlyExact(Span<double> squaredErrors)
    {
        for (int row = 0; row < Rows; row++)
        {
            if (Observations.IsObserved[row])
                squaredErrors[row] *= Observations.SamplingVariance[row] / (StandardError[row] * StandardError[row]);
        }
    }

    [MemberNotNull(nameof(Observations), nameof(StandardError))]
    private void Observe(Observations observations)
    {
        double leastVariance = LeastVarianceShare * observations.TypicalVariance;
        Observations = observations;
        StandardError = Array.ConvertAll(observations.SamplingVariance, psi => Math.Sqrt(Math.Max(psi, leastVariance)));
    }

    private SparsePattern Analyse(int[][] variablesOfArea)
    {
        // One effect with one variable for each area adds nothing to its own precision's pattern.
        if (Effects.Length == 1 && variablesOfArea.All(variables => variables.Length == 1))
            return Effects[0].Precision.Pattern;

        List<int[]> cliques = [.. variablesOfArea];
        List<ConstraintSet> constraints = [];
        for (int k = 0; k < Effects.Length; k++)
        {
            int offset = _offsets[k];
            EffectPrecision precision = Effects[k].Precision;
            cliques.AddRange(precision.Cliques.Select(clique => Array.ConvertAll(clique, own => offset + own)));
            constraints.AddRange(precision.Constraints.Select(set => set.Shifted(offset)));
        }
        return new SparsePattern(Variables, cliques, constraints);
    }

    [MethodImpl(Kernels.Hot)]
    private int[] VariablesOf(int[] rows)
    {
        List<int> variables = [];
        for (int k = 0; k < Effects.Length; k++)
        {
            foreach (int row in rows)
            {
                for (int i = 0; i < Effects[k].Width; i++)
                {
                    int variable = _offsets[k] + Effects[k].First[row] + i;
                    if (!variables.Contains(variable))
                        variables.Add(variable);
                }
            }
        }
        return [.. variables];
    }

    [MethodImpl(Kernels.Hot)]
    private AreaLoadings LoadingsOf(int[] rows, int[] variables)
    {
        double[] loadings = new double[variables.Length * rows.Length];
        int[] slots = new int[variables.Length * variables.Length];
        for (int a = 0; a < variables.Length; a++)
        {
            int k = EffectOfVariable[variables[a]];
            for (int t = 0; t < rows.Length; t++)
                loadings[a * rows.Length + t] = Effects[k].Loading(rows[t], variables[a] - _offsets[k]);
            for (int b = 0; b < variables.Length; b++)
                slots[a * variables.Length + b] = Pattern.Slot(variables[a], variables[b]);
        }
        return new AreaLoadings(variables, loadings, slots);
    }
}
