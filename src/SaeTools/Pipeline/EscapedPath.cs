namespace SaeTools.Pipeline;

/// <summary>Tab completion writes data[2024].csv as data`[2024`].csv.</summary>
internal static class EscapedPath
{
    /// <summary>The path without those escapes, unless a file has them in its very name.</summary>
    public static string Plain(string path) =>
        path.Contains("`[", StringComparison.Ordinal) && !Path.Exists(path)
            ? path.Replace("`[", "[", StringComparison.Ordinal).Replace("`]", "]", StringComparison.Ordinal)
            : path;
}
