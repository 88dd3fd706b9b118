using System.Buffers.Binary;
using System.IO.Compression;

namespace SaeTools.Engine.Files;

/// <summary>Unpacks gzip (RFC 1952), of one member or several.</summary>
internal static class Gzip
{
    /// <summary>A header of 10 bytes, then the checksum and the length.</summary>
    private const int ShortestMember = 18;

    private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 0x08];

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Signature);

    /// <param name="packed">Seekable.</param>
    public static FileContent Unpack(FileContent packed, RunContext context) =>
        new(() => new CheckedStream(packed.Open(), packed, context));

    /// <summary>
    /// GZipStream is silent about a file that is cut short, but a whole one ends with its last member's length.
    /// </summary>
    private static bool EndsWithLength(FileContent packed, long unpackedLength, RunContext context)
    {
        using ContentStream file = packed.Open();
        if (file.Length < ShortestMember)
            return false;
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        file.Position = file.Length - trailer.Length;
        file.ReadExactly(trailer);
        uint declared = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        // The length is stored modulo 2³².
        return declared == (uint)unpackedLength
            || LaterMembers(file).Any(start => LengthFrom(file, start, context) == declared);
    }

    /// <summary>
    /// Where a member but the first may start, last first. Packed data hold the signature by chance too.
    /// </summary>
    private static IEnumerable<long> LaterMembers(Stream file)
    {
        const int MostTried = 256;
        byte[] block = new byte[1 << 16];
        int tried = 0;
        for (long end = file.Length; end > Signature.Length && tried < MostTried; )
        {
            long start = Math.Max(1, end - block.Length);
            int count = (int)(end - start);
            file.Position = start;
            file.ReadExactly(block, 0, count);
            int found = block.AsSpan(0, count).LastIndexOf(Signature);
            if (found >= 0)
            {
                tried++;
                yield return start + found;
            }
            end = start + Math.Max(found, 0) + Signature.Length - 1;
        }
    }

    private static uint? LengthFrom(Stream file, long start, RunContext context)
    {
        file.Position = start;
        using var member = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        try
        {
            return (uint)FileBytes.Drain(member, Stream.Null, long.MaxValue, context);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private sealed class CheckedStream(ContentStream source, FileContent packed, RunContext context)
        : ContentStream(new GZipStream(source, CompressionMode.Decompress), source.File, "gzip file")
    {
        private long _length;

        protected override void Check(ReadOnlySpan<byte> bytes)
        {
            _length += bytes.Length;
            if (bytes.IsEmpty && !EndsWithLength(packed, _length, context))
                throw new InvalidDataException("it ends early");
        }
    }
}
