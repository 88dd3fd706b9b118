using System.Globalization;
using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>A variable and its records: one, or for a string of more than 255 bytes one for each segment.</summary>
internal sealed record SpssVariable(FileVariable Declared, SpssField[] Segments)
{
    public bool IsNumber => Segments[0].Width == 0;
}

/// <summary>
/// Puts a dictionary's records together into variables, with their long names, missing values and labels.
/// </summary>
internal sealed class SpssVariables
{
    /// <summary>Segments are counted as if each held so many bytes, though they hold 255.</summary>
    private const int CountedPerSegment = 252;

    /// <summary>Dates are seconds since the eve of the Gregorian calendar.</summary>
    private static readonly DateTime Epoch = new(1582, 10, 14);

    private readonly SpssDictionary _dictionary;
    private readonly BinaryInput _input;
    private readonly StoredText _text;
    private readonly StoredText _labelText;

    /// <param name="labelText">Decodes the labels, which raise no doubt unless they are shown.</param>
    public SpssVariables(SpssDictionary dictionary, BinaryInput input, StoredText text, StoredText labelText)
    {
        _dictionary = dictionary;
        _input = input;
        _text = text;
        _labelText = labelText;
        JoinSegments();
        ReadLongStringRecords(SpssExtension.LongStringMissing, ReadLongMissing);
        AttachLabels();
        ReadLongStringRecords(SpssExtension.LongStringLabels, ReadLongLabels);
    }

    public List<SpssVariable> All { get; } = [];

    private void JoinSegments()
    {
        Dictionary<string, string> longNames = Pairs(SpssExtension.LongNames);
        Dictionary<string, string> widths = Pairs(SpssExtension.VeryLongStrings);
        List<SpssField> fields = _dictionary.Fields;
        for (int next = 0; next < fields.Count; next += All[^1].Segments.Length)
        {
            SpssField first = fields[next];
            int count = 1;
            if (int.TryParse(widths.GetValueOrDefault(first.ShortName), CultureInfo.InvariantCulture, out int width))
                count = (width - 1) / CountedPerSegment + 1;
            SpssField[] segments = [.. fields.Skip(next).Take(count)];
            if (count < 1 || segments.Length < count || (count > 1 && segments.Any(segment => segment.Width == 0)))
                throw _input.Damaged($"the long string {Wording.Quote(first.ShortName)} lacks some of its parts");
            byte[] name = Encoding.Latin1.GetBytes(longNames.GetValueOrDefault(first.ShortName, first.ShortName));
            All.Add(new SpssVariable(Declare(_text.Decode(name), first), segments));
            FileErrors.ColumnCount(All.Count);
        }
    }

    private FileVariable Declare(string name, SpssField field)
    {
        // DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS. Durations stay seconds.
        bool isDate = field.Format is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41;
        var variable = new FileVariable(name)
        {
            Title = _labelText.Decode(field.Title),
            AsDate = isDate ? seconds => DateText.After(Epoch, seconds) : null,
        };
        if (field.Width > 0)
        {
            variable.MissingTexts.AddRange(field.Missing.Select(value => _text.Decode(value).Trim()));
            return variable;
        }
        double[] values = [.. field.Missing.Select(value => _input.Order.Double(value))];
        if (field.HasRange)
            variable.MissingRanges.Add((values[0], values[1]));
        variable.MissingRanges.AddRange(values.Skip(field.HasRange ? 2 : 0).Select(value => (value, value)));
        return variable;
    }

    private void AttachLabels()
    {
        Dictionary<int, SpssVariable> bySlot = All.ToDictionary(variable => variable.Segments[0].Slot);
        foreach (SpssLabels set in _dictionary.Labels)
        {
            SpssVariable[] served = [.. set.Slots.Select(bySlot.GetValueOrDefault).OfType<SpssVariable>()];
            Dictionary<object, string> labels = [];
            foreach ((byte[] value, byte[] label) in served.Length > 0 ? set.Entries : [])
            {
                object code = served[0].IsNumber ? _input.Order.Double(value) : _text.Decode(value).Trim();
                labels[code] = _labelText.Decode(label).Trim();
            }
            foreach (SpssVariable variable in served)
                variable.Declared.Labels = labels;
        }
    }

    /// <summary>
    /// Strings of more than 8 bytes have records of their own, in which each entry starts with a long name.
    /// </summary>
    private void ReadLongStringRecords(SpssExtension subtype, Action<BinaryInput, FileVariable> readEntry)
    {
        byte[] bytes = _dictionary.Extensions.GetValueOrDefault(subtype, []);
        using var record = new BinaryInput(FileContent.Of(bytes), SpssFile.Format) { Order = _input.Order };
        ILookup<string, FileVariable> byName = All.ToLookup(
            variable => variable.Declared.Name,
            variable => variable.Declared,
            StringComparer.OrdinalIgnoreCase
        );
        while (record.Left > 0)
        {
            string name = CountedText(record);
            FileVariable variable = byName[name].FirstOrDefault()
                ?? All.Find(candidate => candidate.Segments[0].ShortName == name)?.Declared
                ?? new FileVariable(name);
            readEntry(record, variable);
        }
    }

    private void ReadLongMissing(BinaryInput record, FileVariable variable)
    {
        const string What = "its missing values";
        long count = record.Unsigned(1, What);
        int length = record.Int32(What);
        for (int i = 0; i < count; i++)
        {
            // Some writers repeat the length before each value.
            if (i > 0 && record.Int32(What) != length)
                record.MoveTo(record.Position - sizeof(int), What);
            variable.MissingTexts.Add(_text.Decode(record.Bytes(length, What)).Trim());
        }
    }

    private void ReadLongLabels(BinaryInput record, FileVariable variable)
    {
        const string What = "its value labels";
        record.Skip(1, sizeof(int), What);
        Dictionary<object, string> labels = [];
        for (int left = record.Int32(What); left > 0; left--)
        {
            string value = CountedText(record);
            labels[value] = CountedText(record);
        }
        variable.Labels = labels;
    }

    private string CountedText(BinaryInput record)
    {
        const string What = "its records of long strings";
        return _text.Decode(record.Bytes(record.Int32(What), What)).Trim();
    }

    /// <summary>SHORT=value, between tabs. Latin-1 keeps the bytes as they are.</summary>
    private Dictionary<string, string> Pairs(SpssExtension subtype)
    {
        Dictionary<string, string> pairs = [];
        string text = Encoding.Latin1.GetString(_dictionary.Extensions.GetValueOrDefault(subtype, []));
        foreach (string pair in text.Split('\t', '\0'))
        {
            if (pair.Split('=', 2) is [string name, string value])
                pairs[name.TrimEnd(' ')] = value;
        }
        return pairs;
    }
}
