using System.Text;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>What the user has settled about a file. Whatever is null is detected.</summary>
public sealed record ImportOptions
{
    public KeyColumns? Area { get; init; }

    public IReadOnlyList<string>? Header { get; init; }

    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The number of lines above the header.</summary>
    public int? Skip { get; init; }

    public string? Worksheet { get; init; }

    /// <summary>Which of several tables in a sheet, a file or an archive, from 1.</summary>
    public int? Table { get; init; }

    /// <summary>Whether coded values give way to their labels, in formats that have them.</summary>
    public bool ValueLabel { get; init; }

    public IReadOnlyList<string> MissingValues { get; init; } = [];

    /// <summary>Cells that stand for 0 among numbers.</summary>
    public IReadOnlyList<string> ZeroValues { get; init; } = [];
}
