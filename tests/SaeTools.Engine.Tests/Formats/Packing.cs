using System.IO.Compression;
using System.Text;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>Makes archives, and reads bytes back in both ways.</summary>
internal static class Packing
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>The members are stored as they are, so that a test can damage one.</summary>
    public static byte[] Zipped(params (string Name, byte[] Content)[] members)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, byte[] content) in members)
            {
                using Stream member = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                member.Write(content);
            }
        }
        return packed.ToArray();
    }

    public static Table Import(byte[] bytes, ImportOptions? options = null, RunContext? context = null) =>
        TableFile.Read(bytes, options ?? new ImportOptions(), context ?? new RunContext());

    public static IRecordSource Open(byte[] bytes, ImportOptions? options = null) =>
        RecordSource.Open(FileContent.Of(bytes), options ?? new ImportOptions(), new RunContext());

    /// <summary>One column of all batches.</summary>
    public static object?[] Cells(this IRecordSource source, ColumnRequest column, RunContext? context = null) =>
        [.. source.Read([column], context ?? new RunContext()).SelectMany(batch => batch.Table.Cells(column.Name))];
}
