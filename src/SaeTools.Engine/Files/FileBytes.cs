namespace SaeTools.Engine.Files;

/// <summary>Gets a file's bytes, unpacked and within the size limit.</summary>
internal static class FileBytes
{
    public static byte[] Read(string path, int limit, RunContext context) =>
        FileContent.Of(path).ReadAll(context, limit);

    public static byte[] Gunzip(byte[] bytes, int limit, RunContext context) =>
        Gzip.Starts(bytes) ? Gzip.Unpack(FileContent.Of(bytes), context).ReadAll(context, limit) : bytes;

    /// <summary>Shares the file fully, because Excel holds an open file for writing.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SaeException(ErrorId.FileNotFound, "The file does not exist. Check the path.", error);
        }
        catch (UnauthorizedAccessException error) when (Directory.Exists(path))
        {
            throw new SaeException(ErrorId.InvalidFile, "This is a folder. Name the file in it.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(error);
        }
    }

    public static SaeException Unreadable(Exception error) =>
        new(
            ErrorId.InvalidFile,
            $"The file cannot be read: {error.Message} Check that it is a file that you may open.",
            error
        );

    /// <summary>Copies to the end, or until more than <paramref name="most"/> bytes have been read.</summary>
    /// <returns>The number of bytes read.</returns>
    public static long Drain(Stream source, Stream target, long most, RunContext context)
    {
        byte[] buffer = new byte[1 << 16];
        long total = 0;
        for (int count; total <= most && (count = source.Read(buffer)) > 0; total += count)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            target.Write(buffer, 0, count);
        }
        return total;
    }
}
