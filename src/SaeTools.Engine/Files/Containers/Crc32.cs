namespace SaeTools.Engine.Files;

/// <summary>The checksum of a zip's members (ISO 3309), which ZipArchive does not verify.</summary>
internal static class Crc32
{
    private const uint ReversedPolynomial = 0xEDB88320;

    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(Remainder)];

    /// <param name="checksum">Of the bytes before; 0 at the start.</param>
    public static uint Append(uint checksum, ReadOnlySpan<byte> bytes)
    {
        uint[] remainders = Remainders;
        uint register = ~checksum;
        foreach (byte next in bytes)
            register = remainders[(byte)(register ^ next)] ^ (register >> 8);
        return ~register;
    }

    private static uint Remainder(int value)
    {
        uint register = (uint)value;
        for (int bit = 0; bit < 8; bit++)
            register = (register >> 1) ^ ((register & 1) * ReversedPolynomial);
        return register;
    }
}
