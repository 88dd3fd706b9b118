namespace SaeTools.Engine.Reports;

/// <summary>Writes beside the target and then moves into place, so that a failure leaves the old file whole.</summary>
public static class AtomicFile
{
    public static FileInfo Write(string path, bool overwrite, Action<Stream> write, RunContext context)
    {
        string temporary = Path.Join(Path.GetDirectoryName(path), $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            context.Cancellation.ThrowIfCancellationRequested();
            File.Move(temporary, path, overwrite);
            return new FileInfo(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause =
                error is DirectoryNotFoundException
                    ? "Its folder does not exist: create it first."
                    : $"{error.Message.Replace(temporary, path, StringComparison.Ordinal).TrimEnd('.')}. Close it if it is open, or choose another -Path.";
            throw new SaeException(ErrorId.WriteFailed, $"{path} cannot be written. {cause}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
