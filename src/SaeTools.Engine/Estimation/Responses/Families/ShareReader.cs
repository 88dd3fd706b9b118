using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Shares with a sample size, or with a variance from which an effective size follows.</summary>
internal sealed class ShareReader(AreaTable table, string column, ModelOptions options, RunContext context)
    : FamilyReader(table, column, options, context)
{
    /// <summary>Variances within this factor of the binomial ones agree with the sample sizes.</summary>
    private const double Agreement = 1.3;

    protected override Response Read()
    {
        Transform scale = Options.ModelScale;
        double[] values = ValuesOrBounds;
        foreach (int row in Rows.Where(row => Bounds.Has(row) && scale.IsOutside(values[row])))
            throw Bounds.Invalid(Table, row, $"are outside the range of a share, from 0 to {scale.Whole}");
        var reader = new ResponseReader(Table, Name, Options, Context, values);
        SamplingVariances? variances = reader.Variances(0);
        double[] shares = Array.ConvertAll(values, value => value / scale.Whole);
        double[] given = Options.SampleSize is [string name]
            ? GivenSizes(name, shares, variances)
            : ImpliedSizes(shares, variances);
        Response response = reader.FromSampleSizes(variances, given);

        // The chance of a range of counts needs a whole number of trials.
        double[] sizes = WithExactSizes(response, given);
        foreach (int row in Rows.Where(row => Bounds.Has(row) && sizes[row] > 0))
            sizes[row] = Math.Max(1, Math.Round(sizes[row]));
        double[] cases = [.. shares.Zip(sizes, (share, size) => share * size)];
        RowBounds counts = Bounds.Map((row, bound) => bound / scale.Whole * sizes[row]).OfCounts(sizes);
        return WithData(response, cases, sizes, counts);
    }

    /// <summary>Sizes that are not effective ones would make the estimates look surer than they are.</summary>
    private double[] GivenSizes(string column, double[] shares, SamplingVariances? variances)
    {
        double[] sizes = SampleSizeColumns.Require(Table, column, Context);
        double effect = DesignEffect(shares, sizes, variances);
        string finding =
            $"The variances of {Wording.Quote(Name)} are {Wording.Number(effect, 2)} times those of a simple "
            + $"random sample of {Wording.Quote(column)}";
        if (Options.Automatic && effect is > Agreement or < 1 / Agreement)
        {
            Context.Note($"{finding}, so those sizes are divided by that.");
            return Array.ConvertAll(sizes, size => size / effect);
        }
        if (effect > Agreement)
            Context.Warn(
                $"{finding}, so the intervals are too short. Give the effective sizes, or use -Family Binomial "
                    + "without -SampleSize."
            );
        return sizes;
    }

    /// <summary>The ratio of the given variances to binomial ones, over all areas; NaN without any.</summary>
    private double DesignEffect(double[] shares, double[] sizes, SamplingVariances? variances)
    {
        int[] rows = [.. Rows.Where(row => variances?.Values[row] > 0 && sizes[row] > 1 && !double.IsNaN(shares[row]))];
        double given = rows.Sum(row => variances!.Values[row] * sizes[row]) / Math.Pow(Options.ModelScale.Whole, 2);
        return given / rows.Sum(row => shares[row] * (1 - shares[row]) * sizes[row] / (sizes[row] - 1));
    }

    private double[] ImpliedSizes(double[] shares, SamplingVariances? variances)
    {
        // The effective size of a mean that counts no cases, as a poverty gap, is not that of a binomial.
        double[]? effective = SampleSizeColumns.Effective(Table, Name, Context);
        if (effective is not null && SurveyEvidence.Read(Table, Name, Values, Context) is not { IsOfYesOrNo: false })
            return effective;
        double[]? known = effective ?? SampleSizeColumns.Records(Table, Name, Context);
        if (variances is null)
        {
            throw new SaeException(
                ErrorId.NoUncertainty,
                $"A binomial model needs the sample behind {Wording.Quote(Name)}. Give a share's -SampleSize or "
                    + "-Variance, or a count's -Trials."
            );
        }

        double squaredWhole = Options.ModelScale.Whole * Options.ModelScale.Whole;
        double[] ofShares = Array.ConvertAll(variances.Values, variance => variance / squaredWhole);
        double[]? guide = known
            ?? SampleSizeColumns.OfTable(Table, Context)
            ?? (Options.Size is { } size ? Table.Numbers(size, Context) : null);
        double[] sizes = EffectiveSizes.Smooth(shares, ofShares, areShares: true, guide) ?? new double[shares.Length];
        Context.Note($"The effective sample sizes of {Wording.Quote(Name)} follow from its variances, smoothed.");
        if (guide is null && UnitSpreads.SeemSmoothed([.. shares.Select(y => y * (1 - y))], ofShares))
        {
            Context.Warn(
                $"The variances of {Wording.Quote(Name)} do not rise with the shares, as a survey's own would. If they "
                    + "were smoothed, the estimates are biased: give -SampleSize, or a column n of the sample sizes or "
                    + "populations."
            );
        }

        // Without a variance, only a known size says that the row had a sample at all.
        bool HasSample(int row) => !double.IsNaN(ofShares[row]) || (known?[row] > 0 && !double.IsNaN(Values[row]));
        Context.WarnAreas(
            Table.AreasWhere(row => ofShares[row] == 0 && !(guide?[row] > 0) && !variances.ZeroIsExact(Options)),
            $"with a variance of 0 for {Wording.Quote(Name)}, which says nothing of the sample's size",
            "Their sizes are judged from the other areas'. Give -SampleSize if you have it."
        );
        return [.. Rows.Select(row => HasSample(row) ? sizes[row] : 0)];
    }
}
