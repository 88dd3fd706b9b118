using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

public enum ReplicateMethod
{
    SDR,
    BRR,
    Fay,
    JK1,
    Bootstrap,
    JKn,
    JK2,
    Custom,
}

/// <summary>Which columns hold replicate weights, and how their squares make a variance.</summary>
public sealed class ReplicateDesign
{
    private readonly IReadOnlyList<string> _patterns;
    private readonly Func<string, string, bool> _matches;
    private readonly double _fayFactor;
    private readonly IReadOnlyList<double>? _scales;

    private ReplicateDesign(
        IReadOnlyList<string> patterns,
        Func<string, string, bool> matches,
        ReplicateMethod method,
        double fayFactor,
        IReadOnlyList<double>? scales
    )
    {
        _patterns = patterns;
        _matches = matches;
        Method = method;
        _fayFactor = fayFactor;
        _scales = scales;
    }

    /// <summary>
    /// Null if nothing is given. Nothing has a default, since a wrong one would scale every variance.
    /// </summary>
    /// <param name="matches">Whether a pattern, given first, matches a column's name.</param>
    /// <param name="scales">What multiplies each replicate's square: one for all, or one for each.</param>
    public static ReplicateDesign? Of(
        IReadOnlyList<string>? patterns,
        ReplicateMethod? method,
        double? fayFactor,
        Func<string, string, bool> matches,
        IReadOnlyList<double>? scales = null
    )
    {
        CheckScales(method, scales);
        if (fayFactor is not null && method != ReplicateMethod.Fay)
            throw SurveyDesign.Contradiction("-FayFactor applies to -ReplicateMethod Fay. Give that, or leave it out.");
        if (patterns is null && method is null)
            return null;
        if (patterns is null)
            throw SurveyDesign.Contradiction("-ReplicateMethod needs its columns. Name them with -ReplicateWeight.");
        if (method is null)
            throw SurveyDesign.Contradiction(
                "-ReplicateWeight needs -ReplicateMethod: SDR (the American Community Survey's), BRR, Fay, JK1, "
                    + "JK2, JKn, Bootstrap or Custom. The survey's documentation says which."
            );
        if (method == ReplicateMethod.Fay && fayFactor is not (>= 0 and < 1))
            throw SurveyDesign.Contradiction(
                "-ReplicateMethod Fay needs -FayFactor, from 0 to below 1. "
                    + "The survey's documentation gives it, often as 0.5 or 0.3."
            );
        return new ReplicateDesign(patterns, matches, method.Value, fayFactor ?? 0, scales);
    }

    internal ReplicateMethod Method { get; }

    /// <summary>What it was made from. Its patterns are plain names after <see cref="Among"/>.</summary>
    internal (IReadOnlyList<string> Patterns, double? FayFactor, IReadOnlyList<double>? Scales) Given =>
        (_patterns, Method == ReplicateMethod.Fay ? _fayFactor : null, _scales);

    /// <summary>The same design, with the names that its patterns match in their place.</summary>
    internal ReplicateDesign Among(IReadOnlyList<string> names, string weight) =>
        new(Columns(names, weight, []), ColumnNames.Same, Method, _fayFactor, _scales);

    /// <summary>What multiplies each replicate's square about the full sample's estimate.</summary>
    internal double[] Scales(int count) =>
        _scales is { Count: > 1 } ? [.. _scales] : [.. Enumerable.Repeat(CommonScale(count), count)];

    /// <summary>For JKn, the clusters less the strata: a stratum's n scales of (n − 1)/n sum to n − 1.</summary>
    internal int DegreesOfFreedom(int count) =>
        Method == ReplicateMethod.JKn ? (int)Math.Clamp(Math.Round(Scales(count).Sum()), 1, count - 1) : count - 1;

