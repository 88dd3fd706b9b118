using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>An indicator's direct estimates and variances, as given and on the model's scale. NaN is "none".</summary>
/// <param name="Scaled">NaN for every area that a fit cannot use.</param>
internal sealed record Response(
    string Name,
    double[] Direct,
    double[] Variance,
    double[] Scaled,
    double[] ScaledVariance
)
{
    private const string Predicted = "They are predicted from the model alone";

    public static Response Read(AreaTable table, string column, int indicator, ModelOptions options, RunContext context)
    {
        if (options.SampleSize is not null && options.Transform != TransformKind.Arcsin)
            throw new SaeException(
                ErrorId.InvalidArgument,
                "-SampleSize gives the variance of an arcsine. Add -Transform Arcsin, or leave it out."
            );
        string name = table.Table.Require(column).Name;
        Transform transform = Transform.Of(options.Transform);
        double[] direct = table.Numbers(name, context);
        int outside = Array.FindIndex(direct, transform.IsOutside);
        if (outside >= 0)
            throw table.Invalid(name, outside, transform.DomainComplaint);

        double[]? variance = SamplingVariances.Read(table, name, direct, indicator, options, context);
        return options.SampleSize is { } sizes
            ? FromSampleSizes(table, name, direct, variance, sizes[indicator], context)
            : FromVariances(table, name, direct, variance ?? throw SamplingVariances.NotFound(name), options, context);
    }

    private static Response FromVariances(
        AreaTable table,
        string name,
        double[] direct,
        double[] variance,
        ModelOptions options,
        RunContext context
    )
    {
        Transform transform = Transform.Of(options.Transform);
        double[] scaled = new double[direct.Length],
            scaledVariance = new double[direct.Length];
        List<string> onEdge = [],
            without = [],
            zero = [];
        for (int row = 0; row < direct.Length; row++)
        {
            List<string>? unusable =
                double.IsNaN(direct[row]) ? null
                : transform.IsOnEdge(direct[row]) ? onEdge
                : double.IsNaN(variance[row]) ? without
                : variance[row] == 0 && !options.ZeroVarianceIsExact ? zero
                : null;
            unusable?.Add(table.Areas[row]);
            scaled[row] = unusable is null ? transform.Forward(direct[row]) : double.NaN;
            scaledVariance[row] = transform.ScaledVariance(direct[row], variance[row]);
        }
        string quoted = Wording.Quote(name),
            sampleSize = options.Transform == TransformKind.Log
                ? ""
                : "; -Transform Arcsin with -SampleSize can use them";
        context.WarnAreas(
            onEdge,
            $"with {quoted} on the edge of what -Transform {options.Transform} takes",
            $"{Predicted}{sampleSize}."
        );
        context.WarnAreas(
            without,
            $"with a value of {quoted} but no variance",
            $"{Predicted}; Add-SmoothedVariance can supply one."
        );
        context.WarnAreas(
            zero,
            $"with a variance of 0 for {quoted}",
            $"That usually means a tiny sample. {Predicted}; use -ZeroVariance Exact if they are exact, or Add-SmoothedVariance."
        );
        return new Response(name, direct, variance, scaled, scaledVariance);
    }

    private static Response FromSampleSizes(
        AreaTable table,
        string name,
        double[] direct,
        double[]? variance,
        string column,
        RunContext context
    )
    {
        double[] sizes = table.Numbers(column, context);
        int negative = Array.FindIndex(sizes, size => size < 0);
        if (negative >= 0)
            throw table.Invalid(column, negative, "is a negative sample size. Correct or empty the cell");
        context.WarnAreas(
            table.AreasWhere(row => !double.IsNaN(direct[row]) && !(sizes[row] > 0)),
            $"with a value of {Wording.Quote(name)} but no sample size",
            $"{Predicted}."
        );
        return new Response(
            name,
            direct,
            variance ?? [.. direct.Zip(sizes, (y, n) => n > 0 ? y * (1 - y) / n : double.NaN)],
            [.. direct.Zip(sizes, (y, n) => n > 0 ? Math.Asin(Math.Sqrt(y)) : double.NaN)],
            Array.ConvertAll(sizes, n => 1 / (4 * n))
        );
    }
}
