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

    public static SaeException Locked(string what, Exception? cause = null) =>
        new(
            ErrorId.InvalidFile,
            $"The {what} has a password. Open it with its own program, and save it without one.",
            cause
        );

    /// <summary>
    /// The libraries have no exception of their own for damage: it surfaces as whatever their parser met, even as a
    /// lack of memory for a size that the file claims.
    /// </summary>
    public static bool IsFromLibrary(Exception error) => error is not (SaeException or OperationCanceledException);

    /// <summary>The index of the table that -Table names, or of the only one.</summary>
    /// <param name="otherwise">A further mend, as a clause that starts with a comma.</param>
    public static int Choose(string container, string[] tables, int? wanted, string otherwise = "")
    {
        if (wanted is null ? tables.Length == 1 : wanted >= 1 && wanted <= tables.Length)
            return (wanted ?? 1) - 1;
        const int Listed = 15;
        IEnumerable<string> listed = tables.Take(Listed).Select((name, i) => $"{i + 1} {Wording.Quote(name)}");
        throw new SaeException(
            wanted is null ? ErrorId.AmbiguousFormat : ErrorId.InvalidArgument,
            $"The {container} holds {Wording.Count(tables.Length, "table")}: "
                + $"{string.Join(", ", listed)}{(tables.Length > Listed ? ", ..." : "")}. "
                + $"Give Import-AreaData -Table the number of one{otherwise}."
        );
    }

    /// <summary>The number of columns that a header claims, if it is within the limit.</summary>
    public static int ColumnCount(long claimed) =>
        claimed <= Limits.Columns
            ? (int)claimed
            : throw Limits.Exceeded("The file", Limits.Columns, "columns", "Leave out those that you do not need.");

    public static SaeException TooLarge(int limit) =>
        Limits.Exceeded("The file, unpacked,", limit >> 20, "MiB", "Split it, or leave out what you do not need.");
}
