using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

public enum ReplicateMethod
{
    SDR,
    BRR,
    Fay,
    JK1,
    Bootstrap,
}

/// <summary>Which columns hold replicate weights, and how their squares make a variance.</summary>
public sealed class ReplicateDesign
{
    private readonly IReadOnlyList<string> _patterns;
    private readonly Func<string, string, bool> _matches;
    private readonly double _fayFactor;

    private ReplicateDesign(
        IReadOnlyList<string> patterns,
        Func<string, string, bool> matches,
        ReplicateMethod method,
        double fayFactor
    )
    {
        _patterns = patterns;
        _matches = matches;
        Method = method;
        _fayFactor = fayFactor;
    }

    /// <summary>
    /// Null if nothing is given. Nothing has a default, since a wrong one would scale every variance.
    /// </summary>
    /// <param name="matches">Whether a pattern, given first, matches a column's name.</param>
    public static ReplicateDesign? Of(
        IReadOnlyList<string>? patterns,
        ReplicateMethod? method,
        double? fayFactor,
        Func<string, string, bool> matches
    )
    {
        if (fayFactor is not null && method != ReplicateMethod.Fay)
            throw SurveyDesign.Contradiction("-FayFactor applies to -ReplicateMethod Fay. Give that, or leave it out.");
        if (patterns is null && method is null)
            return null;
        if (patterns is null)
            throw SurveyDesign.Contradiction("-ReplicateMethod needs its columns. Name them with -ReplicateWeight.");
        if (method is null)
            throw SurveyDesign.Contradiction(
                "-ReplicateWeight needs -ReplicateMethod: SDR (the American Community Survey's), BRR, Fay, JK1 or "
                    + "Bootstrap. The survey's documentation says which."
            );
        if (method == ReplicateMethod.Fay && fayFactor is not (>= 0 and < 1))
            throw SurveyDesign.Contradiction(
                "-ReplicateMethod Fay needs -FayFactor, from 0 to below 1. "
                    + "The survey's documentation gives it, often as 0.5 or 0.3."
            );
        return new ReplicateDesign(patterns, matches, method.Value, fayFactor ?? 0);
    }

    internal ReplicateMethod Method { get; }

    /// <summary>What multiplies the sum of squares about the full sample's estimate.</summary>
    internal double Scale(int count) =>
        Method switch
        {
            ReplicateMethod.SDR => 4.0 / count,
            ReplicateMethod.BRR => 1.0 / count,
            ReplicateMethod.Fay => 1 / (count * (1 - _fayFactor) * (1 - _fayFactor)),
            ReplicateMethod.JK1 => (count - 1.0) / count,
            _ => 1.0 / (count - 1),
        };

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
        return columns;
    }

    /// <summary>Those of the other columns that are numbered like the replicates: w? leaves out w10.</summary>
    internal static string[] LeftOut(IEnumerable<string> others, string[] replicates)
    {
        static string Stem(string name) => name.TrimEnd([.. "0123456789"]);
        static bool IsNumbered(string name) => Stem(name) != name;
        var stems = replicates.Where(IsNumbered).Select(Stem).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. others.Where(name => IsNumbered(name) && stems.Contains(Stem(name)))];
    }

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
