namespace SaeTools.Engine.Files;

/// <summary>What follows the data of a .dta file: long strings (strLs), then value labels.</summary>
internal static class StataTrailer
{
    /// <summary>Passes the long strings, and keeps them by variable and record if it is given somewhere to.</summary>
    /// <returns>The variable and the record of the first; null if there is none.</returns>
    public static (long, long)? ReadLongTexts(
        BinaryInput input,
        StataHeader header,
        StoredText text,
        Dictionary<(long Variable, long Record), string>? kept
    )
    {
        const string What = "its long strings";
        if (!header.IsTagged)
            return null;
        input.Pass("<strls>");
        (long, long)? first = null;
        long start = input.Position;
        while (input.TryPass("GSO"))
        {
            long variable = input.Unsigned(4, What);
            long record = input.Unsigned(header.IsUnicode ? 8 : 4, What);
            first ??= (variable, record);
            input.Skip(1, 1, What);
            long length = input.Unsigned(4, What);
            if (kept is null)
                input.Skip(length, 1, What);
            else if (input.Position - start <= Limits.FileBytes)
                kept[(variable, record)] = text.Decode(input.Bytes(length, What));
            else
                throw FileErrors.TooLarge(Limits.FileBytes);
        }
        input.Pass("</strls>");
        return first;
    }

    /// <summary>The tables of labels, undecoded, by name.</summary>
    public static Dictionary<string, byte[]> ReadLabelSets(BinaryInput input, StataHeader header)
    {
        const string What = "its value labels";
        const int Padding = 3;
        Dictionary<string, byte[]> sets = [];
        if (header.IsTagged)
            input.Pass("<value_labels>");
        // Old files may be padded at their end, by less than a table's heading.
        while (header.IsTagged ? input.TryPass("<lbl>") : input.Left > sizeof(int) + header.NameBytes)
        {
            int length = input.Int32(What);
            string name = StataHeader.Key(input.Bytes(header.NameBytes, What));
            input.Skip(Padding, 1, What);
            sets[name] = input.Bytes(length, What);
            if (header.IsTagged)
                input.Pass("</lbl>");
        }
        if (header.IsTagged)
            input.Pass("</value_labels>");
        return sets;
    }

    /// <summary>
    /// A table is a count, the text's length, the labels' offsets in the text, their values, and the text.
    /// </summary>
    public static Dictionary<object, string> DecodeLabels(ReadOnlySpan<byte> table, BinaryInput input, StoredText text)
    {
        const int HeadingBytes = 2 * sizeof(int);
        int count = table.Length < HeadingBytes ? -1 : input.Order.Int32(table);
        if (count < 0 || count > (table.Length - HeadingBytes) / (2 * sizeof(int)))
            throw input.Damaged("a table of value labels claims more than it holds");
        ReadOnlySpan<byte> offsets = table[HeadingBytes..];
        ReadOnlySpan<byte> values = offsets[(count * sizeof(int))..];
        ReadOnlySpan<byte> texts = values[(count * sizeof(int))..];

        Dictionary<object, string> labels = [];
        long characters = 0;
        for (int i = 0; i < count; i++)
        {
            int offset = input.Order.Int32(offsets[(i * sizeof(int))..]);
            if (offset < 0 || offset > texts.Length)
                throw input.Damaged("a value label lies outside its table");
            string label = text.Decode(texts[offset..]).Trim();
            characters += label.Length;
            if (characters > texts.Length)
                throw input.Damaged("its value labels overlap");
            labels[(double)input.Order.Int32(values[(i * sizeof(int))..])] = label;
        }
        return labels;
    }
}
