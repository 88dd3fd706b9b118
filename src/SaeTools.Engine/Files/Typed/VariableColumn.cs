using System.Globalization;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Turns a variable's stored values into cells: missing values go, dates are written out, labels applied.
/// </summary>
internal sealed class VariableColumn(string name, FileVariable variable, ImportOptions options, int batchSize)
{
    private readonly BatchColumn _cells = new(name, batchSize);
    private readonly IReadOnlyDictionary<object, string>? _labels = options.ValueLabel ? variable.Labels : null;
    private readonly ValueLabels? _codes = options.ValueLabel ? null : variable.Codes;
    private readonly Dictionary<string, object> _codeOfLabel = [];
    private readonly (double Low, double High)[] _missingRanges =
    [
        .. variable.MissingRanges,
        .. options.MissingValues.Select(text => NumberText.Read(text).WithPoint).Select(value => (value, value)),
    ];
    private readonly HashSet<string> _listedMissing = new(
        options.MissingValues.Select(text => text.Trim()),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A warning, once two different codes have been given the same label.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The length of all the text that has been added.</summary>
    public long Characters { get; private set; }

    public void AddMissing() => _cells.Add(double.NaN);

    public void Add(double value)
    {
        if (!double.IsFinite(value) || IsMissing(value))
            AddMissing();
        else if (_labels is not null && TryLabel(value) is { } label)
            _cells.Add(label);
        else if (variable.AsDate?.Invoke(value) is { } date)
            _cells.Add(date);
        else if (_codes?.Find(value) is { } code)
            _cells.Add(code.Cell);
        else
            _cells.Add(value);
    }

    /// <summary>
    /// Through text, so that the float 0.1 is 0.1 and not 0.10000000149. Whole numbers are exact already.
    /// </summary>
    public void Add(float value)
    {
        Span<char> text = stackalloc char[32];
        bool hasFraction = float.IsFinite(value) && !float.IsInteger(value);
        if (hasFraction && value.TryFormat(text, out int length, provider: CultureInfo.InvariantCulture))
            Add(double.Parse(text[..length], CultureInfo.InvariantCulture));
        else
            Add((double)value);
    }

    public void Add(bool value) => _cells.Add(value);

    public void Add(string? text)
    {
        text = text?.Trim();
        Characters += text?.Length ?? 0;
        if (string.IsNullOrEmpty(text) || variable.MissingTexts.Contains(text) || _listedMissing.Contains(text))
            AddMissing();
        else
            _cells.Add(TryLabel(text) ?? _codes?.Find(text)?.Text ?? text);
    }

    public Column Take() => _cells.Take();

    private bool IsMissing(double value)
    {
        // The Census API's stand-ins survive being saved in another format.
        if (NumberText.Read(value).Kind == CellKind.Marker)
            return true;
        foreach ((double low, double high) in _missingRanges)
        {
            if (value >= low && value <= high)
                return true;
        }
        return false;
    }

    private string? TryLabel(object code)
    {
        if (_labels?.GetValueOrDefault(code) is not { Length: > 0 } label)
            return null;
        if (!_codeOfLabel.TryAdd(label, code) && Doubt is null && !_codeOfLabel[label].Equals(code))
            Doubt = string.Create(
                CultureInfo.InvariantCulture,
                $"In column {Wording.Quote(name)} the codes {_codeOfLabel[label]} and {code} share the label "
                    + $"{Wording.Quote(label)}, so they count as one. Leave out -ValueLabel to keep them apart."
            );
        return label;
    }
}
