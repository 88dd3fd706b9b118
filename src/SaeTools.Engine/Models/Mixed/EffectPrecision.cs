using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// A combination of an effect's variables that is standard normal, with weights Weights + ρ · Slopes.
/// </summary>
internal sealed record Contrast(int[] Variables, double[] Weights, double[]? Slopes = null);

/// <summary>Each row of weights, applied to the members, gives 0.</summary>
/// <param name="Anchors">For each row a member that, held at 0, would serve as well to make the effect proper.</param>
internal sealed record ZeroSums(int[] Members, double[][] Weights, int[] Anchors);

/// <summary>Entries (A, B) and (B, A) of a precision matrix, as a polynomial in ρ.</summary>
internal record struct PrecisionEntry(int A, int B, double Constant, double Linear, double Quadratic)
{
    /// <summary>How often it stands in the full matrix.</summary>
    public readonly int Copies => A == B ? 1 : 2;

    public readonly double At(double rho) => Constant + rho * (Linear + rho * Quadratic);

    public readonly double SlopeAt(double rho) => Linear + 2 * rho * Quadratic;
}

/// <summary>
/// The sparse precision Q = F'F of an effect of variance 1, where the rows of F are its contrasts. Constraints border Q
/// as Lagrange multipliers, so that its inverse holds the effect's covariance K even where F'F is singular.
/// A contrast f of very many variables would fill Q with ff'. It borders the other contrasts' Q₀ instead, as
/// [Q₀ f; f' −1], which has the same inverse Q⁻¹ in its corner and, but for the sign, the same determinant.
/// </summary>
internal sealed class EffectPrecision
{
    /// <summary>The square of a contrast with up to so many variables costs next to nothing.</summary>
    private const int MostInShortContrast = 50;

    /// <summary>A border pays for a contrast of so many times the mean length, not where all are long.</summary>
    private const int LongContrastRatio = 5;

    public EffectPrecision(int variables, IReadOnlyList<Contrast> contrasts, IReadOnlyList<ZeroSums> constraints)
    {
        Contrasts = contrasts;
        HasCorrelation = contrasts.Any(contrast => contrast.Slopes is not null);
        Size = variables;

        List<ConstraintSet> sets = [];
        List<PrecisionEntry> border = [];
        foreach (ZeroSums sums in constraints)
        {
            int[] multipliers = [.. Enumerable.Range(Size, sums.Weights.Length)];
            Size += multipliers.Length;
            sets.Add(new ConstraintSet(sums.Members, multipliers, sums.Anchors));
            for (int row = 0; row < multipliers.Length; row++)
            {
                for (int i = 0; i < sums.Members.Length; i++)
                    border.Add(new PrecisionEntry(sums.Members[i], multipliers[row], sums.Weights[row][i], 0, 0));
            }
        }

        double meanLength = contrasts.Average(contrast => contrast.Variables.Length);
        double longest = Math.Max(MostInShortContrast, LongContrastRatio * meanLength);
        ILookup<bool, Contrast> byLength = contrasts.ToLookup(contrast => IsLong(contrast, longest));
        foreach (Contrast contrast in byLength[true])
        {
            int multiplier = Size++;
            sets.Add(new ConstraintSet(contrast.Variables, [multiplier], Anchors: [contrast.Variables[0]]));
            border.AddRange(BorderOf(contrast, multiplier));
        }
        Constraints = sets;
        Cliques = [.. byLength[false].Select(contrast => contrast.Variables), .. border.Select(Ends)];
        Pattern = new SparsePattern(Size, Cliques, sets);
        Entries = [.. SumOfSquares(byLength[false]), .. border];
        Slots = SlotsIn(Pattern, 0);
        DiagonalSlots = [.. Enumerable.Range(0, variables).Select(variable => Pattern.Slot(variable, variable))];
    }

    /// <summary>The number of variables and multipliers, in that order.</summary>
    public int Size { get; }

    public bool HasCorrelation { get; }

    public IReadOnlyList<Contrast> Contrasts { get; }

    public IReadOnlyList<ConstraintSet> Constraints { get; }

    public IReadOnlyList<int[]> Cliques { get; }

    public SparsePattern Pattern { get; }

    public PrecisionEntry[] Entries { get; }

    /// <summary>Each entry's slot in <see cref="Pattern"/>.</summary>
    public int[] Slots { get; }

    /// <summary>Each variable's own slot there.</summary>
    public int[] DiagonalSlots { get; }

    /// <summary>Each entry's slot in a larger matrix, where the effect's variables begin at the offset.</summary>
    public int[] SlotsIn(SparsePattern pattern, int offset) =>
        Array.ConvertAll(Entries, entry => pattern.Slot(offset + entry.A, offset + entry.B));

    private static int[] Ends(PrecisionEntry entry) => [entry.A, entry.B];

    /// <summary>
    /// Only an autoregression's contrasts are taken out. Each leads with its own area, and with that area held at 0 the
    /// other contrasts are a proper autoregression, as an anchor must ensure.
    /// </summary>
    private static bool IsLong(Contrast contrast, double longest) =>
        contrast.Slopes is not null && contrast.Variables.Length > longest;

    private static IEnumerable<PrecisionEntry> BorderOf(Contrast contrast, int multiplier)
    {
        for (int i = 0; i < contrast.Variables.Length; i++)
            yield return new PrecisionEntry(
                contrast.Variables[i],
                multiplier,
                contrast.Weights[i],
                contrast.Slopes![i],
                0
            );
        yield return new PrecisionEntry(multiplier, multiplier, -1, 0, 0);
    }

    /// <summary>F'F over those contrasts, with each entry once.</summary>
    private List<PrecisionEntry> SumOfSquares(IEnumerable<Contrast> contrasts)
    {
        List<PrecisionEntry> entries = [];
        int[] entryOfSlot = new int[Pattern.Slots];
        Array.Fill(entryOfSlot, -1);
        foreach ((int[] variables, double[] weights, double[]? givenSlopes) in contrasts)
        {
            double[] slopes = givenSlopes ?? new double[variables.Length];
            for (int i = 0; i < variables.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    int slot = Pattern.Slot(variables[i], variables[j]);
                    if (entryOfSlot[slot] < 0)
                    {
                        entryOfSlot[slot] = entries.Count;
                        entries.Add(new PrecisionEntry(variables[i], variables[j], 0, 0, 0));
                    }
                    PrecisionEntry entry = entries[entryOfSlot[slot]];
                    entry.Constant += weights[i] * weights[j];
                    entry.Linear += weights[i] * slopes[j] + slopes[i] * weights[j];
                    entry.Quadratic += slopes[i] * slopes[j];
                    entries[entryOfSlot[slot]] = entry;
                }
            }
        }
        return entries;
    }
}
