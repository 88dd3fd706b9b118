namespace SaeTools.Engine.Files;

/// <summary>What is looked at in a Parquet file before its library is loaded.</summary>
internal static class ParquetFooter
{
    /// <summary>A table of text may have a first column PAR1, but no control character after it.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        (bytes.StartsWith("PAR1"u8) || bytes.StartsWith("PARE"u8)) && bytes.IndexOfAnyInRange<byte>(0, 8) >= 0;

    /// <summary>The file ends with its footer, the footer's length and the signature.</summary>
    public static byte[] Read(FileContent content)
    {
        const string What = "its footer";
        const int TailBytes = 8;
        using var input = new BinaryInput(content, ParquetFile.Format);
        input.MoveTo(input.Length - TailBytes, What);
        long length = input.Unsigned(4, What);
        if (input.TryPass("PARE"))
            throw FileErrors.Locked(ParquetFile.Format);
        if (!input.TryPass("PAR1"))
            throw input.Damaged("it ends before its footer");
        if (length > input.Length - TailBytes)
            throw input.Damaged("its footer claims more than the file holds");
        input.MoveTo(input.Length - TailBytes - length, What);
        return input.Bytes(length, What);
    }
}
