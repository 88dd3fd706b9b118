namespace SaeTools.Engine.Tables;

/// <summary>
/// Gives a label one code in all the files that it meets: that of the first. Code 1 may be Urban in a survey and Rural
/// in its census.
/// </summary>
public sealed class LabelAgreement
{
    private readonly LabelRole _keyRole;
    private readonly Dictionary<string, Codebook> _books = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<ValueLabels, Dictionary<LabelledCode, LabelledCode>> _changes = [];

    /// <summary>By context, so that a trial reading does not use up the warning.</summary>
    private readonly HashSet<(ValueLabels, RunContext)> _reported = [];

    private LabelAgreement(LabelRole keyRole) => _keyRole = keyRole;

    /// <summary>For files whose rows follow one another.</summary>
    public static LabelAgreement OfStack() => new(LabelRole.StackedKey);

    /// <summary>For files that describe the same areas as this table.</summary>
    public static LabelAgreement With(Table first)
    {
        var agreement = new LabelAgreement(LabelRole.MatchedKey);
        agreement.Apply(first, key: null, new RunContext());
        return agreement;
    }

    /// <summary>The table in the codes of the earlier ones, with a warning for each variable that differs.</summary>
    /// <param name="key">The areas' columns, beside any that is named Area.</param>
    public Table Apply(Table table, KeyColumns? key, RunContext context)
    {
        bool IsKey(Column column) =>
            (key?.Names ?? []).Append(ColumnNames.Area).Any(name => ColumnNames.Same(name, column.Name));

        // A variable and its copy change alike, so the column that says most about it goes first.
        Dictionary<Column, Column> recoded = table
            .Columns.Where(column => column.HasLabels)
            .OrderByDescending(column => _books.ContainsKey(column.Name))
            .ThenByDescending(IsKey)
            .ToDictionary(column => column, column => Apply(column, IsKey(column), context));
        if (recoded.Count == 0)
            return table;
        Column[] columns = [.. table.Columns.Select(column => recoded.GetValueOrDefault(column, column))];
        return new Table(columns, table.RowCount) { IsOrdered = table.IsOrdered };
    }

    /// <summary>The right table of a join, with its key in the left one's codes, whatever the keys' names.</summary>
    internal static Table OfJoin(AreaTable left, AreaTable right, RunContext context)
    {
        if (left.KeyParts.Count != right.KeyParts.Count)
            return right.Table;
        Column[] leftKey = [.. left.KeyParts.Zip(right.KeyParts, (own, other) => own.Renamed(other.Name))];
        return With(new Table(leftKey, left.RowCount)).Apply(right.Table, right.KeyColumns, context);
    }

    private Column Apply(Column column, bool isKey, RunContext context)
    {
        if (!_books.TryGetValue(column.Name, out Codebook? book))
            _books[column.Name] = book = new Codebook();
        ValueLabels? latest = null;
        Dictionary<LabelledCode, LabelledCode> changes = [];
        object?[]? cells = null;
        for (int row = 0; row < column.Count; row++)
        {
            if (column.Code(row) is not { } code)
                continue;
            if (code.Set != latest)
                changes = Changes(latest = code.Set, book, isKey ? _keyRole : LabelRole.Value);
            if (changes.Count == 0 || !changes.TryGetValue(code, out LabelledCode? agreed))
                continue;
            if (_reported.Add((code.Set, context)))
                context.Warn(Warning(column.Name, book, changes));
            cells ??= [.. Enumerable.Range(0, column.Count).Select(other => column[other])];
            cells[row] = column[row] is string ? agreed.Text : agreed.Cell;
        }
        return cells is null ? column : Column.Of(column.Name, cells);
    }

    private Dictionary<LabelledCode, LabelledCode> Changes(ValueLabels labels, Codebook book, LabelRole role)
    {
        if (!_changes.TryGetValue(labels, out Dictionary<LabelledCode, LabelledCode>? changes))
            _changes[labels] = changes = book.Add(labels, role);
        return changes;
    }

    private static string Warning(string column, Codebook book, Dictionary<LabelledCode, LabelledCode> changes)
    {
        (LabelledCode code, LabelledCode agreed) = changes.OrderBy(change => change.Key == change.Value).First();
        LabelledCode first = book.Find(code.Text) ?? agreed;
        string clash =
            $"The files label the codes of {Wording.Quote(column)} differently: {first} in one, {code} in another.";
        return code == agreed
            ? $"{clash} No label has moved to another code, so they are matched by code. If they mean different "
                + "things, read both with Import-AreaData -ValueLabel."
            : $"{clash} They are matched by label, so the later file's {code} becomes {agreed.Text}.";
    }
}
