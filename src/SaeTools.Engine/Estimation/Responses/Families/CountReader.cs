using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Counts with their exposures or their trials. The direct estimate is the one over the other.</summary>
internal sealed class CountReader(AreaTable table, string column, ModelOptions options, RunContext context)
    : FamilyReader(table, column, options, context)
{
    /// <summary>A count that was computed, as a share times its trials, is whole but for rounding.</summary>
    private const double Rounding = 1e-6;

    private readonly bool _hasTrials = options.Trials is not null;
    private readonly string _sizeName = table.Table.Require(options.Trials ?? options.Exposure!).Name;

    protected override Response Read()
    {
        double[] given = Table.Numbers(_sizeName, Context);
        SamplingVariances? ofCounts = SamplingVariances.Read(Table, Name, ValuesOrBounds, 0, Options, Context);
        Table.RequireNoNegative(_sizeName, given, "is negative. Correct it, or empty the cell");
        Table.RequireNoNegative(Name, Values, "is a negative count. Correct it, or empty the cell");
        foreach (int row in Rows)
            Check(row, given[row], mustBeWhole: ofCounts is null);

        double[] rates = [.. Values.Zip(given, (count, size) => size > 0 ? count / size : double.NaN)];
        double[] variances = ofCounts is null
            ? [.. rates.Zip(given, (rate, size) => Spread(rate) / size)]
            : [.. ofCounts.Values.Zip(given, (variance, size) => size > 0 ? variance / (size * size) : double.NaN)];
        double per = Options.Per;
        var response = new Response(
            Name,
            [.. rates.Select(r => per * r)],
            [.. variances.Select(v => per * per * v)],
            [],
            []
        )
        {
            ZeroIsExact = ofCounts?.ZeroIsExact(Options) ?? false,
            Count = Values,
        };

        double[] sizes = ofCounts is null ? [.. given] : WithExactSizes(response, SurveySizes(rates, variances, given));
        foreach (int row in Rows.Where(row => _hasTrials && Bounds.Has(row) && sizes[row] > 0))
            sizes[row] = Math.Max(1, Math.Round(sizes[row]));
        double[] cases = ofCounts is null
            ? [.. Values.Select(count => Math.Round(count))]
            : [.. rates.Zip(sizes, (r, n) => r * n)];
        RowBounds scaled = ofCounts is null ? Bounds : Bounds.Map((row, bound) => bound * sizes[row] / given[row]);
        if (_hasTrials)
            return WithData(response with { SampleSize = sizes }, cases, sizes, scaled.OfCounts(sizes));

        // In these units exp(η) is the published rate.
        return WithData(response, cases, Array.ConvertAll(sizes, size => size / per), scaled.OfCounts(null));
    }

    /// <summary>The variance of one trial, or of one unit of exposure.</summary>
    private double Spread(double rate) => _hasTrials ? rate * (1 - rate) : rate;

    /// <summary>A count with a sampling error comes from a sample, which is smaller than its population.</summary>
    private double[] SurveySizes(double[] rates, double[] variances, double[] populations)
    {
        Context.Note(
            $"{Wording.Quote(Name)} has a sampling error, so it is taken as a survey's estimate of a count. "
                + $"The effective sample sizes follow from that error, smoothed on {Wording.Quote(_sizeName)}."
        );
        double[] sizes = EffectiveSizes.Smooth(rates, variances, _hasTrials, populations) ?? populations;
        return [.. sizes.Zip(populations, (size, population) => population > 0 ? size : 0)];
    }

    private void Check(int row, double size, bool mustBeWhole)
    {
        double count = Values[row];
        string sizeName = Wording.Quote(_sizeName);
        if (mustBeWhole && Math.Abs(count - Math.Round(count)) > Rounding)
        {
            string ofShare = _hasTrials ? ", or a share with -SampleSize" : "";
            throw Table.Invalid(
                Name,
                row,
                $"is not a whole count. Give the count itself and not a rate{ofShare}. "
                    + "A count that a survey estimated needs its -StandardError"
            );
        }
        if (count > 0 && !(size > 0))
            throw Table.Invalid(
                Name,
                row,
                $"counts cases where {sizeName} is 0 or empty. Fill that in, or empty the count"
            );
        if (_hasTrials && count > size + Rounding)
            throw Table.Invalid(
                Name,
                row,
                $"is more than its {Wording.Number(size)} trials in {sizeName}. Correct one"
            );

        double most = Math.Min(Bounds.Most[row], _hasTrials && size > 0 ? size : double.PositiveInfinity);
        if (Math.Max(0, Math.Ceiling(Bounds.Least[row])) > Math.Floor(most))
            throw Bounds.Invalid(Table, row, "hold no count that the row can have");
    }
}
