namespace SaeTools.Engine.Formulas;

/// <param name="Term">Null for the intercept.</param>
internal sealed record DesignColumn(string Name, Term? Term, double[] Values)
{
    public Shape Shape => Term?.Shape ?? Shape.Linear;

    /// <summary>True for a level of a factor, or a product with one.</summary>
    public bool IsCategorical { get; init; }

    /// <summary>True for a single covariate that is a quantity.</summary>
    public bool IsQuantity => Term is { Variables.Count: 1 } && !IsCategorical;

    /// <summary>
    /// This column times a number, or times the indicator of a level. NaN where the covariate is missing.
    /// </summary>
    /// <param name="sourceOf">The row whose covariate a row takes.</param>
    public DesignColumn Times(Covariate covariate, string? level, Func<int, int> sourceOf)
    {
        double[] values = new double[Values.Length];
        for (int row = 0; row < values.Length; row++)
            values[row] = Values[row] * covariate.Coded(sourceOf(row), level);
        string factor = level is null ? covariate.Name : $"{covariate.Name}[{level}]";
        return new DesignColumn(Name == "" ? factor : $"{Name}:{factor}", Term, values)
        {
            IsCategorical = IsCategorical || level is not null,
        };
    }
}

/// <summary>The groups of a term such as (1 | region).</summary>
/// <param name="Levels">Each row's group, counted from 0. A group need not have a direct estimate.</param>
internal sealed record DesignGroup(string Name, int[] Levels);

/// <summary>
/// A formula's columns for every row of a table; a curve's column is its covariate. A row that cannot be predicted
/// repeats an observed row, so that models need no special case and its result is simply not published.
/// </summary>
internal sealed record Design(Formula Formula, IReadOnlyList<DesignColumn> Columns, bool[] CanPredict)
{
    public IReadOnlyList<DesignGroup> Groups { get; init; } = [];

    public int RowCount => CanPredict.Length;

    public IEnumerable<DesignColumn> Curves => Columns.Where(column => column.Shape != Shape.Linear);
}
