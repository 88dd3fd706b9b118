using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>The columns that an estimate reads from a survey's records, with wildcards resolved.</summary>
internal sealed class SurveyColumns
{
    /// <param name="names">All the records' columns.</param>
    /// <param name="measured">The values, and the denominator if there is one.</param>
    public SurveyColumns(
        IReadOnlyList<string> names,
        KeyColumns key,
        SurveyDesign design,
        IEnumerable<string> measured,
        RunContext context
    )
    {
        Labels = [.. key.Names, .. Given(design.Stratum, design.Cluster)];
        string[] numbers = [.. measured, .. Given(design.Fpc, design.Subpopulation)];
        Replicates = design.Replicates?.Columns(names, design.Weight!, Labels.Concat(numbers)) ?? [];
        Numbers = [.. numbers, .. Given(design.Weight), .. Replicates];

        string[] leftOut = ReplicateDesign.LeftOut(names.Except(All, StringComparer.OrdinalIgnoreCase), Replicates);
        if (leftOut.Length > 0)
            context.Warn(
                $"-ReplicateWeight leaves out {Wording.Count(leftOut.Length, "column")} named like the replicates "
                    + $"({Wording.FirstFew(leftOut)}). A variance needs them all: end the wildcard with *."
            );
        if (ReplicateDesign.Families(Replicates) is [string first, _, ..] families)
            context.Warn(
                $"-ReplicateWeight takes in {families.Length} series of columns, which begin with "
                    + $"{Wording.FirstFew(families)}. The variances are wrong unless all belong to -Weight: "
                    + $"name its own series, as in '{first.TrimEnd([.. "0123456789"])}[0-9]*'."
            );
    }

    public string[] Labels { get; }

    public string[] Numbers { get; }

    public string[] Replicates { get; }

    public string[] All => [.. Labels.Concat(Numbers).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>What to ask of a file.</summary>
    public ColumnRequest[] Requests => [.. Labels.Select(ColumnRequest.Label), .. Numbers.Select(ColumnRequest.Number)];

    private static IEnumerable<string> Given(params string?[] names) => names.OfType<string>();
}
