using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>
/// The sample survey with the columns that Expected/make-survey.R derives, and that script's designs.
/// </summary>
internal static class SurveyOracle
{
    public static Table Records { get; } = Derive(Load("survey.csv"), Load("survey-factors.csv"));

    public static TheoryData<string> Designs =>
        ["Clusters", "Counts", "Fractions", "SDR", "BRR", "Fay", "JK1", "Bootstrap"];

    public static SurveyDesign Design(string name, string area)
    {
        var clustered = new SurveyDesign(area, "w", "region", "cluster");
        return name switch
        {
            "Clusters" => clustered,
            "Counts" => clustered with { Fpc = "clusters" },
            "Fractions" => clustered with { Fpc = "fraction" },
            _ => new SurveyDesign(area, "w")
            {
                Replicates = Replicates($"{name}.*", Enum.Parse<ReplicateMethod>(name)),
            },
        };
    }

    public static ReplicateDesign? Replicates(string pattern, ReplicateMethod method) =>
        ReplicateDesign.Of([pattern], method, method == ReplicateMethod.Fay ? 0.3 : null, Matches);

    public static bool Matches(string pattern, string name) =>
        System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, name);

    /// <summary>R's numbers for one design.</summary>
    public static double[] Expected(string file, string design, string column)
    {
        Table all = Load(file);
        return [.. all.Numbers(column).Where((_, row) => all.Require("design").Text(row) == design)];
    }

    private static Table Derive(Table survey, Table factors)
    {
        string[] regions = [.. survey.Cells("region").Cast<string>()];
        double[] clusters = survey.Numbers("cluster");
        double[] weights = survey.Numbers("w");
        ILookup<string, double> ofRegion = regions
            .Zip(clusters)
            .Distinct()
            .ToLookup(pair => pair.First, pair => pair.Second);
        Column Replicate(Column factor)
        {
            double[] ofGroup = factors.Numbers(factor.Name);
            return new(
                factor.Name,
                [.. weights.Zip(clusters, (w, cluster) => w * ofGroup[(int)cluster % ofGroup.Length])]
            );
        }
        Column[] derived =
        [
            new("persons", survey.Numbers("id").Map(id => 1 + id % 4)),
            new("clusters", [.. regions.Select(region => 40.0 + 5 * region.Length + ofRegion[region].Count())]),
            new("fraction", [.. regions.Select(region => Math.Min(1, region.Length / 8.0))]),
            .. factors.Columns.Skip(1).Select(Replicate),
        ];
        return new Table([.. survey.Columns, .. derived], survey.RowCount);
    }
}
