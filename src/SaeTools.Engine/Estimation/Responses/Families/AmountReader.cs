using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Positive amounts, whose gamma distribution has the shape 1/CV².</summary>
internal sealed class AmountReader(AreaTable table, string column, ModelOptions options, RunContext context)
    : FamilyReader(table, column, options, context)
{
    protected override Response Read()
    {
        double[] amounts = ValuesOrBounds;
        foreach (int row in Rows.Where(row => amounts[row] <= 0))
        {
            const string Complaint = "is not positive, as -Family Gamma needs. Correct the cell, or use -Family Normal";
            throw Bounds.Has(row)
                ? Bounds.Invalid(Table, row, "are not positive")
                : Table.Invalid(Name, row, Complaint);
        }
        SamplingVariances variances = SamplingVariances.Read(Table, Name, amounts, 0, Options, Context)
            ?? throw SamplingVariances.NotFound(Name);
        var response = new Response(Name, amounts, variances.Values, [], [])
        {
            ZeroIsExact = variances.ZeroIsExact(Options),
        };

        double[] own = [.. variances.Values.Zip(amounts, (variance, y) => variance / (y * y))];
        double[] squaredCvs = PooledVariances.OnScale(Table, response, own, Options, Context);
        double[] shapes = WithExactSizes(response, Array.ConvertAll(squaredCvs, cv2 => cv2 > 0 ? 1 / cv2 : 0));
        Context.WarnAreas(
            Table.AreasWhere(row => !double.IsNaN(Values[row]) && shapes[row] == 0),
            $"with a value of {Wording.Quote(Name)} but no positive variance",
            "They are predicted from the model alone; -SampleSize or Add-SmoothedVariance can supply one."
        );
        return WithData(response, amounts, shapes, Bounds.Within(Options.ModelScale));
    }
}
