namespace SaeTools.Engine.Tests;

public class PeriodKeyTests
{
    private const string Long = "Area,year,y\n01,2021,1.5\n02,2020,2.5\n01,2020,3.5";

    [Theory]
    [InlineData("2020|2015|2021", "5 0 6")]
    [InlineData("1|3|2", "0 2 1")]
    [InlineData("2023-Q4|2024Q1|Q3 2024", "0 1 3")]
    [InlineData("2023-11|2024-02|2023M12", "0 3 1")]
    [InlineData("202311|202312|202401", "0 1 2")]
    [InlineData("20233|20234|20241", "0 1 2")]
    [InlineData("Dec 2023|January 2024|2024 MAR", "0 1 3")]
    [InlineData("2023-H2|2024-S1|2025-H1", "0 1 3")]
    [InlineData("2020-W52|2020-W53|2021-W01", "0 1 2")]
    [InlineData("2010-11|2011-12|2013/14", "0 1 3")]
    [InlineData("201819|201920|202122", "0 1 3")]
    [InlineData("2015-2019|2016-2020|2018-2022", "0 1 3")]
    [InlineData("2023-03-31|2023-06-30|2023-12-31", "0 1 3")]
    [InlineData("2004-01-01/P1Y|2015-01-01/P1Y|2016-01-01/P1Y", "0 11 12")]
    [InlineData("2024-02-26|2024-03-04|2024-03-25", "0 1 4")]
    public void Periods_are_counted_in_their_own_steps(string labels, string steps) =>
        Assert.Equal(steps, string.Join(' ', Open(labels.Split('|')).Periods!.Step));

    [Fact]
    public void Dates_keep_their_values()
    {
        Periods periods = Open([new DateTime(2021, 7, 1), new DateOnly(2019, 7, 1)]).Periods!;
        Assert.Equal([2, 0], periods.Step);
        Assert.Equal(new DateTime(2021, 7, 1), periods.Value(0));
    }

    [Fact]
    public void A_row_is_known_by_its_area_and_period()
    {
        AreaTable table = AreaTable.OfPeriods(Read(Long), null, "year");
        Assert.Equal(["01", "02"], table.Periods!.AreaNames);
        Assert.Equal([0, 1, 0], table.Periods.AreaOf);
        Assert.Equal("row 3 (area '01', period '2020')", table.Place(2));
        Assert.Equal(["02 in 2020"], table.AreasWhere(row => row == 1));
    }

    [Fact]
    public void Periods_that_cannot_be_counted_are_refused()
    {
        Refuses(ErrorId.DuplicateArea, "'2023-Q1' in rows 1 and 3", () => Open(["2023-Q1", "2023-Q2", "2023Q1"]));
        Refuses(ErrorId.MissingArea, "row 2", () => Open([2020, null]));
        Refuses(ErrorId.InvalidArgument, "one period only", () => Open([2020]));
        Refuses(ErrorId.InvalidNumber, "'2023' is not a period like", () => Open(["2023-Q1", "2023", "2023-Q2"]));
        Refuses(ErrorId.InvalidNumber, "'2020.5'", () => Open([2020, 2020.5]));
        Refuses(ErrorId.InvalidNumber, "'01/02/2024'", () => Open(["01/02/2024", "01/03/2024"]));
        Refuses(ErrorId.DuplicateArea, "-Period 'year'", () => AreaTable.OfAreas(Read(Long), null));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("year")]
    public void A_table_of_areas_joins_every_period(string? period) =>
        Assert.Equal(
            "01,2021,1.5,7|02,2020,2.5,8|01,2020,3.5,7|3,2020,,9|3,2021,,9",
            Joined(Long, "Area,x\n1,7\n2,8\n3,9", new JoinKeys(null, null, period))
        );

    [Fact]
    public void A_join_blames_the_row_without_a_period()
    {
        var keys = new JoinKeys(null, null, null);
        Refuses(ErrorId.MissingArea, "row 4 (area 'Total')", () => Joined(Long + "\nTotal,,7.5", "Area,x\n1,7", keys));
    }

    [Fact]
    public void Two_long_tables_join_on_both()
    {
        const string Other = "Area,year,x\n1,2020,7\n1,2021,8\n2,2021,9";
        const string Expected = "01,2021,1.5,8|02,2020,2.5,|01,2020,3.5,7|02,2021,,9";
        Assert.Equal(Expected, Joined(Long, Other, new JoinKeys(null, null, null)));
        Assert.Equal(Expected, Joined(Long, Other, new JoinKeys(new KeyColumns(["Area", "year"]), null, null)));
    }

    [Fact]
    public void Rows_are_multiplied_only_on_request()
    {
        const string Areas = "Area,x\n01,7\n03,9";
        Refuses(ErrorId.DuplicateArea, "-Period 'year'", () => Joined(Areas, Long, new JoinKeys(null, null, null)));
        Assert.Equal(
            "01,7,2021,1.5|01,7,2020,3.5|03,9,2020,|03,9,2021,|02,,2020,2.5",
            Joined(Areas, Long, new JoinKeys(null, null, "year"))
        );
    }

    internal static string Joined(string left, string right, JoinKeys keys)
    {
        var context = new RunContext();
        (AreaTable piped, AreaTable other) = keys.Open(Read(left), Read(right), "-With", context);
        Table table = TableJoin.Join(piped, other, JoinType.Full, context);
        string Row(int row) => string.Join(',', table.Columns.Select(column => column.Text(row)));
        return string.Join('|', Enumerable.Range(0, table.RowCount).Select(Row));
    }

    private static AreaTable Open(object?[] periods)
    {
        Column areas = Column.Of("Area", periods.Select(_ => "A"));
        return AreaTable.OfPeriods(new Table([areas, Column.Of("t", periods)], periods.Length), null, "t");
    }
}
