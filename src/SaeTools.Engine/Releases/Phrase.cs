namespace SaeTools.Engine.Releases;

/// <summary>A sentence of the <see cref="Phrasebook"/>, with the values for its blanks, in no language yet.</summary>
/// <param name="blanks">Each value is text, a number, or a list of texts.</param>
public sealed class Phrase(string key, params (string Name, object Value)[] blanks)
{
    public string Key => key;

    internal IReadOnlyList<(string Name, object Value)> Blanks => blanks;

    /// <summary>The user's own words, which are the same in every language.</summary>
    public static Phrase Literal(string text) => new("note.own", ("text", text));
}
