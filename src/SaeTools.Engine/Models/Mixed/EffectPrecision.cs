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
/// </summary>
internal sealed class EffectPrecision
{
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
        Constraints = sets;
        Cliques = [.. contrasts.Select(contrast => contrast.Variables), .. border.Select(Ends)];
        Pattern = new SparsePattern(Size, Cliques, sets);
        Entries = [.. SumOfSquares(), .. border];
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

    /// <summary>F'F, with each entry once.</summary>
    private List<PrecisionEntry> SumOfSquares()
    {
        List<PrecisionEntry> entries = [];
        int[] entryOfSlot = new int[Pattern.Slots];
        Array.Fill(entryOfSlot, -1);
        foreach ((int[] variables, double[] weights, double[]? givenSlopes) in Contrasts)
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
