namespace SaeTools.Engine.Reports;

/// <summary>
/// A column of a page's table: its heading, and the text of its cell in a row. Numbers are set to the right.
/// </summary>
internal sealed record TableColumn<TRow>(string Heading, Func<TRow, string?> Cell, bool IsText = false)
{
    /// <summary>Whether the text is also a class of the style sheet, which colours it.</summary>
    public bool IsBadge { get; init; }
}
