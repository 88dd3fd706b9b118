using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Tables;

/// <summary>The labels that one variable of one file gives to its codes.</summary>
internal sealed class ValueLabels
{
    private readonly Dictionary<double, LabelledCode> _numbers = [];
    private readonly Dictionary<string, LabelledCode> _texts = [];

    /// <param name="labels">By code, which is a double or a string.</param>
    public ValueLabels(IReadOnlyDictionary<object, string> labels)
    {
        foreach ((object code, string label) in labels.Where(entry => entry.Value != ""))
        {
            if (code is double number and not double.NaN)
                _numbers[number] = new LabelledCode(number, label, this);
            else if (code is string { Length: > 0 } text)
                _texts[text] = new LabelledCode(text, label, this);
        }
    }

    public IEnumerable<LabelledCode> Codes => _numbers.Values.Concat(_texts.Values);

    public LabelledCode? Find(double code) => _numbers.GetValueOrDefault(code);

    public LabelledCode? Find(string code) => _texts.GetValueOrDefault(code);
}

/// <summary>
/// A code that has a label. Its cells are a plain number or string, but always the same object, and are known by that.
/// The label therefore follows them through a pipeline, and is gone once a cell is changed.
/// </summary>
internal sealed class LabelledCode
{
    private static readonly ConditionalWeakTable<object, LabelledCode> ByCell = [];

    public LabelledCode(double code, string label, ValueLabels set)
        : this(new Column("", [code]).Text(0)!, label, set)
    {
        Cell = code;
        ByCell.Add(Cell, this);
    }

    public LabelledCode(string code, string label, ValueLabels set)
    {
        // A copy, since .NET shares the strings of small numbers.
        Cell = Text = new string(code.AsSpan());
        Label = label;
        Set = set;
        ByCell.Add(Text, this);
    }

    /// <summary>The code as its file stores it.</summary>
    public object Cell { get; }

    /// <summary>The code as a key.</summary>
    public string Text { get; }

    public string Label { get; }

    public ValueLabels Set { get; }

    public static LabelledCode? Of(object? cell) =>
        cell is not null && ByCell.TryGetValue(cell, out LabelledCode? code) ? code : null;

    public override string ToString() => $"{Text} {Wording.Quote(Label)}";
}
