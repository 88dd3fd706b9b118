using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Models;

/// <summary>What a fit's warnings name: its rows, its indicators and the method that was asked for.</summary>
internal sealed record FitSubject(AreaTable Table, IReadOnlyList<string> Names, FitMethod Method)
{
    /// <summary>The only indicator's, in quotes.</summary>
    public string Name => Wording.Quote(Names[0]);

    /// <param name="consequence">What that means for the estimates, as the end of a sentence.</param>
    /// <param name="terms">The variances that are 0, if they are not the area variance.</param>
    public void WarnOfZeroVariance(RunContext context, string consequence, IReadOnlyList<string>? terms = null)
    {
        string variances = terms is null ? "area variance" : string.Join(" and ", terms);
        context.Warn($"The {variances} of {Name} {(terms?.Count > 1 ? "are" : "is")} estimated as 0{consequence}");
    }

    /// <summary>For a model that is fitted by ML whatever was asked for.</summary>
    public void WarnOfUnusedMethod(RunContext context, string model)
    {
        if (Method is FitMethod.Moment or FitMethod.AdjustedREML)
            context.Warn($"The {model} model is fitted by ML, so -Method {Method} has no effect on it.");
    }
}
