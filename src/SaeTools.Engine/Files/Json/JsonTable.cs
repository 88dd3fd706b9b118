using System.Text.Json;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Reads JSON: an array of objects, the Census API's array of rows under a row of names, or one object to a line.
/// Strings go through the rules for cells, since many services give numbers as strings.
/// </summary>
internal sealed partial class JsonTable
{
    /// <summary>For the decimal mark of its strings, JSON counts as comma-separated: 1.234 is a fraction.</summary>
    public const char Separator = ',';

    private readonly Dictionary<string, int> _columnOf = [];
    private readonly List<string> _names = [];
    private readonly List<SheetCell> _row = [];
    private readonly RunContext _context;
    private int _rows;
    private bool _hasNameRow;

    public JsonTable(FileContent content, ImportOptions options, RunContext context)
    {
        _context = context;
        Grid = new Grid(options.MissingValues);
        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(content.ReadAll(context), options.Encoding, context);
        try
        {
            ReadValues(PythonJson.WithoutNaN(text), options);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw FileErrors.Damaged("JSON", Fault(error), error);
        }
        if (Grid.RowCount == 0)
            throw NoTable("it has no records");
        string[] names = FileKey.UniqueNames(_names, options);
        Columns = [.. names.Select((name, index) => new SourceColumn(Grid, 0, Grid.RowCount, index, name))];
    }

    public Grid Grid { get; }

    public List<SourceColumn> Columns { get; }

    /// <summary>A text file may start with a bracket too, as in "[1] Title" or "[id],y".</summary>
    public static bool Starts(string text) => Opening().IsMatch(text);

    [GeneratedRegex("""^(\[\s*([\[\]{"]|$)|\{\s*(["}]|$))""")]
    private static partial Regex Opening();

    private void ReadValues(ReadOnlyMemory<byte> text, ImportOptions options)
    {
        text = text.TrimEnd(" \t\r\n"u8);
        for (bool isFirst = true; !text.IsEmpty; isFirst = false)
        {
            var reader = new Utf8JsonReader(text.Span);
            reader.Read();
            reader.Skip();
            using var document = JsonDocument.Parse(text[..(int)reader.BytesConsumed]);
            text = text[(int)reader.BytesConsumed..];
            bool isAlone = isFirst && text.IsEmpty;
            if (!isAlone)
            {
                AddRecord(document.RootElement);
                continue;
            }
            foreach (JsonElement record in Records(document.RootElement, options).EnumerateArray())
                AddRecord(record);
        }
    }

    /// <summary>Services often wrap the array in an object, as its "data" or its "value".</summary>
    private static JsonElement Records(JsonElement root, ImportOptions options)
    {
        if (root.ValueKind == JsonValueKind.Array)
            return root;
        if (root.TryGetProperty("type", out JsonElement type) && $"{type}" is "FeatureCollection" or "Topology")
            throw NoTable("it is a map, which -Map and -Neighbor take");
        JsonProperty[] arrays = [.. root.EnumerateObject().Where(property => HoldsObjects(property.Value))];
        if (arrays.Length == 0)
            throw NoTable("it holds no array of objects, as pandas writes with orient='records'");
        return arrays[FileErrors.Choose("JSON", [.. arrays.Select(array => array.Name)], options.Table)].Value;
    }

    private static bool HoldsObjects(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.GetArrayLength() > 0
        && value[0].ValueKind == JsonValueKind.Object;

    private void AddRecord(JsonElement record)
    {
        _context.Cancellation.ThrowIfCancellationRequested();
        if (record.ValueKind == JsonValueKind.Array && _rows == 0 && !_hasNameRow)
        {
            ReadNames(record);
            return;
        }
        _rows++;
        _row.Clear();
        if (record.ValueKind != (_hasNameRow ? JsonValueKind.Array : JsonValueKind.Object))
            throw NoTable($"record {_rows} is not an {(_hasNameRow ? "array" : "object")}");
        if (!_hasNameRow)
            AddProperties(record, prefix: "");
        else if (record.GetArrayLength() == _names.Count)
            _row.AddRange(record.EnumerateArray().Select(Cell));
        else
            throw NoTable(
                $"record {_rows} has {Wording.Count(record.GetArrayLength(), "value")} "
                    + $"for {Wording.Count(_names.Count, "name")}"
            );

        // Rows are stored only as far as they are filled, but the table will be as wide as the widest.
        if ((long)_rows * _names.Count > Limits.Cells)
            throw Limits.Exceeded("The table", Limits.Cells, "cells", "Split it.");
        foreach (SheetCell cell in _row)
        {
            if (cell.Number is { } number)
                Grid.Add(number, cell.Text!);
            else
                Grid.Add(cell.Text ?? "");
        }
        Grid.EndRow(_rows);
    }

    private void ReadNames(JsonElement row)
    {
        FileErrors.ColumnCount(row.GetArrayLength());
        if (row.EnumerateArray().Any(name => name.ValueKind != JsonValueKind.String))
            throw NoTable("its first row is not a row of names");
        _names.AddRange(row.EnumerateArray().Select(name => name.GetString()!));
        _hasNameRow = true;
    }

    /// <summary>An object within a record gives columns such as address.city.</summary>
    private void AddProperties(JsonElement record, string prefix)
    {
        foreach (JsonProperty property in record.EnumerateObject())
        {
            string name = prefix + property.Name;
            if (property.Value.ValueKind == JsonValueKind.Object)
            {
                AddProperties(property.Value, name + ".");
                continue;
            }
            if (_columnOf.TryAdd(name, _names.Count))
                _names.Add(name);
            FileErrors.ColumnCount(_names.Count);
            int column = _columnOf[name];
            while (_row.Count <= column)
                _row.Add(default);
            if (_row[column].Text is not null)
                throw NoTable($"record {_rows} has two values for {Wording.Quote(name)}");
            _row[column] = Cell(property.Value);
        }
    }

    /// <summary>A whole number that a double cannot hold is an identifier, and stays text.</summary>
    private static SheetCell Cell(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null)
            return default;
        bool isNumber = value.ValueKind == JsonValueKind.Number && !NumberText.IsLongCode(value.GetRawText());
        return isNumber && value.TryGetDouble(out double number)
            ? SheetCell.Of(number)
            : new SheetCell(value.ToString());
    }

    /// <summary>The library counts lines from 0, and appends its own account of the place.</summary>
    private string Fault(Exception error)
    {
        string fault = error.Message.Split(" LineNumber:")[0].TrimEnd('.');
        return error is JsonException { LineNumber: { } line } && _rows == 0
            ? $"{fault} (line {line + 1})"
            : $"{fault} (after {Wording.Count(_rows, "record")})";
    }

    private static SaeException NoTable(string reason) =>
        new(
            ErrorId.InvalidFile,
            $"The JSON is not a table: {reason}. "
                + "Download the data as CSV, or pipe the records in from ConvertFrom-Json."
        );
}
