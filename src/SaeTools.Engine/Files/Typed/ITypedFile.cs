using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>A file that declares its variables' names and types, as those of statistical packages do.</summary>
internal interface ITypedFile
{
    IReadOnlyList<FileVariable> Variables { get; }

    /// <summary>A format that can hold several chooses among them itself.</summary>
    int TableCount => 1;

    /// <summary>As the header claims; null if it does not say.</summary>
    long? RecordCount { get; }

    /// <summary>A warning about the text that has been read so far, if its encoding had to be guessed.</summary>
    string? Doubt { get; }

    /// <param name="variables">The only ones that the cursor will be asked for.</param>
    IRecordCursor Open(int[] variables, RunContext context);
}

/// <summary>One pass over a typed file's records.</summary>
internal interface IRecordCursor : IDisposable
{
    /// <summary>The share of the file that has been read.</summary>
    double Fraction { get; }

    bool MoveNext();

    /// <summary>Adds the variable's value in the current record to the target: a number, text, or none.</summary>
    void Copy(int variable, VariableColumn target);
}

/// <summary>What a file declares about one column.</summary>
internal sealed class FileVariable(string name)
{
    private ValueLabels? _codes;

    public string Name { get; set; } = name;

    /// <summary>The variable's own label.</summary>
    public string? Title { get; init; }

    /// <summary>Writes a number that stands for a date or a period; null for other variables.</summary>
    public Func<double, string?>? AsDate { get; init; }

    /// <summary>By value, a double or a string. Variables may share them.</summary>
    public IReadOnlyDictionary<object, string>? Labels { get; set; }

    /// <summary>The same labels for cells that keep their codes, made when the variable is first read.</summary>
    public ValueLabels? Codes => Labels is null ? null : _codes ??= new ValueLabels(Labels);

    /// <summary>Each includes both ends; a single value is a range of its own.</summary>
    public List<(double Low, double High)> MissingRanges { get; } = [];

    public List<string> MissingTexts { get; } = [];
}
