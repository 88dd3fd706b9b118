namespace SaeTools.Engine.Models.Families;

/// <summary>
/// What a family needs of each row. A row with a size has either a value or bounds, and a row without is predicted.
/// </summary>
/// <param name="Value">The count, the amount or the normal direct estimate; NaN where there is none.</param>
/// <param name="Size">The exposure, the trials, the gamma's shape or the normal's precision; 0 for none.</param>
/// <param name="Least">Where there is no value, the least that it can have been; −∞ for no bound.</param>
/// <param name="Most">Likewise the most; +∞ for no bound.</param>
internal sealed record RowData(double[] Value, double[] Size, double[] Least, double[] Most)
{
    public int Rows => Size.Length;

    public bool HasData(int row) => Size[row] > 0;

    public bool IsBounded(int row) => Size[row] > 0 && double.IsNaN(Value[row]);

    /// <summary>The row's value or, without one, the middle of its finite bounds.</summary>
    public double Typical(int row)
    {
        if (!double.IsNaN(Value[row]))
            return Value[row];
        if (double.IsInfinity(Least[row]))
            return Most[row];
        return double.IsInfinity(Most[row]) ? Least[row] : (Least[row] + Most[row]) / 2;
    }

    /// <summary>The same data without the rows that are not chosen.</summary>
    public RowData Within(bool[] isChosen) =>
        this with
        {
            Size = [.. Size.Zip(isChosen, (size, chosen) => chosen ? size : 0)],
        };
}

/// <summary>
/// A family: the chance of each row's data, given its linear predictor η. It must be log-concave in η. This is all that
/// the fit knows of a family.
/// </summary>
internal abstract class RowLikelihood(RowData data)
{
    /// <summary>
    /// On a log or logit scale even a count of 0 has an edge, about as sharp as the peak of this many cases.
    /// </summary>
    protected const double EdgeInformation = 4;

    public RowData Data => data;

    /// <summary>A rough normal distribution of η over all rows, from which a fit starts.</summary>
    public abstract (double Mean, double Variance) Overall { get; }

    /// <summary>With its constants, so that families can be compared. 0 for a row without data.</summary>
    public double LogDensity(int row, double eta)
    {
        if (!data.HasData(row))
            return 0;
        return double.IsNaN(data.Value[row])
            ? LogChance(row, eta, data.Least[row], data.Most[row])
            : LogDensityOfValue(row, eta);
    }

    /// <summary>About the largest curvature of the row's log density where that is not negligible.</summary>
    public abstract double Information(int row);

    /// <summary>The log of the chance of a value from least to most, both included.</summary>
    public abstract double LogChance(int row, double eta, double least, double most);

    /// <summary>Whether the row's data allow any η below some point, as a count of 0 does.</summary>
    public virtual bool IsOpenBelow(int row) => data.IsBounded(row) && double.IsNegativeInfinity(data.Least[row]);

    public virtual bool IsOpenAbove(int row) => data.IsBounded(row) && double.IsPositiveInfinity(data.Most[row]);

    protected abstract double LogDensityOfValue(int row, double eta);

    /// <summary>A value for each row with data, and 0 for the others.</summary>
    protected static double[] ForEachRow(RowData rows, Func<int, double> of) =>
        [.. Enumerable.Range(0, rows.Rows).Select(row => rows.HasData(row) ? of(row) : 0)];
}
