using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>A variable in every row: numbers (NaN for none), or a factor's labels (null for none).</summary>
internal sealed record Covariate(string Name, double[]? Numbers, string?[]? Labels)
{
    public bool Has(int row) => Labels is null ? !double.IsNaN(Numbers![row]) : Labels[row] is not null;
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
                return _variables.TryGetValue(variable.Key, out Covariate? known)
                    ? known
                    : _variables[variable.Key] = Evaluate(variable);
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

    private Covariate Evaluate(Variable variable)
    {
        if (variable.Expression is ColumnReference reference)
        {
            Column column = table.Table.Require(reference.Name);
            return variable.IsFactor || IsWords(column)
                ? new Covariate(reference.Name, null, Labels(column))
                : new Covariate(reference.Name, Numbers(reference.Name), null);
        }

        double[] values = variable.Expression.Evaluate(Numbers, table.RowCount);
        string[] inputs = [.. variable.Expression.Columns.Distinct(StringComparer.OrdinalIgnoreCase)];
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) <= Limits.Magnitude)
                continue;
            // 0/0, as in the share of an area without households, is an absent covariate; log(0) or 1/0 is a mistake.
            double[] given = [.. inputs.Select(name => Numbers(name)[row])];
            if (
                !InfinityIsMissing
                && !given.Any(double.IsNaN)
                && !(
                    double.IsNaN(values[row]) && given.Length > 0 && given.All(value => value >= 0) && given.Contains(0)
                )
            )
            {
                string cells = string.Join(
                    " and ",
                    inputs.Zip(given, (name, value) => $"{Wording.Quote(name)} is {Wording.Number(value)}")
                );
                throw new SaeException(
                    ErrorId.InvalidNumber,
                    $"{variable.Text} has no finite value in {table.Place(row)}, where {cells}. Correct or empty the cell, or change the term, as in log(x + 1)."
                );
            }
            values[row] = double.NaN;
        }
        return new Covariate(variable.Text, values, null);
    }

    private double[] Numbers(string name) =>
        _columns.TryGetValue(name, out double[]? known) ? known : _columns[name] = table.Numbers(name, context);

    /// <summary>No number, and either a word or two different markers: a column of N and F holds categories.</summary>
    private static bool IsWords(Column column)
    {
        IEnumerable<int> rows = Enumerable.Range(0, column.Count);
        return !rows.Any(row => column.Read(row).Kind == CellKind.Number)
            && (
                rows.Any(row => column.Read(row).Kind == CellKind.Text)
                || rows.Select(column.Text).OfType<string>().Distinct().Skip(1).Any()
            );
    }

    private static string?[] Labels(Column column)
    {
        // Among words, NA is Namibia; among numbers it is no value.
        bool markersAreMissing = column.Profile() is { Texts: 0, Numbers: > 0 };
        return
        [
            .. Enumerable
                .Range(0, column.Count)
                .Select(row => markersAreMissing && column.Read(row).Kind != CellKind.Number ? null : column.Text(row)),
        ];
    }
}