    /// <summary>The replicates' columns, each once.</summary>
    /// <param name="others">The columns that have another part in the estimate.</param>
    internal string[] Columns(IReadOnlyList<string> names, string weight, IEnumerable<string> others)
    {
        string[] columns = [.. _patterns.SelectMany(pattern => Matching(pattern, names, weight)).Distinct()];
        if (columns.Intersect(others.Append(weight), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } taken)
            throw SurveyDesign.Contradiction(
                $"-ReplicateWeight takes in {Wording.Quote(taken)}, which another parameter names. "
                    + "Give only the replicates' columns."
            );
        if (columns.Length < 2)
            throw SurveyDesign.Contradiction(
                $"-ReplicateWeight gives only {Wording.FirstFew(columns)}, and a variance needs all the replicates. "
                    + "Name them with a wildcard, as in 'WGTP*'."
            );
        if (_scales is { Count: > 1 } && _scales.Count != columns.Length)
            throw SurveyDesign.Contradiction(
                $"-ReplicateScale gives {_scales.Count} numbers for {columns.Length} replicates "
                    + $"({Wording.FirstFew(columns)}). Give one for all, or one for each, in the columns' order."
            );
        return columns;
    }

    /// <summary>
    /// The first column of each series that is named alike but for its digits. REPWT* takes in the households' REPWT1
    /// and the persons' REPWTP1.
    /// </summary>
    internal static string[] Families(string[] replicates) =>
        [
            .. replicates
                .GroupBy(name => string.Concat(name.Where(sign => !char.IsAsciiDigit(sign))).ToUpperInvariant())
                .Where(family => family.Count() > 1)
                .Select(family => family.First()),
        ];

    /// <summary>Those of the other columns that are numbered like the replicates: w? leaves out w10.</summary>
    internal static string[] LeftOut(IEnumerable<string> others, string[] replicates)
    {
        static string Stem(string name) => name.TrimEnd([.. "0123456789"]);
        static bool IsNumbered(string name) => Stem(name) != name;
        var stems = replicates.Where(IsNumbered).Select(Stem).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. others.Where(name => IsNumbered(name) && stems.Contains(Stem(name)))];
    }

    private static void CheckScales(ReplicateMethod? method, IReadOnlyList<double>? scales)
    {
        if (scales is null && method == ReplicateMethod.JKn)
            throw SurveyDesign.Contradiction(
                "-ReplicateMethod JKn needs -ReplicateScale: (n − 1)/n for a replicate whose stratum has n clusters, "
                    + "so 0.5 if each has two. Give one number for all the replicates, or one for each."
            );
        if (scales is null && method == ReplicateMethod.Custom)
            throw SurveyDesign.Contradiction(
                "-ReplicateMethod Custom needs -ReplicateScale: the number that multiplies each replicate's square in "
                    + "the survey's formula for a variance. Give one for all the replicates, or one for each."
            );
        if (scales is null)
            return;
        if (method is not (ReplicateMethod.JKn or ReplicateMethod.JK2 or ReplicateMethod.Custom))
            throw SurveyDesign.Contradiction(
                "-ReplicateScale applies to -ReplicateMethod JKn, JK2 and Custom. Give one of them, or leave it out."
            );
        if (!scales.All(scale => scale is >= 0 and <= Limits.Magnitude) || !scales.Any(scale => scale > 0))
            throw SurveyDesign.Contradiction("-ReplicateScale takes numbers of 0 or more, not all of them 0.");
    }

    private double CommonScale(int count) =>
        Method switch
        {
            _ when _scales is not null => _scales[0],
            ReplicateMethod.SDR => 4.0 / count,
            ReplicateMethod.BRR => 1.0 / count,
            ReplicateMethod.Fay => 1 / (count * (1 - _fayFactor) * (1 - _fayFactor)),
            ReplicateMethod.JK1 => (count - 1.0) / count,
            ReplicateMethod.JK2 => 1,
            _ => 1.0 / (count - 1),
        };

    /// <summary>A name such as w[1] is a column before it is a pattern.</summary>
    private string[] Matching(string pattern, IReadOnlyList<string> names, string weight)
    {
        if (names.FirstOrDefault(name => ColumnNames.Same(name, pattern)) is { } named)
            return [named];
        string[] matched = [.. names.Where(name => !ColumnNames.Same(name, weight) && _matches(pattern, name))];
        if (matched.Length > 0)
            return matched;
        throw new SaeException(
            ErrorId.ColumnNotFound,
            $"-ReplicateWeight {Wording.Quote(pattern)} matches no column, -Weight apart. "
                + $"The columns are {Wording.FirstFew(names, 15)}."
        );
    }
}
