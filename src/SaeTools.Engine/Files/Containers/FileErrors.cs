namespace SaeTools.Engine.Files;

/// <summary>The errors that every format shares.</summary>
internal static class FileErrors
{
    /// <summary>Runs a step of reading a file, and starts any error with the file's path.</summary>
    public static T Naming<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"{path}: {error.Message}", error.InnerException);
        }
    }

    /// <param name="what">Such as "Stata file".</param>
    /// <param name="fault">A clause without a full stop.</param>
    public static SaeException Damaged(string what, string fault, Exception? cause = null) =>
        new(ErrorId.InvalidFile, $"The {what} is damaged: {fault.TrimEnd('.')}. Download or save it again.", cause);

    public static SaeException TooLarge(int limit) =>
        Limits.Exceeded("The file, unpacked,", limit >> 20, "MiB", "Split it, or leave out what you do not need.");
}
