using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>The family of an automatic model, and the reason for it in a sentence.</summary>
internal sealed record FamilyChoice(Family Family, string Reason)
{
    /// <summary>What the normal family must beat: see <see cref="AmountComparison"/>.</summary>
    public static readonly FamilyChoice Amount = Because(Family.Gamma, "the response is a positive amount");

    public static readonly FamilyChoice NormalAmount = Because(
        Family.Normal,
        "it describes these amounts and their sampling errors clearly better than Gamma"
    );

    public static FamilyChoice Of(AreaTable table, string response, ModelOptions options, RunContext context)
    {
        if (options.Family is { } given)
            return Because(given, "-Family says so");
        if (options.Exposure is not null || options.Trials is not null)
            return Because(options.Distribution, "the response is a count");
        if (options.Transform != TransformKind.None)
            return Because(options.Distribution, $"-Transform {options.Transform} gives the scale");

        RunContext quiet = context.WithOwnNotices();
        double[] values = table.Numbers(response, quiet);
        double[] known = Array.FindAll(values, double.IsFinite);
        if (options.Per != 1 || Array.TrueForAll(known, value => value is >= 0 and <= 1))
            return Because(Family.Binomial, $"the response is a share, from 0 to {Wording.Number(options.Per)}");

        // A sample size alone gives the error of nothing but a share, whose reader then names the row that is none.
        string name = table.Table.Require(response).Name;
        if (options.SampleSize is not null && SamplingVariances.Read(table, name, values, 0, options, quiet) is null)
            return Because(Family.Binomial, "only a sample size is given");
        if (Array.TrueForAll(known, value => value > 0))
            return Amount;
        return Because(Family.Normal, "some values are 0 or less, and it is no share (a percentage needs -Per 100)");
    }

    private static FamilyChoice Because(Family family, string reason) =>
        new(family, $"The family is {family}, since {reason}.");
}
