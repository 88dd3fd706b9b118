using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SaeTools.Engine.Reports;

/// <summary>
/// An HTML page in the making. In an interpolated string the literal parts are markup and every hole is escaped.
/// </summary>
internal sealed class Page
{
    private readonly StringBuilder _html = new();
    private int _ids;

    public int Length => _html.Length;

    public string NewId() => $"p{++_ids}";

    public void Add(Markup markup) => _html.Append(markup.Text);

    /// <summary>For what a library has escaped already.</summary>
    public void AddTrusted(string markup) => _html.Append(markup);

    /// <summary>
    /// End tags are left out, as HTML allows, and the table's classes align its cells: both shorten a long one.
    /// </summary>
    public void Table<TRow>(IReadOnlyList<TableColumn<TRow>> columns, IEnumerable<TRow> rows, string style = "")
    {
        IEnumerable<string> numbers = columns.Select((column, i) => column.IsText ? "" : $" n{i + 1}");
        Add($"<div class=scroll><table class=\"{style}{string.Concat(numbers)}\"><thead><tr>");
        foreach (TableColumn<TRow> column in columns)
            Add($"<th>{column.Heading}");
        Add($"<tbody>");
        foreach (TRow row in rows)
        {
            Add($"\n<tr>");
            foreach (TableColumn<TRow> column in columns)
            {
                string? text = column.Cell(row);
                if (column.IsBadge)
                    Add($"<td><b class=\"{text}\">{text}</b>");
                else
                    Add($"<td>{text}");
            }
        }
        Add($"</table></div>");
    }

    public override string ToString() => _html.ToString();

    [InterpolatedStringHandler]
    public readonly struct Markup(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + 8 * formattedCount);

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(int number) => Text.Append(number.ToString(CultureInfo.InvariantCulture));

        public void AppendFormatted(string? text)
        {
            foreach (char letter in text ?? "")
                _ = letter switch
                {
                    '<' => Text.Append("&lt;"),
                    '>' => Text.Append("&gt;"),
                    '&' => Text.Append("&amp;"),
                    '"' => Text.Append("&quot;"),
                    _ => Text.Append(letter),
                };
        }
    }
}
