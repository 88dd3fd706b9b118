namespace SaeTools.Engine.Tables;

/// <summary>When a code that two files label differently stands for two things, though no label has moved.</summary>
internal enum LabelRole
{
    /// <summary>Never: "poor" and "in poverty" are one value in other words.</summary>
    Value,

    /// <summary>If the files have any label in common. Otherwise one is a translation of the other.</summary>
    MatchedKey,

    /// <summary>Always: each file may number its own areas from 1.</summary>
    StackedKey,
}

/// <summary>What the codes of one column mean, as the first file that labels each has it.</summary>
internal sealed class Codebook
{
    private readonly Dictionary<string, LabelledCode> _byCode = [];

    public LabelledCode? Find(string code) => _byCode.GetValueOrDefault(code);

    /// <summary>Takes in a further file's labels.</summary>
    /// <returns>For each of its codes that disagrees with the book, the one to use, which may be itself.</returns>
    public Dictionary<LabelledCode, LabelledCode> Add(ValueLabels labels, LabelRole role)
    {
        LabelledCode[] theirs = [.. labels.Codes];
        ILookup<string, LabelledCode> ourLabels = _byCode.Values.ToLookup(Words);
        ILookup<string, LabelledCode> theirLabels = theirs.ToLookup(Words);
        bool shareLabel = theirLabels.Any(label => ourLabels.Contains(label.Key));
        bool shareAll = ourLabels.Count == theirLabels.Count && theirLabels.All(label => ourLabels.Contains(label.Key));
        bool areDifferentThings = role == LabelRole.StackedKey || (role == LabelRole.MatchedKey && shareLabel);

        // Without a clash, one label under two codes may be two places of the same name.
        bool isRenumbered = shareAll || theirs.Any(code => Find(code.Text) is { } ours && Words(ours) != Words(code));
        Dictionary<LabelledCode, LabelledCode> changes = [];
        foreach (LabelledCode code in isRenumbered ? theirs : [])
        {
            LabelledCode? ours = Find(code.Text);
            if (ours is not null && Words(ours) == Words(code))
                continue;
            if (ourLabels[Words(code)].ToArray() is [LabelledCode same] && theirLabels[Words(code)].Count() == 1)
                changes[code] = same;
            else if (ours is not null && theirLabels.Contains(Words(ours)))
                changes[code] = Apart(code, theirLabels);
            else if (ours is not null)
                changes[code] = areDifferentThings && !IsAbridged(ours, code) ? Apart(code, theirLabels) : code;
        }
        foreach (LabelledCode code in theirs.Select(code => changes.GetValueOrDefault(code, code)))
            _byCode.TryAdd(code.Text, code);
        return changes;
    }

    /// <summary>A code that is taken gives way to its label, which no number can clash with.</summary>
    private static LabelledCode Apart(LabelledCode code, ILookup<string, LabelledCode> theirLabels)
    {
        string name = theirLabels[Words(code)].Count() == 1 ? code.Label : $"{code.Label} {code.Text}";
        return new ValueLabels(new Dictionary<object, string> { [name] = code.Label }).Find(name)!;
    }

    /// <summary>Older formats cut long labels short.</summary>
    private static bool IsAbridged(LabelledCode one, LabelledCode other)
    {
        const int ShortestCut = 20;
        return Math.Min(one.Label.Length, other.Label.Length) >= ShortestCut
            && (
                Words(one).StartsWith(Words(other), StringComparison.Ordinal)
                || Words(other).StartsWith(Words(one), StringComparison.Ordinal)
            );
    }

    /// <summary>The label as keys are compared, and without the "1. " that Stata's numlabel puts before it.</summary>
    private static string Words(LabelledCode code)
    {
        string prefix = $"{code.Text}. ";
        bool isNumbered = code.Label.StartsWith(prefix, StringComparison.Ordinal);
        return KeyMatcher.Loosen(isNumbered ? code.Label[prefix.Length..] : code.Label);
    }
}
