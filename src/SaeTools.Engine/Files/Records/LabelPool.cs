namespace SaeTools.Engine.Files;

/// <summary>
/// Gives a label that recurs the same string, in fixed memory: each slot keeps the last label seen there.
/// </summary>
internal sealed class LabelPool
{
    /// <summary>A power of two, well above the number of counties or municipalities of a country.</summary>
    private const int Slots = 1 << 15;

    private readonly string?[] _labels = new string?[Slots];

    public string Get(ReadOnlySpan<char> text)
    {
        ref string? label = ref _labels[string.GetHashCode(text) & (Slots - 1)];
        if (label is null || !text.SequenceEqual(label))
            label = text.ToString();
        return label;
    }
}
