using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>Which parameters each family takes and needs.</summary>
internal static class FamilyArguments
{
    /// <returns>Null for the normal family, which takes any transformation.</returns>
    public static TransformKind? Link(Family family) =>
        family switch
        {
            Family.Binomial => TransformKind.Logit,
            Family.Poisson or Family.Gamma => TransformKind.Log,
            _ => null,
        };

    public static void Require(ModelOptions options)
    {
        if (Complaint(options) is { } complaint)
            throw new SaeException(ErrorId.InvalidArgument, complaint);
    }

    private static string? Complaint(ModelOptions options)
    {
        Family family = options.Distribution;
        TransformKind? link = Link(family);
        return options switch
        {
            { Exposure: not null, Trials: not null } => "-Exposure and -Trials both give a count's size. Keep one.",
            { Exposure: not null, Distribution: not Family.Poisson } =>
                $"-Exposure belongs to -Family Poisson, not {family}. Leave out one or the other.",
            { Trials: not null, Distribution: not Family.Binomial } =>
                $"-Trials belongs to -Family Binomial, not {family}. Leave out one or the other.",
            { Exposure: null, Distribution: Family.Poisson, Automatic: false } =>
                "-Family Poisson needs -Exposure: the column of the population at risk, or of the expected count.",
            { SampleSize: not null } and ({ Exposure: not null } or { Trials: not null }) =>
                "-SampleSize belongs to a share, and -Exposure and -Trials to a count. Keep one.",
            { Distribution: Family.Normal, Transform: TransformKind.Logit, SampleSize: not null } =>
                "-Transform Logit with -SampleSize is the binomial model. Leave out -Family Normal, or use Arcsin.",
            { Transform: not TransformKind.None } when link is not null && options.Transform != link =>
                $"-Family {family} is fitted on the {link} scale. Leave out -Transform {options.Transform}.",
            { Per: not 1, ModelScale.IsShare: false, Exposure: null } =>
                "-Per gives the unit of a share or a rate. Add -Family Binomial or -Exposure, or leave it out.",
            _ => null,
        };
    }
}
