using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>A bound as the user gave it: one number for all rows, or a column.</summary>
public sealed record BoundOption(double? Number, string? Column = null);

/// <summary>
/// What is known of the rows that have no value, in the response's own unit: each lies from Least to Most, both
/// included. An end that is not known is infinite, as are both ends of a row that has a value.
/// </summary>
internal sealed record RowBounds(double[] Least, double[] Most)
{
    /// <summary>The bounds of -AtLeast and -AtMost.</summary>
    public static RowBounds Read(AreaTable table, double[] values, ModelOptions options, RunContext context)
    {
        var bounds = new RowBounds(
            Side(table, values, options.AtLeast, double.NegativeInfinity, context),
            Side(table, values, options.AtMost, double.PositiveInfinity, context)
        );
        foreach (int row in Enumerable.Range(0, values.Length).Where(row => bounds.Least[row] > bounds.Most[row]))
            throw bounds.Invalid(table, row, "cross");
        if (options.HasBounds && !Enumerable.Range(0, values.Length).Any(bounds.Has))
            context.Warn("-AtLeast and -AtMost bound the rows that have no value, and no such row has a bound.");
        return bounds;
    }

    /// <summary>The response's imported bounds, in the estimates' unit; null if all are used.</summary>
    public static RowBounds? Unused(AreaTable table, Response response, ModelOptions options, RunContext context)
    {
        BoundOption? Kept(string column, BoundOption? used, string parameter)
        {
            if (used is not null || table.Table.Find(column) is not { } kept)
                return null;
            context.Warn(
                $"Column {Wording.Quote(kept.Name)} bounds values of {Wording.Quote(response.Name)} that the fit takes "
                    + $"as missing, which biases the estimates. Use it with Invoke-FayHerriot -{parameter} {kept.Name}."
            );
            return new BoundOption(null, kept.Name);
        }
        BoundOption? least = Kept(ColumnNames.AtLeast(response.Name), options.AtLeast, nameof(options.AtLeast));
        BoundOption? most = Kept(ColumnNames.AtMost(response.Name), options.AtMost, nameof(options.AtMost));
        if (least is null && most is null)
            return null;
        var bounds = new RowBounds(
            Side(table, response.Direct, least, double.NegativeInfinity, context),
            Side(table, response.Direct, most, double.PositiveInfinity, context)
        );
        if ((options.Exposure ?? options.Trials) is not { } sizeColumn)
            return bounds;
        double[] sizes = table.Numbers(sizeColumn, context);
        return bounds.Map((row, count) => options.Per * count / sizes[row]);
    }

    public bool Has(int row) => double.IsFinite(Least[row]) || double.IsFinite(Most[row]);

    public bool Contradict(int row, double value) => value < Least[row] || value > Most[row];

    /// <summary>The same bounds on another scale, by a rising function of the row and the bound.</summary>
    public RowBounds Map(Func<int, double, double> of)
    {
        double Mapped(double bound, int row) => double.IsInfinity(bound) ? bound : of(row, bound);
        return new RowBounds([.. Least.Select(Mapped)], [.. Most.Select(Mapped)]);
    }

    /// <summary>Without the ends that lie on or beyond the edge of a scale's range, and so rule out nothing.</summary>
    public RowBounds Within(Transform scale)
    {
        bool IsInside(double bound) => !scale.IsOutside(bound) && !scale.IsOnEdge(bound);
        return new RowBounds(
            Array.ConvertAll(Least, bound => IsInside(bound) ? bound : double.NegativeInfinity),
            Array.ConvertAll(Most, bound => IsInside(bound) ? bound : double.PositiveInfinity)
        );
    }

    /// <summary>
    /// As whole counts, without the ends that rule out none. A range between two whole counts takes both.
    /// </summary>
    /// <param name="trials">Null where a count has no upper limit.</param>
    public RowBounds OfCounts(double[]? trials)
    {
        const double Rounding = 1e-9;
        var counts = new RowBounds(new double[Least.Length], new double[Least.Length]);
        for (int row = 0; row < Least.Length; row++)
        {
            double first = Math.Ceiling(Least[row] - Rounding);
            double last = Math.Floor(Most[row] + Rounding);
            (first, last) = first > last ? (last, first) : (first, last);
            counts.Least[row] = first > 0 ? first : double.NegativeInfinity;
            counts.Most[row] = last < (trials?[row] ?? double.PositiveInfinity) ? last : double.PositiveInfinity;
        }
        return counts;
    }

    public SaeException Invalid(AreaTable table, int row, string complaint)
    {
        string[] ends =
        [
            .. double.IsFinite(Least[row]) ? [$"at least {Wording.Number(Least[row])}"] : Array.Empty<string>(),
            .. double.IsFinite(Most[row]) ? [$"at most {Wording.Number(Most[row])}"] : Array.Empty<string>(),
        ];
        return new SaeException(
            ErrorId.InvalidNumber,
            $"The bounds of {table.Place(row)}, {string.Join(" and ", ends)}, {complaint}. Correct -AtLeast or -AtMost."
        );
    }

    private static double[] Side(AreaTable table, double[] values, BoundOption? bound, double open, RunContext context)
    {
        double[]? column = bound?.Column is { } name ? table.Numbers(name, context) : null;
        double At(double value, int row)
        {
            double given = column?[row] ?? bound?.Number ?? double.NaN;
            return double.IsNaN(value) && !double.IsNaN(given) ? given : open;
        }
        return [.. values.Select(At)];
    }
}
