namespace SaeTools.Engine.Tests;

public class FormulaTests
{
    private static readonly Table Districts = Load("districts.csv");

    [Theory]
    [InlineData("y~a*b", "y ~ a + b + a:b")]
    [InlineData("y ~ a:b + a - 1", "y ~ a + a:b - 1")]
    [InlineData("y ~ a + A + 1", "y ~ a")]
    [InlineData("y ~ (1|g) + x + (1 | G)", "y ~ x + (1 | g)")]
    [InlineData("y ~ (1 | a/`b c`)", "y ~ 1 + (1 | a) + (1 | a:`b c`)")]
    [InlineData("`mean pay` ~ I((a+b)/-c^2) + log(`x 1`)", "`mean pay` ~ I((a + b) / -c^2) + log(`x 1`)")]
    [InlineData("y ~ mono(x,decreasing) + factor(g)", "y ~ mono(x, decreasing) + factor(g)")]
    [InlineData("y ~ s(log(x),12)", "y ~ s(log(x), 12)")]
    public void A_formula_has_one_text_that_parses_back(string typed, string text)
    {
        Assert.Equal(text, Formula.Parse(typed).ToString());
        Assert.Equal(text, Formula.Parse(text).ToString());
    }

    [Theory]
    [InlineData("y ~ x +", "position 8")]
    [InlineData("log(y) ~ x", "-Transform")]
    [InlineData("y ~ cos(x)", "position 5")]
    [InlineData("y ~ `x", "position 5")]
    [InlineData("y", "~")]
    [InlineData("y ~ (x | g)", "Slopes cannot vary")]
    [InlineData("y ~ (1 + x | g)", "Slopes cannot vary")]
    [InlineData("y ~ x + 1 | g", "in brackets")]
    [InlineData("y ~ x:(1 | g)", "interaction")]
    [InlineData("y ~ (1 | g) - 1", "no terms")]
    [InlineData("y ~ x + log(Y)", "log(Y) uses the response")]
    public void A_bad_formula_shows_the_place(string text, string naming) =>
        Refuses(ErrorId.InvalidFormula, naming, () => Formula.Parse(text));

    [Fact]
    public void Length_and_depth_are_limited()
    {
        string longName = new('x', Limits.FormulaLength);
        Refuses(ErrorId.InputTooLarge, "characters", () => Formula.Parse($"y ~ {longName}"));

        string nested = new string('(', 1000) + "x" + new string(')', 1000);
        Refuses(ErrorId.InputTooLarge, $"{Limits.FormulaDepth}", () => Formula.Parse($"y ~ I({nested})"));
    }

    [Fact]
    public void Factors_take_their_first_level_as_the_base()
    {
        const int Areas = 30;
        string[] levels = ["10", "2", "33"];
        Column groups = Column.Of("g", Enumerable.Range(0, Areas).Select(area => levels[area % levels.Length]));
        Table table = Problem.Draw(new Draws(1), Areas).Table.With(groups);
        IEnumerable<string> Terms(string formula) =>
            Fit(table, formula).Origin.Summary.Parameters.SkipLast(1).Select(parameter => parameter.Term);
        Assert.Equal(["(Intercept)", "g[10]", "g[33]", "x", "g[10]:x", "g[33]:x"], Terms("y ~ factor(g) * x"));
        Assert.Equal(["g[2]", "g[10]", "g[33]"], Terms("y ~ factor(g) - 1"));
    }

    [Fact]
    public void A_total_row_and_a_level_spelt_two_ways_are_pointed_out()
    {
        var context = new RunContext();
        Table table = Read("Area,y,y_var,g\nA,1,1,North\nB,7,1,north.\nC,4,1,South\nD,9,1,South\nTotal,5,1,North");
        UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ g"), new(), context);
        Assert.Matches("(?s)total \\('Total'\\).*'North', 'north\\.'", context.Warnings());
    }

    [Theory]
    [InlineData("income ~ educaton", ErrorId.ColumnNotFound, "'education'")]
    [InlineData("households ~ 1", ErrorId.NoUncertainty, "-StandardError")]
    [InlineData("income ~ age65 + I(1 - age65)", ErrorId.CollinearCovariates, "'age65'")]
    [InlineData("income ~ log(n)", ErrorId.InvalidNumber, "'n' is 0")]
    public void Terms_that_the_table_cannot_serve_are_named(string formula, ErrorId id, string naming) =>
        Refuses(id, naming, () => Fit(Districts, formula));

    [Theory]
    [InlineData("B,2,-1,2", ErrorId.NegativeVariance, "row 2 (area 'B')")]
    [InlineData("B,2,1,twelve", ErrorId.InvalidNumber, "'twelve'")]
    [InlineData("A,2,1,2", ErrorId.DuplicateArea, "rows 1 and 2")]
    [InlineData(",2,1,2", ErrorId.MissingArea, "Row 2")]
    public void A_bad_cell_is_named(string row, ErrorId id, string naming) =>
        Refuses(id, naming, () => Fit(Read($"Area,y,y_var,x\nA,1,1,1\n{row}\nC,4,1,3\nD,3,1,5"), "y ~ x"));
}
