using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Records that are read in batches, as often as needed. Nothing stays open between readings.</summary>
public interface IRecordSource
{
    /// <summary>Distinct without regard to case.</summary>
    IReadOnlyList<string> Names { get; }

    bool Has(string name) => Names.Any(own => ColumnNames.Same(own, name));

    /// <summary>
    /// The records in order. A batch has the columns asked for, each once, under the source's spelling.
    /// </summary>
    IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context);
}

/// <param name="Place">Where a row of this batch stands in its source, such as "line 1234".</param>
public sealed record RecordBatch(Table Table, Func<int, string> Place)
{
    /// <summary>
    /// Keeps a column's array off the large object heap, so that spent batches are collected cheaply.
    /// </summary>
    public const int Size = 8_192;

    internal const string Activity = "Reading records";
}

/// <summary>How to read the cells of a text file or worksheet. Sources whose cells have types keep them.</summary>
public enum ColumnUse
{
    /// <summary>Numbers or text, as an import would type the column.</summary>
    AsFound,

    /// <summary>Numbers, or true and false; any other word is an error.</summary>
    Number,

    /// <summary>Text as it stands, so that 01001 keeps its zero.</summary>
    Label,
}

public sealed record ColumnRequest(string Name, ColumnUse Use)
{
    public static ColumnRequest AsFound(string name) => new(name, ColumnUse.AsFound);

    public static ColumnRequest Number(string name) => new(name, ColumnUse.Number);

    public static ColumnRequest Label(string name) => new(name, ColumnUse.Label);

    /// <summary>Each column once, by position. One that has several uses is read in the way that loses least.</summary>
    internal static (int Index, ColumnUse Use)[] Resolve(
        IEnumerable<ColumnRequest> wanted,
        IReadOnlyList<string> names
    ) =>
        [
            .. wanted
                .GroupBy(request => ColumnNames.IndexOf(request.Name, names))
                .Select(same => (same.Key, same.Max(request => request.Use))),
        ];
}
