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

        return OfValues(table, table.Table.Require(response).Name, options, context.WithOwnNotices());
    }

    private static FamilyChoice OfValues(AreaTable table, string name, ModelOptions options, RunContext quiet)
    {
        double[] values = table.Numbers(name, quiet);
        double[] known = Array.FindAll(values, double.IsFinite);

        // A Gini coefficient or a ratio lies between 0 and 1 too, but its survey's columns show that it counts no
        // cases.
        bool mayBeShare = SurveyEvidence.Read(table, name, values, quiet)?.IsOfYesOrNo ?? true;
        if (options.Per != 1 || (mayBeShare && Array.TrueForAll(known, value => value is >= 0 and <= 1)))
            return Because(Family.Binomial, $"the response is a share, from 0 to {Wording.Number(options.Per)}");

        // A sample size alone gives the error of nothing but a share, whose reader then names the row that is none.
        SamplingVariances? variances = SamplingVariances.Read(table, name, values, 0, options, quiet);
        if (variances is null && options.SampleSize is not null)
            return Because(Family.Binomial, "only a sample size is given");
        if (Array.TrueForAll(known, value => value > 0))
            return Amount;
        if (Array.Exists(known, value => value < 0))
            return Because(Family.Normal, "some values are negative");

        // A normal model would give the most weight to the areas that came out lowest.
        return variances is null || UnitSpreads.SeemSmoothed(values, variances.Values)
            ? Because(Family.Normal, "the amounts include 0, and their variances do not rise with them")
            : Because(
                Family.Poisson,
                "the amounts include 0, and their variances rise with them, as those of counts do"
            );
    }

    private static FamilyChoice Because(Family family, string reason) =>
        new(family, $"The family is {family}, since {reason}.");
}
