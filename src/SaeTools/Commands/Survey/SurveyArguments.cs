using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>The parameters that describe a survey's design, in every cmdlet that has them.</summary>
internal interface ISurveyParameters
{
    string? Weight { get; }

    string? Stratum { get; }

    string? Cluster { get; }

    string? Fpc { get; }

    string? LonelyCluster { get; }

    string? Subpopulation { get; }

    string[]? ReplicateWeight { get; }

    string? ReplicateMethod { get; }

    double? FayFactor { get; }

    double[]? ReplicateScale { get; }
}

/// <summary>Turns those parameters into the engine's design.</summary>
internal static class SurveyArguments
{
    /// <summary>How records that need Import-AreaData's options reach these cmdlets.</summary>
    public const string HandOver = "pipe its rows in";

    public static SurveyDesign Design(ISurveyParameters given, KeyColumns? area) =>
        new(area, given.Weight, given.Stratum, given.Cluster)
        {
            Fpc = given.Fpc,
            LonelyCluster = ChoiceIfGiven<LonelyCluster>(given.LonelyCluster),
            Subpopulation = given.Subpopulation,
            Replicates = ReplicateDesign.Of(
                given.ReplicateWeight,
                ChoiceIfGiven<ReplicateMethod>(given.ReplicateMethod),
                given.FayFactor,
                Matches,
                given.ReplicateScale
            ),
        };

    public static SaeException TwoSources() =>
        Errors.InvalidArgument("Records came both from -Path and through the pipeline. Give one of them.");

    private static T? ChoiceIfGiven<T>(string? name)
        where T : struct, Enum => name is null ? null : Enum.Parse<T>(name, ignoreCase: true);

    /// <summary>A pattern that is not well formed, such as w[1, matches nothing.</summary>
    private static bool Matches(string pattern, string name)
    {
        try
        {
            return WildcardPattern
                .Get(pattern, WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant)
                .IsMatch(name);
        }
        catch (WildcardPatternException)
        {
            return false;
        }
    }
}
