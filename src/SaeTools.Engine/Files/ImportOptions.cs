using System.Text;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>What the user has settled about a file. Whatever is null is detected.</summary>
public sealed record ImportOptions
{
    public string? Area { get; init; }

    public IReadOnlyList<string>? Header { get; init; }

    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The number of lines above the header.</summary>
    public int? Skip { get; init; }

    public string? Worksheet { get; init; }

    public IReadOnlyList<string> MissingValues { get; init; } = [];
}
