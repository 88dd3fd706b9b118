using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Reports;

/// <summary>The scripts, styles and data that a page carries within itself. The files are in the folder Web.</summary>
internal static partial class WebAssets
{
    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
    };

    public static string Styles(params string[] files) => string.Concat(files.Select(Read));

    /// <summary>
    /// A module after all that it imports, as one script. They share one scope there, so their top-level names differ.
    /// </summary>
    public static string Script(string module)
    {
        var script = new StringBuilder();
        HashSet<string> seen = [];
        void Add(string file)
        {
            if (!seen.Add(file))
                return;
            string code = Read(file);
            foreach (Match import in Import().Matches(code))
                Add(import.Groups["file"].Value);
            script.Append(Export().Replace(Import().Replace(code, ""), ""));
        }
        Add(module);
        return script.ToString();
    }

    /// <summary>JSON that can stand in a script element: only a &lt; could end that early.</summary>
    public static string Data(object value) =>
        JsonSerializer.Serialize(value, Compact).Replace("<", @"\u003c", StringComparison.Ordinal);

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(WebAssets).Assembly.GetManifestResourceStream(file)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"^import \{[^}]*\} from '[\w./]*/(?<file>[\w-]+\.js)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex("^export ", RegexOptions.Multiline)]
    private static partial Regex Export();
}
