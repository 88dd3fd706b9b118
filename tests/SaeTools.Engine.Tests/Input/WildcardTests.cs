namespace SaeTools.Engine.Tests;

public class WildcardTests
{
    private static readonly Table Areas = Read(
        """
        district,label,n,y,y_se,y_cv,rent,rent_se,region,edu_low,edu_high,age_2020,pop,same,parcel_id,rent_y_cov
        A,Alpha,10,1,0.1,0.1,5,1,N,0.1,0.5,40,100,1,71,0.1
        B,Beta,20,2,0.1,0.05,6,1,N,0.2,0.4,41,200,1,35,0.2
        C,Gamma,30,3,0.1,0.03,7,1,S,0.3,0.2,45,300,1,12,0.4
        D,Delta,40,4,0.1,0.02,8,1,S,0.5,0.1,39,400,1,98,0.3
        """
    );

    [Theory]
    [InlineData("y ~ .", "y ~ region + edu_low + edu_high + age_2020 + pop")]
    [InlineData("y ~ . - pop - region", "y ~ edu_low + edu_high + age_2020")]
    [InlineData("y ~ . - edu* - label + rent", "y ~ region + age_2020 + pop + rent")]
    [InlineData("y ~ . + (1 | region) + s(pop)", "y ~ edu_low + edu_high + age_2020 + s(pop) + (1 | region)")]
    [InlineData("y ~ EDU*", "y ~ edu_low + edu_high")]
    [InlineData("y ~ *_2020 + *hig*", "y ~ age_2020 + edu_high")]
    [InlineData("y ~ re*", "y ~ rent + region")]
    [InlineData("y ~ (edu*):pop", "y ~ edu_low:pop + edu_high:pop")]
    [InlineData("y ~ pop*age_2020", "y ~ pop + age_2020 + pop:age_2020")]
    [InlineData("y ~ pop* age_2020", "y ~ pop + age_2020 + pop:age_2020")]
    public void WildcardsStandForTheUsableColumns(string formula, string expected) =>
        Assert.Equal(expected, Parse(formula).ToString());

    [Fact]
    public void ColumnsThatParametersNameAreLeftOutUnlessTheyAreOnlyKept()
    {
        var context = new RunContext();
        Dictionary<string, string[]> roles = new() { ["Exposure"] = ["pop"], ["Keep"] = ["region"] };
        Formula formula = Formula.Parse("y ~ .", new UsableColumns(Areas, roles, context));
        Assert.Equal("y ~ region + edu_low + edu_high + age_2020", formula.ToString());
        Assert.Contains(
            "It leaves out what a parameter names: 'pop'.",
            context.TakeNotices().Select(notice => notice.Text)
        );
    }

    [Fact]
    public void AWildcardThatMatchesNothingOrAMisspeltRemovalIsAnError()
    {
        Refuses(ErrorId.InvalidFormula, "no usable column", () => Parse("y ~ income*"));
        Refuses(ErrorId.InvalidFormula, "no usable column", () => Parse("y ~ y*"));
        Refuses(ErrorId.InvalidFormula, "no such term", () => Parse("y ~ . - popp"));
    }

    [Theory]
    [InlineData(0.0, true)]
    [InlineData(0.1, true)]
    [InlineData(1.0, false)]
    public void ACovariateThatSharesTheSamplingErrorsGetsAWarning(double ownVariance, bool warns)
    {
        var draws = new Draws(1);
        double[] direct = draws.Uniforms(100, 0, 10).Map(truth => truth + draws.Normal());
        double[] x = direct.Map(y => 3 * (y + draws.Normal(ownVariance)));
        var context = new RunContext();
        Table table = TableOf(("y", direct), ("y_var", x.Map(_ => 1)), ("x", x));
        UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ x"), new ModelOptions(), context);
        Assert.Equal(warns, context.Warnings().Contains("follow 'x' more closely", StringComparison.Ordinal));
    }

    private static Formula Parse(string formula) =>
        Formula.Parse(formula, new UsableColumns(Areas, new Dictionary<string, string[]>(), new RunContext()));
}
