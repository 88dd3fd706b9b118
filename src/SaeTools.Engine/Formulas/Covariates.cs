using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>A variable in every row: numbers (NaN for none), or a factor's labels (null for none).</summary>
internal sealed record Covariate(string Name, double[]? Numbers, string?[]? Labels)
{
    public bool Has(int row) => Labels is null ? !double.IsNaN(Numbers![row]) : Labels[row] is not null;

    /// <summary>The row's number, or for a factor 1 if the row has the level and 0 if it has another.</summary>
    public double Coded(int row, string? level)
    {
        if (Labels is null)
            return Numbers![row];
        if (Labels[row] is null)
            return double.NaN;
        return Labels[row] == level ? 1 : 0;
    }
}

/// <summary>Evaluates variables on a table, each once, however many formulas use it.</summary>
internal sealed class Covariates(AreaTable table, RunContext context)
{
    private readonly Dictionary<string, Covariate> _variables = [];
    private readonly Dictionary<string, double[]> _columns = new(StringComparer.OrdinalIgnoreCase);

    public AreaTable Table => table;

    public bool InfinityIsMissing { get; init; }

    public Covariate this[Variable variable]
    {
        get
        {
            lock (_variables)
            {
                if (!_variables.TryGetValue(variable.Key, out Covariate? covariate))
                {
                    covariate = Evaluate(variable);
                    _variables[variable.Key] = covariate;
                }
                return covariate;
            }
        }
    }

    /// <summary>Which rows have every variable of the formulas.</summary>
    public bool[] Complete(IEnumerable<Formula> formulas)
    {
        bool[] complete = new bool[table.RowCount];
        Array.Fill(complete, true);
        foreach (Variable variable in formulas.SelectMany(formula => formula.Variables))
        {
            Covariate covariate = this[variable];
            for (int row = 0; row < complete.Length; row++)
                complete[row] &= covariate.Has(row);
        }
        return complete;
    }

    /// <summary>No number, and either a word or two different markers: a column of N and F holds categories.</summary>
    private static bool IsWords(Column column)
    {
        IEnumerable<int> rows = Enumerable.Range(0, column.Count);
        bool Has(CellKind kind) => rows.Any(row => column.Read(row).Kind == kind);
        bool HasTwoMarkers() => rows.Select(column.Text).OfType<string>().Distinct().Skip(1).Any();
        return !Has(CellKind.Number) && (Has(CellKind.Text) || HasTwoMarkers());
    }

    private static string?[] Labels(Column column)
    {
        // Among words, NA is Namibia; among numbers it is no value.
        bool markersAreMissing = column.Profile() is { Texts: 0, Numbers: > 0 };
        string? Label(int row) =>
            markersAreMissing && column.Read(row).Kind != CellKind.Number ? null : column.Text(row);
        return [.. Enumerable.Range(0, column.Count).Select(Label)];
    }

    /// <summary>0/0, as in the share of an area without households, is absent; log(0) or 1/0 is a mistake.</summary>
    private static bool IsAbsent(double value, double[] inputs)
    {
        bool isZeroByZero = double.IsNaN(value) && inputs.All(input => input >= 0) && inputs.Contains(0);
        return isZeroByZero || inputs.Any(double.IsNaN);
    }

    /// <summary>Cells such as 0, 1-4 and 85+ are categories, though some look like numbers.</summary>
    private bool IsBands(Column column) =>
        table.Subgroups?.Columns.Any(by => by.Name == column.Name) == true
        && column.Profile() is not { Texts: 0, Bounds: 0 };

    private Covariate Evaluate(Variable variable)
    {
        if (variable.Expression is not ColumnReference reference)
            return new Covariate(variable.Text, Computed(variable), null);
        Column column = table.Table.Require(reference.Name);
        return variable.IsFactor || IsWords(column) || IsBands(column)
            ? new Covariate(reference.Name, null, Labels(column))
            : new Covariate(reference.Name, Numbers(reference.Name), null);
    }

    private double[] Computed(Variable variable)
    {
        double[] values = variable.Expression.Evaluate(Numbers, table.RowCount);
        string[] names = [.. variable.Expression.Columns.Distinct(StringComparer.OrdinalIgnoreCase)];
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) <= Limits.Magnitude)
                continue;
            double[] inputs = [.. names.Select(name => Numbers(name)[row])];
            if (!InfinityIsMissing && !IsAbsent(values[row], inputs))
                throw NotFinite(variable, row, names, inputs);
            values[row] = double.NaN;
        }
        return values;
    }

    private SaeException NotFinite(Variable variable, int row, string[] names, double[] inputs)
    {
        static string Cell(string name, double input) => $"{Wording.Quote(name)} is {Wording.Number(input)}";
        string cells = string.Join(" and ", names.Zip(inputs, Cell));
        return new SaeException(
            ErrorId.InvalidNumber,
            $"{variable.Text} has no finite value in {table.Place(row)}, where {cells}. Correct or empty the cell, "
                + "or change the term, as in log(x + 1)."
        );
    }

    private double[] Numbers(string name)
    {
        if (!_columns.TryGetValue(name, out double[]? numbers))
        {
            numbers = table.Numbers(name, context);
            _columns[name] = numbers;
        }
        return numbers;
    }
}
