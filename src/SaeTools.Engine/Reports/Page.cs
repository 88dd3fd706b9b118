using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SaeTools.Engine.Reports;

/// <summary>An HTML page in the making. In an interpolated string the literal parts are markup and every hole is escaped.</summary>
internal sealed class Page
{
    private readonly StringBuilder _html = new();
    private int _ids;

    public int Length => _html.Length;

    public string NewId() => $"p{++_ids}";

    public void Add(Markup markup) => _html.Append(markup.Text);

    /// <summary>For what a library has escaped already.</summary>
    public void AddTrusted(string markup) => _html.Append(markup);

    /// <summary>End tags are left out, as HTML allows, which halves a long table.</summary>
    public void Table(string style, IEnumerable<string> headings, IEnumerable<IEnumerable<string?>> rows)
    {
        Add($"<div class=scroll><table class=\"{style}\"><thead><tr>");
        foreach (string heading in headings)
            Add($"<th>{heading}");
        Add($"<tbody>");
        foreach (IEnumerable<string?> row in rows)
        {
            Add($"\n<tr>");
            foreach (string? cell in row)
                Add($"<td>{cell}");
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
