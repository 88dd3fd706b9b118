namespace SaeTools.Engine.Tests;

/// <summary>Keys and periods as several years' files spell them.</summary>
public class KeySpellingTests
{
    [Theory]
    [InlineData("01001,1 1001,2 0500000US01001,3", "01001")]
    [InlineData("Zürich,1 ZÜRICH,2 Bern,1", "Zürich Bern")]
    [InlineData("01,1 1,1 01,2", "01 1")]
    [InlineData("0500000US01001,1 8600000US01001,2", "0500000US01001 8600000US01001")]
    public void Spellings_that_never_meet_are_one_area(string rows, string areas)
    {
        Table table = Read("id,t\n" + rows.Replace(' ', '\n'), new() { Area = "id" });
        Assert.Equal(areas.Split(' '), AreaTable.OfPeriods(table, null, "t").DistinctAreas);
        Assert.Equal(areas.Split(' '), AreaTable.OfCells(table, null, null, ["t"]).DistinctAreas);
    }

    [Fact]
    public void A_wide_table_has_one_row_for_both_spellings()
    {
        Table wide = Reshaping.Widen(Read("id,t,y\n01,a,1.5\n1,b,2.5"), null, "t", ["y"], new RunContext());
        Assert.Equal("01,1.5,2.5", ImportSupport.Rows(wide));
    }

    [Theory]
    [InlineData("96 97 98 99 00 01 03", true)]
    [InlineData("91 01 11", true)]
    [InlineData("1 2 3 4", false)]
    [InlineData("0 20 40 60 80 99", false)]
    [InlineData("1999 2000", false)]
    public void Years_of_two_digits_around_2000_are_pointed_out(string periods, bool isDoubted)
    {
        var context = new RunContext();
        Table table = Read("id,t,y\n" + string.Join('\n', periods.Split(' ').Select(period => $"A,{period},1.5")));
        LabelChecks.WarnOfShortYears(AreaTable.OfPeriods(table, null, "t"), context);
        Assert.Equal(isDoubted, context.Warnings().Contains("four digits", StringComparison.Ordinal));
    }
}
