using System.Runtime.CompilerServices;
using SaeTools.Engine.Models.Spline;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Mixed;

internal enum EffectKind
{
    Group,
    Spatial,
    Curve,
}

/// <summary>
/// An effect that ties areas together: √s · Zw, where w has a sparse precision and s is the effect's variance. Each row
/// of Z has its <c>Width</c> entries side by side.
/// </summary>
/// <param name="Name">The group's column, or the curve's term.</param>
/// <param name="First">For each row, the variable of its first entry.</param>
/// <param name="Loadings">Z's entries, row by row.</param>
internal sealed record SharedEffect(
    EffectKind Kind,
    string Name,
    EffectPrecision Precision,
    int[] First,
    double[] Loadings
)
{
    public int Width { get; } = Loadings.Length / First.Length;

    /// <summary>What a summary calls its variance.</summary>
    public string VarianceTerm { get; init; } = Kind == EffectKind.Spatial ? "(SpatialVariance)" : $"(Variance {Name})";

    /// <summary>One independent value for each level.</summary>
    /// <param name="levels">Each row's level, counted from 0.</param>
    public static SharedEffect OfGroup(string name, int[] levels)
    {
        int count = levels.Max() + 1;
        Contrast[] contrasts = [.. Enumerable.Range(0, count).Select(level => new Contrast([level], [1]))];
        double[] ones = Array.ConvertAll(levels, _ => 1.0);
        return new SharedEffect(EffectKind.Group, name, new EffectPrecision(count, contrasts, []), levels, ones);
    }

    /// <summary>
    /// B-spline coefficients with independent second differences D. They have no level and no slope, which the linear
    /// terms carry, so K = D'(DD')⁻²D as in the model with splines alone.
    /// </summary>
    public static SharedEffect OfSpline(SplineTerm term)
    {
        int[] coefficients = [.. Enumerable.Range(0, term.Size)];
        Contrast[] differences = [.. coefficients[..^2].Select(j => new Contrast([j, j + 1, j + 2], [1, -2, 1]))];
        double[] level = Array.ConvertAll(coefficients, _ => 1.0);
        double[] slope = Array.ConvertAll(coefficients, j => j - (term.Size - 1) / 2.0);
        var sums = new ZeroSums(coefficients, [level, slope], Anchors: [0, term.Size - 1]);
        var precision = new EffectPrecision(term.Size, differences, [sums]);
        return new SharedEffect(EffectKind.Curve, term.Text, precision, term.Segment, term.Rows);
    }

    /// <summary>One entry of Z.</summary>
    public double Loading(int row, int variable)
    {
        int place = variable - First[row];
        return place >= 0 && place < Width ? Loadings[row * Width + place] : 0;
    }

    /// <summary>Adds factor · Zw to the rows.</summary>
    [MethodImpl(Kernels.Hot)]
    public void AddToRows(double factor, ReadOnlySpan<double> w, Span<double> rows)
    {
        int[] first = First;
        int width = Width;
        for (int i = 0; i < width; i++)
        {
            for (int row = 0; row < first.Length; row++)
                rows[row] += factor * Loadings[row * width + i] * w[first[row] + i];
        }
    }

    /// <summary>w = factor · Z'rows.</summary>
    [MethodImpl(Kernels.Hot)]
    public void SumRows(double factor, ReadOnlySpan<double> rows, Span<double> w)
    {
        int[] first = First;
        int width = Width;
        w.Clear();
        for (int i = 0; i < width; i++)
        {
            for (int row = 0; row < first.Length; row++)
                w[first[row] + i] += factor * Loadings[row * width + i] * rows[row];
        }
    }
}
