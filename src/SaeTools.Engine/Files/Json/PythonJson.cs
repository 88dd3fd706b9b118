namespace SaeTools.Engine.Files;

/// <summary>Python writes NaN and Infinity into JSON, which has no such words.</summary>
internal static class PythonJson
{
    /// <summary>Each of them becomes an empty string of its own length, so errors keep their places.</summary>
    public static ReadOnlyMemory<byte> WithoutNaN(ReadOnlyMemory<byte> json)
    {
        if (json.Span.IndexOf("NaN"u8) < 0 && json.Span.IndexOf("Infinity"u8) < 0)
            return json;
        byte[] text = json.ToArray();
        bool isInString = false;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] == '"')
                isInString = !isInString;
            else if (isInString && text[i] == '\\')
                i++;
            else if (!isInString && WordLength(text.AsSpan(i)) is > 0 and int length)
                i += Blank(text.AsSpan(i, length)) - 1;
        }
        return text;
    }

    private static int WordLength(ReadOnlySpan<byte> text)
    {
        if (text.StartsWith("NaN"u8))
            return "NaN".Length;
        if (text.StartsWith("Infinity"u8))
            return "Infinity".Length;
        return text.StartsWith("-Infinity"u8) ? "-Infinity".Length : 0;
    }

    private static int Blank(Span<byte> word)
    {
        word.Fill((byte)' ');
        "\"\""u8.CopyTo(word);
        return word.Length;
    }
}
