using System.IO.Compression;
using System.Text;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>Makes, damages and reads files in memory.</summary>
internal static class FormatSupport
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>A file of tests/Formats/files, which the scripts beside that folder write.</summary>
    public static byte[] Fixture(string name) => File.ReadAllBytes(FixturePath(name));

    public static string FixturePath(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "SaeTools.sln")))
            folder = folder.Parent!;
        return Path.Join(folder.FullName, "tests", "Formats", "files", name);
    }

    /// <summary>A copy, with bytes overwritten at an offset from the first occurrence of some text.</summary>
    public static byte[] Patched(byte[] file, string anchor, int offset, params byte[] bytes)
    {
        byte[] copy = [.. file];
        int start = copy.AsSpan().IndexOf(Bytes(anchor));
        Assert.True(start >= 0, $"{anchor} is not in the file");
        bytes.CopyTo(copy, start + offset);
        return copy;
    }

    /// <summary>A claim must be refused before memory is taken for it.</summary>
    public static void RefusesEarly(ErrorId id, string naming, byte[] file)
    {
        const long Allowed = 8 << 20;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refuses(id, naming, () => Import(file));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Allowed);
    }

    /// <summary>
    /// The file gives the estimates of samples/districts.csv, packed or not, and streams the same values.
    /// </summary>
    public static void HoldsTheSample(byte[] file)
    {
        const string Model = "income ~ education";
        Table sample = Load("districts.csv");
        EstimateSet expected = Fit(sample, Model);
        foreach (byte[] form in new[] { file, Gzipped(file), Zipped(("guide.pdf", [1]), ("data", file)) })
        {
            EstimateSet actual = Fit(Import(form), Model);
            Assert.Equal(expected.Input.Areas, actual.Input.Areas);
            Assert.Equal(expected.Estimate, actual.Estimate);
            Assert.Equal(expected.Mse, actual.Mse);
            Assert.Equal(sample.Cells("income_se"), Open(form).Cells(ColumnRequest.Number("income_se")));
        }
    }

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
