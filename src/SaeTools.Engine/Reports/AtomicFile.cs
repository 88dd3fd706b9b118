namespace SaeTools.Engine.Reports;

/// <summary>
/// Writes beside the target and then moves into place, so that a failure leaves the old file whole. A link is followed,
/// and a file that is replaced keeps its permissions.
/// </summary>
public static class AtomicFile
{
    public static FileInfo Write(string path, bool overwrite, Action<Stream> write, RunContext context)
    {
        string? temporary = null;
        try
        {
            string target = FinalTarget(path);
            temporary = Path.Join(Path.GetDirectoryName(target), $".{Path.GetRandomFileName()}.tmp");
            using (FileStream stream = CreateLike(target, temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            context.Cancellation.ThrowIfCancellationRequested();
            // On Windows it is Replace that keeps the old file's access list.
            if (overwrite && OperatingSystem.IsWindows() && File.Exists(target))
                Replace(target, backup => File.Replace(temporary, target, backup, ignoreMetadataErrors: true));
            else
                File.Move(temporary, target, overwrite);
            return new FileInfo(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error.Message.Replace(temporary ?? path, path, StringComparison.Ordinal).TrimEnd('.');
            string cause =
                error is DirectoryNotFoundException
                    ? "Its folder does not exist: create it first."
                    : $"{reason}. Close it if it is open, or choose another -Path.";
            throw new SaeException(ErrorId.WriteFailed, $"{path} cannot be written. {cause}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>
    /// Windows takes the old file away before it moves the new one in, and may fail in between. With a backup name the
    /// old file still exists then, and is put back.
    /// </summary>
    /// <param name="swap">Given that name.</param>
    internal static void Replace(string target, Action<string> swap)
    {
        string backup = $"{target}.{Path.GetRandomFileName()}.old";
        try
        {
            swap(backup);
        }
        catch when (File.Exists(backup))
        {
            if (!File.Exists(target))
                File.Move(backup, target);
            throw;
        }
        try
        {
            File.Delete(backup);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A virus scanner may hold the old file. The new one is in place all the same.
        }
    }

    private static string FinalTarget(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? path : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>The new file is never open to more users than the old one, not even while it is written.</summary>
    private static FileStream CreateLike(string old, string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite };
        if (OperatingSystem.IsWindows() || !File.Exists(old))
            return new FileStream(path, options);
        UnixFileMode mode = File.GetUnixFileMode(old);
        options.UnixCreateMode = mode;
        var stream = new FileStream(path, options);
        try
        {
            // Creating a file masks its mode.
            File.SetUnixFileMode(stream.SafeFileHandle, mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A mounted Windows share has one mode for all its files, which the new one has too.
        }
        return stream;
    }
}
