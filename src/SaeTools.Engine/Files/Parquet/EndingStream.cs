using System.Reflection;
using Parquet.Meta;

namespace SaeTools.Engine.Files;

/// <summary>
/// A stream that throws at its end. Parquet.Net takes the end for the byte 255, and would read a damaged number for
/// ever, beyond the reach of Ctrl+C.
/// </summary>
internal sealed class EndingStream(ContentStream content) : ContentStream(content, content.File)
{
    /// <summary>
    /// The library parses the footer from a stream of its own. Its parser is not public, so it is run by reflection on
    /// one of ours first: what ends here ends there.
    /// </summary>
    public static object? ParseFooter(byte[] footer)
    {
        const BindingFlags Internal = BindingFlags.Static | BindingFlags.NonPublic;
        MethodInfo parse =
            typeof(FileMetaData).GetMethod("Read", Internal) is { } found && found.GetParameters().Length == 1
                ? found
                : throw new SaeException(
                    ErrorId.InvalidFile,
                    "Parquet files cannot be read, because Parquet.dll is not the version that SaeTools needs. "
                        + "Install SaeTools again."
                );
        using var stream = new EndingStream(FileContent.Of(footer).Open());
        object? protocol = Activator.CreateInstance(parse.GetParameters()[0].ParameterType, stream);
        return parse.Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [protocol], culture: null);
    }

    public override int ReadByte()
    {
        Span<byte> next = stackalloc byte[1];
        ReadExactly(next);
        return next[0];
    }
}
