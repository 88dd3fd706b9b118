using SaeTools.Engine.Models;

namespace SaeTools.Engine.Tests;

public class ModelRulesTests
{
    [Fact]
    public void The_manual_has_a_row_for_each_feature_that_excludes_others()
    {
        static string Cell(string name) => name.Replace("|", "\\|", StringComparison.Ordinal);
        IEnumerable<string> rows = ModelRules.Conflicts.GroupBy(
            conflict => conflict.Feature.Name,
            (name, conflicts) =>
            {
                IEnumerable<ModelFeature> excluded = conflicts.SelectMany(conflict => conflict.Excluded);
                // The groups are among the shared effects, and are listed apart only for their error.
                IEnumerable<string> names = excluded.Except([ModelFeature.Groups]).Select(other => Cell(other.Name));
                return $"| {Cell(name)} | {string.Join("; ", names)} |";
            }
        );

        string manual = File.ReadAllText(DataPath("choosing.md"));

        string plain = manual.Replace("`", "", StringComparison.Ordinal).ReplaceLineEndings("\n");
        Assert.Contains(string.Join('\n', rows), plain, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Splines_groups_neighbours_and_periods_combine()
    {
        ModelSpec spec = SpecOf("y ~ s(x) + (1 | g)") with { HasNeighbors = true, HasPeriods = true };

        Assert.True(ModelRules.Allows(spec));
        Assert.False(ModelRules.Allows(spec with { Method = FitMethod.Moment }));
    }

    [Fact]
    public void A_refusal_names_the_term_and_the_mend()
    {
        ModelSpec spec = SpecOf("y ~ z + mono(x)") with { HasPeriods = true };

        SaeException error = Assert.Throws<SaeException>(() => ModelRules.Require(spec));

        Assert.Equal(ErrorId.InvalidFormula, error.Id);
        Assert.Matches(@"mono\(x\) cannot be combined with .*-Period.* Use s\(\)", error.Message);
    }

    private static ModelSpec SpecOf(string formula) => ModelSpec.Of([Formula.Parse(formula)], new ModelOptions());
}
