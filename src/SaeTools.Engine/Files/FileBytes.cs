using System.IO.Compression;

namespace SaeTools.Engine.Files;

/// <summary>Gets a file's bytes, unpacked and within the size limit.</summary>
internal static class FileBytes
{
    /// <summary>Shares the file fully, because Excel holds an open file for writing.</summary>
    public static byte[] Read(string path, int limit, RunContext context)
    {
        try
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            if (stream.CanSeek && stream.Length > limit)
                throw TooLarge(limit);
            using var copy = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
            Drain(stream, copy, limit, limit, context);
            return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SaeException(ErrorId.FileNotFound, "The file does not exist. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The file cannot be read: {error.Message} Check that it is a file that you may open.",
                error
            );
        }
    }

    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    public static byte[] Gunzip(byte[] bytes, int limit, RunContext context)
    {
        if (bytes is not [0x1F, 0x8B, ..])
            return bytes;
        try
        {
            // Measured first, so that a file that is too large takes no memory.
            using var probe = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] unpacked = new byte[Drain(probe, Stream.Null, limit, limit, context)];
            using var source = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            source.ReadExactly(unpacked);
            return EndsWithLength(bytes, unpacked.Length, context)
                ? unpacked
                : throw new InvalidDataException("It ends early.");
        }
        catch (InvalidDataException error)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The gzip file is damaged. {error.Message} Download it again.",
                error
            );
        }
    }

    /// <summary>Counts what an archive unpacks to: the sizes that it declares need not be true.</summary>
    public static void CheckUnpackedSize(ZipArchive archive, RunContext context)
    {
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
            throw TooLarge(Limits.FileBytes);
        long left = Limits.FileBytes;
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream content = entry.Open();
            left -= Drain(content, Stream.Null, left, Limits.FileBytes, context);
        }
    }

    /// <summary>GZipStream is silent about a file that is cut short, but a whole one ends with its last member's length.</summary>
    private static bool EndsWithLength(byte[] bytes, int length, RunContext context)
    {
        if (bytes.Length < 18)
            return false;
        uint declared = BitConverter.ToUInt32(bytes, bytes.Length - 4);
        if (declared >= length)
            return declared == length;
        int lastMember = bytes.AsSpan().LastIndexOf<byte>([0x1F, 0x8B, 0x08]);
        if (lastMember <= 0)
            return false;
        using var member = new GZipStream(
            new MemoryStream(bytes, lastMember, bytes.Length - lastMember),
            CompressionMode.Decompress
        );
        return Drain(member, Stream.Null, length, length, context) == declared;
    }

    private static long Drain(Stream source, Stream target, long allowed, int limit, RunContext context)
    {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int count; (count = source.Read(buffer)) > 0; )
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if ((total += count) > allowed)
                throw TooLarge(limit);
            target.Write(buffer, 0, count);
        }
        return total;
    }

    private static SaeException TooLarge(int limit) =>
        Limits.Exceeded("The file, unpacked,", limit >> 20, "MiB", "Split it, or leave out what you do not need.");
}
