using System.Globalization;
using System.Text;
using System.Xml;

namespace SaeTools.Engine.Files;

/// <summary>Reads the cells of an .ods workbook. Each has a typed value, and the paragraphs that show it.</summary>
internal sealed class OdsCells
{
    public const string Table = Namespaces + "table:1.0";
    public const string Style = Namespaces + "style:1.0";

    private const string Namespaces = "urn:oasis:names:tc:opendocument:xmlns:";
    private const string Office = Namespaces + "office:1.0";
    private const string Text = Namespaces + "text:1.0";

    private readonly HashSet<string> _raisedStyles = [];
    private readonly StringBuilder _shown = new();

    /// <param name="position">"super", or a percentage above the line, and then the size.</param>
    public void NoteStyle(string name, string? position)
    {
        if (position is ['s', 'u', 'p', ..] or [>= '1' and <= '9', ..])
            _raisedStyles.Add(name);
    }

    /// <summary>Leaves the reader at the cell's end.</summary>
    public SheetCell Read(XmlReader xml)
    {
        string? type = xml.GetAttribute("value-type", Office);
        string? value = xml.GetAttribute(type is "date" or "boolean" or "string" ? $"{type}-value" : "value", Office);
        bool isFormula = xml.GetAttribute("formula", Table) is not null;
        string? shown = ReadParagraphs(xml);
        if (isFormula && shown is null && value is null && type != "string")
            return new SheetCell(CellMarks.Uncalculated);

        CultureInfo culture = CultureInfo.InvariantCulture;
        string? text = type switch
        {
            "date"
                when DateTimeOffset.TryParse(value, culture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date) =>
                DateText.Of(date.DateTime),
            "boolean" when bool.TryParse(value, out bool truth) => truth.ToString(culture),
            _ => shown ?? value,
        };
        bool isNumber = type is "float" or "percentage" or "currency";
        // Some programs store 0 for a formula that shows an error.
        bool isError = isFormula && shown is ['#', ..] or ['E', 'r', 'r', ':', ..];
        if (isNumber && !isError && double.TryParse(value, NumberStyles.Float, culture, out double number))
            return SheetCell.Of(number, PaddedDigits(shown, number));
        return new SheetCell(text is "" ? null : text);
    }

    /// <summary>5 for the number 1001 shown as 01001.</summary>
    private static int PaddedDigits(string? shown, double number) =>
        shown is ['0', ..]
        && long.TryParse(shown, NumberStyles.None, CultureInfo.InvariantCulture, out long digits)
        && digits == number
            ? shown.Length
            : 1;

    /// <summary>Null if there are none. Comments and drawings are no part of the text.</summary>
    private string? ReadParagraphs(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            return null;
        _shown.Clear();
        int paragraphs = 0;
        int cellDepth = xml.Depth;
        int raisedDepth = -1;
        while (xml.Read() && xml.Depth > cellDepth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.NamespaceURI != Text)
            {
                xml.ReadSubtree().Dispose();
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                if (xml.LocalName is "p" or "h" && paragraphs++ > 0)
                    _shown.Append('\n');
                AppendSpacing(xml);
                bool isRaised =
                    xml.LocalName == "span" && _raisedStyles.Contains(xml.GetAttribute("style-name", Text) ?? "");
                if (isRaised && raisedDepth < 0 && !xml.IsEmptyElement)
                    raisedDepth = xml.Depth;
            }
            else if (xml.NodeType == XmlNodeType.EndElement && xml.Depth == raisedDepth)
            {
                raisedDepth = -1;
            }
            else if (xml.NodeType != XmlNodeType.Comment && xml.HasValue && xml.Depth > cellDepth + 1)
            {
                _shown.Append(raisedDepth >= 0 ? CellMarks.Raised(xml.Value) : xml.Value);
            }
            if (_shown.Length > Limits.CellLength)
                throw Limits.Exceeded("A cell", Limits.CellLength, "characters", "Shorten it.");
        }
        return paragraphs > 0 ? _shown.ToString() : null;
    }

    private void AppendSpacing(XmlReader xml)
    {
        if (xml.LocalName == "tab")
            _shown.Append('\t');
        if (xml.LocalName == "line-break")
            _shown.Append('\n');
        if (xml.LocalName == "s")
        {
            bool isCounted = int.TryParse(xml.GetAttribute("c", Text), CultureInfo.InvariantCulture, out int count);
            _shown.Append(' ', isCounted ? Math.Clamp(count, 1, Limits.CellLength + 1) : 1);
        }
    }
}
