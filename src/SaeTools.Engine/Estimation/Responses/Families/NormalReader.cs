using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Direct estimates that are normal on the scale of -Transform, of which some may be only bounded.</summary>
internal sealed class NormalReader(AreaTable table, string column, ModelOptions options, RunContext context)
    : FamilyReader(table, column, options, context)
{
    protected override Response Read()
    {
        Transform scale = Options.ModelScale;
        double[] values = ValuesOrBounds;
        foreach (int row in Rows.Where(row => Bounds.Has(row) && scale.IsOutside(values[row])))
            throw Bounds.Invalid(Table, row, $"are outside what -Transform {scale.Kind} takes");

        // In an automatic model, the sample sizes of what is no share serve only to smooth its variances.
        ModelOptions reading = Options.Automatic && !scale.IsShare ? Options with { SampleSize = null } : Options;
        Response response = new ResponseReader(Table, Name, reading, Context, values).Read(0);

        double[] precisions =
        [
            .. response.Scaled.Zip(response.ScaledVariance, (y, psi) => double.IsNaN(y) || psi == 0 ? 0 : 1 / psi),
        ];
        if (response.SampleSize is null)
            precisions = Pooled(response, precisions);
        RowBounds scaled = Bounds.Within(scale).Map((_, bound) => scale.Forward(bound));
        return WithData(response, response.Scaled, WithExactSizes(response, precisions), scaled);
    }

    /// <summary>Variances from a survey's own few records would make the intervals too short.</summary>
    private double[] Pooled(Response response, double[] precisions)
    {
        double[] own = Array.ConvertAll(precisions, precision => precision > 0 ? 1 / precision : double.NaN);
        double[] pooled = PooledVariances.OnScale(Table, response, own, Options, Context);
        return [.. pooled.Zip(own, (variance, given) => variance > 0 ? 1 / variance : 1 / given)];
    }
}
