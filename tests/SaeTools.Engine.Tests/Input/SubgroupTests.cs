namespace SaeTools.Engine.Tests;

public class SubgroupTests
{
    private const string Cells = "area,age,sex,year\nA,old,f,2020\nA,old,m,2020\nB,old,f,2020\nA,old,f,2021\n";

    [Fact]
    public void A_row_is_an_area_a_period_and_a_cell()
    {
        AreaTable table = AreaTable.OfCells(Read(Cells), null, "year", ["age", "sex"]);

        Assert.Equal(["A", "B"], table.DistinctAreas);
        Assert.Equal([0, 0, 1, 0], table.AreaOf);
        Assert.Equal([0, 1, 0, 0], table.Subgroups!.Of);
        Assert.Equal("A (old, m) in 2020", table.RowName(1));
    }

    [Fact]
    public void Rows_that_the_cells_do_not_tell_apart_are_refused() =>
        Refuses(ErrorId.DuplicateArea, "Rows 1 and 4", () => AreaTable.OfCells(Read(Cells), null, null, ["sex"]));

    [Fact]
    public void The_period_cannot_be_a_cell_too() =>
        Refuses(ErrorId.InvalidArgument, "'year'", () => AreaTable.OfCells(Read(Cells), null, "year", ["sex", "year"]));

    [Fact]
    public void A_row_without_a_cell_is_named() =>
        Refuses(ErrorId.MissingArea, "row 2", () =>
            AreaTable.OfCells(Read("area,age\nA,old\nA,\nB,old\n"), null, null, ["age"])
        );
}
