using System.IO.Compression;
using System.Text.Json;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Saving;

/// <summary>The zip archive of a saved fit: about.json, fit.json and the arrays that it names.</summary>
internal static class FitArchive
{
    /// <summary>It rises only if a name changes its meaning. An older version refuses new names by itself.</summary>
    public const int Version = 1;

    private const string Format = "saefit";
    private const string AboutName = "about.json";
    private const string FitName = "fit.json";

    /// <summary>The earliest that zip has, so that the same fit gives the same file.</summary>
    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web);

    public static byte[] Pack(StoredFit fit, string writtenBy, RunContext context)
    {
        Dictionary<string, byte[]> arrays = [];
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(fit, FitJson.Options(arrays, context));
        byte[] about = JsonSerializer.SerializeToUtf8Bytes(new About(Format, Version, writtenBy), Lenient);
        return Pack([new(AboutName, about), new(FitName, json), .. arrays], context);
    }

    public static byte[] Pack(IEnumerable<KeyValuePair<string, byte[]>> members, RunContext context)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in members)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = NoTime;
                using Stream member = entry.Open();
                member.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    /// <summary>The members by name, each checked against its checksum.</summary>
    public static Dictionary<string, byte[]> Unpack(byte[] file, RunContext context)
    {
        if (!Zip.Starts(file))
            throw NotASavedFit();
        try
        {
            return Zip.ReadAll(FileContent.Of(file), _ => true, context).ToDictionary();
        }
        catch (SaeException error) when (error.Id == ErrorId.InvalidFile)
        {
            throw new InvalidDataException("it is cut short, or a part does not match its checksum", error);
        }
    }

    /// <summary>Refuses another format, and a later version of this one.</summary>
    public static About ReadAbout(Dictionary<string, byte[]> members)
    {
        About? about = members.TryGetValue(AboutName, out byte[]? json)
            ? JsonSerializer.Deserialize<About>(json, Lenient)
            : null;
        if (about is not { Format: Format, Version: >= 1 })
            throw NotASavedFit();
        return about.Version <= Version ? about : throw Newer(about);
    }

    public static StoredFit ReadFit(Dictionary<string, byte[]> members, RunContext context) =>
        JsonSerializer.Deserialize<StoredFit>(members[FitName], FitJson.Options(members, context))!;

    public static SaeException Newer(About about, Exception? cause = null) =>
        new(
            ErrorId.InvalidFile,
            $"The fit was saved by the newer SaeTools {Wording.Quote(about.WrittenBy)}, and holds what this version "
                + "cannot read. Update SaeTools.",
            cause
        );

    private static SaeException NotASavedFit() =>
        new(
            ErrorId.InvalidFile,
            "The file is not a saved fit. Give one that Export-SaeFit wrote; for a table, use Import-AreaData."
        );
}
