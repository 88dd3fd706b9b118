namespace SaeTools.Engine.Files;

/// <summary>The run of a grid's rows that is a table's data.</summary>
internal sealed record DataRows(Grid Grid, int First, int Count)
{
    public IEnumerable<int> Rows => Enumerable.Range(First, Count);
}
