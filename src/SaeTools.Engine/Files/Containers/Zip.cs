using System.IO.Compression;
using System.IO.Hashing;

namespace SaeTools.Engine.Files;

/// <summary>Lists and unpacks the members of a zip archive.</summary>
internal static class Zip
{
    private const string Packing = "zip archive";

    /// <summary>The second signature is that of an archive without members.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PK\u0003\u0004"u8) || bytes.StartsWith("PK\u0005\u0006"u8);

    /// <summary>The members' paths, in the archive's order.</summary>
    /// <param name="packed">Seekable.</param>
    public static string[] Names(FileContent packed)
    {
        using ContentStream file = packed.Open();
        return Guarded<string[]>(() => [.. new ZipArchive(file).Entries.Select(entry => entry.FullName)]);
    }

    public static FileContent Member(FileContent packed, int index) => new(() => Open(packed.Open(), index));

    /// <summary>The members of a document, which together must be within the limit. They are measured first.</summary>
    public static IEnumerable<(string Name, byte[] Bytes)> ReadAll(
        FileContent packed,
        Func<string, bool> isWanted,
        RunContext context
    )
    {
        using ContentStream file = packed.Open();
        ZipArchiveEntry[] wanted = Guarded<ZipArchiveEntry[]>(() =>
            [.. new ZipArchive(file).Entries.Where(entry => isWanted(entry.FullName))]
        );
        if (wanted.Sum(entry => (double)entry.Length) > Limits.FileBytes)
            throw FileErrors.TooLarge(Limits.FileBytes);
        long left = Limits.FileBytes;
        foreach (ZipArchiveEntry entry in wanted)
        {
            // The sizes that an archive declares need not be true.
            byte[] bytes = new FileContent(() => Open(entry, file, owner: null)).ReadAll(context);
            left -= bytes.Length;
            yield return left >= 0 ? (entry.FullName, bytes) : throw FileErrors.TooLarge(Limits.FileBytes);
        }
    }

    private static CheckedStream Open(ContentStream file, int index)
    {
        try
        {
            return Open(Guarded(() => new ZipArchive(file).Entries[index]), file, owner: file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static CheckedStream Open(ZipArchiveEntry entry, ContentStream file, IDisposable? owner) =>
        entry.IsEncrypted
            ? throw new SaeException(ErrorId.InvalidFile, "The zip archive has a password. Unpack it first.")
            : new CheckedStream(Guarded(entry.Open), entry.Crc32, file, owner);

    private static T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The {Packing} is damaged, or packed by a rare method ({error.Message.TrimEnd('.')}). "
                    + "Download it again, or unpack it first.",
                error
            );
        }
    }

    private sealed class CheckedStream(Stream member, uint expected, ContentStream file, IDisposable? owner)
        : ContentStream(member, file.File, Packing, owner)
    {
        /// <summary>ZipArchive does not verify it.</summary>
        private readonly Crc32 _checksum = new();

        /// <summary>
        /// Even where the member is stored as it is, so that every reader of all of it reaches the check.
        /// </summary>
        public override bool CanSeek => false;

        protected override void Check(ReadOnlySpan<byte> bytes)
        {
            _checksum.Append(bytes);
            if (bytes.IsEmpty && _checksum.GetCurrentHashAsUInt32() != expected)
                throw new InvalidDataException("a member does not match its checksum");
        }
    }
}
