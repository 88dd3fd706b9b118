using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <param name="Numbers">NaN where the cell is empty or is no floating-point number.</param>
internal sealed record StoredColumn(string Name, string? Title, double[] Numbers)
{
    /// <summary>The other cells; null if there are none.</summary>
    public string?[]? Texts { get; init; }

    /// <summary>What each of the texts stands for; null for text itself, and if all are that.</summary>
    public string?[]? Kinds { get; init; }

    /// <summary>The labels that the column's file gave its codes.</summary>
    public StoredLabel[]? Labels { get; init; }

    public static StoredColumn Of(Column column, RunContext context)
    {
        double[] numbers = new double[column.Count];
        string?[] texts = new string?[column.Count];
        string?[] kinds = new string?[column.Count];
        bool hasObjects = false;
        for (int row = 0; row < numbers.Length; row++)
        {
            object? cell = column[row];
            numbers[row] = cell as double? ?? double.NaN;
            if (cell is not (null or double))
                (texts[row], kinds[row]) = CellKinds.Write(cell);
            hasObjects |= cell is not (null or double or string) && kinds[row] is null;
        }
        if (hasObjects)
            context.Warn($"Column {Wording.Quote(column.Name)} holds objects, of which only the text is saved.");

        return new StoredColumn(column.Name, column.Title, numbers)
        {
            Texts = Array.Exists(texts, text => text is not null) ? texts : null,
            Kinds = Array.Exists(kinds, kind => kind is not null) ? kinds : null,
            Labels = column.HasLabels ? LabelsOf(column) : null,
        };
    }

    public Column ToColumn()
    {
        string name = ColumnTitles.Titled(Name ?? throw new InvalidDataException("a column has no name"), Title);
        if (Texts is null && Labels is null)
            return new Column(name, Numbers);

        var labels = new ValueLabels(
            (Labels ?? []).ToDictionary(code => code.Number ?? (object)code.Text!, code => code.Label)
        );
        object? Cell(double number, int row) =>
            (Texts?[row], Kinds?[row]) switch
            {
                (null, _) => labels.Find(number)?.Cell ?? number,
                (string text, null) => labels.Find(text)?.Cell ?? text,
                (string text, string kind) => CellKinds.Read(text, kind),
            };
        return Column.Of(name, Numbers.Select(Cell));
    }

    private static StoredLabel[] LabelsOf(Column column)
    {
        IEnumerable<LabelledCode> used = Enumerable.Range(0, column.Count).Select(column.Code).OfType<LabelledCode>();
        IEnumerable<LabelledCode> all = used.Select(code => code.Set).Distinct().SelectMany(set => set.Codes);
        return [.. all.DistinctBy(code => code.Cell).Select(StoredLabel.Of)];
    }
}

/// <summary>A code, which is a number or a text, and its label.</summary>
internal sealed record StoredLabel(double? Number, string? Text, string Label)
{
    public static StoredLabel Of(LabelledCode code) => new(code.Cell as double?, code.Cell as string, code.Label);
}
