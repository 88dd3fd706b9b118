namespace SaeTools.Engine.Files;

/// <summary>Bytes that can be read any number of times: a file, or what an archive unpacks to.</summary>
internal sealed class FileContent(Func<ContentStream> open)
{
    public static FileContent Of(byte[] bytes) => Of(() => new MemoryStream(bytes, writable: false));

    /// <summary>A pipe can be read only once, so its bytes are kept.</summary>
    public static FileContent Of(string path)
    {
        using FileStream file = FileBytes.Open(path);
        if (file.CanSeek)
            return Of(() => FileBytes.Open(path));
        using var copy = new MemoryStream();
        using var pipe = new ContentStream(file, file);
        long length = FileBytes.Drain(pipe, copy, Limits.FileBytes, new RunContext());
        return length <= Limits.FileBytes ? Of(copy.ToArray()) : throw FileErrors.TooLarge(Limits.FileBytes);
    }

    public ContentStream Open() => open();

    /// <summary>The first bytes; fewer if there are no more.</summary>
    public byte[] Start(int count)
    {
        using ContentStream stream = open();
        byte[] bytes = new byte[stream.CanSeek ? Math.Min(count, stream.Length) : count];
        Array.Resize(ref bytes, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        return bytes;
    }

    /// <summary>Packed content is measured first, so that a file that is too large takes no memory.</summary>
    public byte[] ReadAll(RunContext context, int limit = Limits.FileBytes)
    {
        using ContentStream stream = open();
        long length = stream.CanSeek ? stream.Length : FileBytes.Drain(stream, Stream.Null, limit, context);
        return length <= limit ? Start((int)length) : throw FileErrors.TooLarge(limit);
    }

    /// <summary>This content for a reader that moves about in it: in memory, if it is packed.</summary>
    public FileContent Seekable(RunContext context)
    {
        using ContentStream stream = open();
        if (stream.CanSeek)
            return this;
        long length = FileBytes.Drain(stream, Stream.Null, Limits.FileBytes, context);
        if (length > Limits.FileBytes)
            throw Limits.Exceeded("The packed file", Limits.FileBytes >> 20, "MiB", "Unpack it first.");
        return Of(Start((int)length));
    }

    private static FileContent Of(Func<Stream> openFile) =>
        new(() =>
        {
            Stream file = openFile();
            return new ContentStream(file, file);
        });
}
