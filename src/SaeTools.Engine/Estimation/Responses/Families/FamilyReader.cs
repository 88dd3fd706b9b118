using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Reads a response for a family's likelihood: each row's value or bounds, and its size.</summary>
internal abstract class FamilyReader
{
    /// <summary>An exact figure is fitted as if its size were so many times the largest.</summary>
    private const double ExactSize = 100;

    protected FamilyReader(AreaTable table, string column, ModelOptions options, RunContext context)
    {
        Table = table;
        Options = options;
        Context = context;
        Name = table.Table.Require(column).Name;

        // A cell that holds only a bound is no loss to warn of where the fit takes bounds.
        Values = table.Numbers(Name, options.HasBounds ? context.WithOwnNotices() : context);
        Bounds = RowBounds.Read(table, Values, options, context);
    }

    protected AreaTable Table { get; }

    protected ModelOptions Options { get; }

    protected RunContext Context { get; }

    protected string Name { get; }

    /// <summary>As given; NaN for none.</summary>
    protected double[] Values { get; }

    protected RowBounds Bounds { get; }

    protected IEnumerable<int> Rows => Enumerable.Range(0, Values.Length);

    /// <summary>Each row's value or, in its place, a bound: where its sampling error is taken to apply.</summary>
    protected double[] ValuesOrBounds => [.. Rows.Select(Data(Values, Values, Bounds).Typical).Select(FiniteOrNaN)];

    public static Response Read(AreaTable table, string column, ModelOptions options, RunContext context)
    {
        FamilyReader reader = options switch
        {
            { Exposure: not null } or { Trials: not null } => new CountReader(table, column, options, context),
            { Distribution: Family.Binomial } => new ShareReader(table, column, options, context),
            { Distribution: Family.Poisson } => new SparseAmountReader(table, column, options, context),
            { Distribution: Family.Gamma } => new AmountReader(table, column, options, context),
            _ => new NormalReader(table, column, options, context),
        };
        return reader.Read();
    }

    protected abstract Response Read();

    protected static RowData Data(double[] values, double[] sizes, RowBounds bounds) =>
        new(values, sizes, bounds.Least, bounds.Most);

    /// <summary>The response with its likelihood's data, from which the rows that say nothing are left out.</summary>
    /// <param name="sizes">Anything but a positive number where there is none.</param>
    protected Response WithData(Response response, double[] values, double[] sizes, RowBounds bounds)
    {
        double[] used = [.. Rows.Select(row => sizes[row] > 0 && HasNews(row) ? sizes[row] : 0)];
        RequireUsableBounds(used, bounds);
        return response with
        {
            Direct = Blanked(response.Direct),
            Variance = [.. Rows.Select(row => Bounds.Has(row) ? double.NaN : response.Variance[row])],
            Scaled = Array.ConvertAll(used, size => size > 0 ? 0 : double.NaN),
            ScaledVariance = [.. Rows.Select(row => response.IsExact(row) && !Bounds.Has(row) ? 0.0 : 1)],
            Data = Data(Blanked(values), used, bounds),
        };

        bool HasNews(int row) => double.IsNaN(Values[row]) ? bounds.Has(row) : !double.IsNaN(values[row]);
    }

    /// <summary>The sizes, with a very large one for each figure that is exact.</summary>
    protected double[] WithExactSizes(Response response, double[] sizes)
    {
        bool IsExact(int row) => response.IsExact(row) && !Bounds.Has(row);
        double largest = Rows.Where(row => !IsExact(row) && sizes[row] > 0)
            .Select(row => sizes[row])
            .DefaultIfEmpty(1)
            .Max();
        return [.. Rows.Select(row => IsExact(row) ? ExactSize * largest : sizes[row])];
    }

    private static double FiniteOrNaN(double value) => double.IsFinite(value) ? value : double.NaN;

    /// <summary>Without the bounds that stood in for values.</summary>
    private double[] Blanked(double[] values) =>
        [.. values.Zip(Values, (own, given) => double.IsNaN(given) ? given : own)];

    /// <summary>A bound says nothing without the error of the value that it bounds.</summary>
    private void RequireUsableBounds(double[] sizes, RowBounds bounds)
    {
        bool isCount = Options.Exposure is not null || Options.Trials is not null;
        List<string> unusable = Table.AreasWhere(row => bounds.Has(row) && sizes[row] == 0);
        if (isCount || unusable.Count == 0)
            return;
        const string Mend = "Give them one, for example with Add-SmoothedVariance.";
        if (unusable.Count == Rows.Count(bounds.Has))
        {
            throw new SaeException(
                ErrorId.NoUncertainty,
                $"A bound needs the variance or the sample size of the value that it stands for, and no row with a "
                    + $"bound on {Wording.Quote(Name)} has one ({Wording.FirstFew(unusable)}). {Mend}"
            );
        }
        Context.WarnAreas(
            unusable,
            $"with a bound on {Wording.Quote(Name)} but no variance or sample size",
            $"They are predicted from the model alone. {Mend}"
        );
    }
}
