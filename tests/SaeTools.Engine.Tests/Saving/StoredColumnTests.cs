using System.Text.Json;
using SaeTools.Engine.Saving;

namespace SaeTools.Engine.Tests;

public class StoredColumnTests
{
    [Fact]
    public void Every_kind_of_cell_comes_back_as_it_was()
    {
        object?[] cells =
        [
            null,
            0.1,
            double.NegativeInfinity,
            "007",
            "",
            true,
            7,
            long.MaxValue,
            1.50m,
            0.1f,
            new DateTime(2024, 2, 29, 1, 2, 3, DateTimeKind.Utc),
            new DateTimeOffset(2024, 2, 29, 1, 2, 3, TimeSpan.FromHours(5.5)),
            new DateOnly(2024, 2, 29),
        ];

        Column loaded = ThroughJson(Column.Of("mixed", cells));

        Assert.Equal(cells, cells.Select((_, row) => loaded[row]));
    }

    [Fact]
    public void A_title_and_labels_are_kept_with_those_of_codes_that_no_row_has()
    {
        var labels = new ValueLabels(new Dictionary<object, string> { [1.0] = "North", [2.0] = "South" });
        Column column = Column.Of(ColumnTitles.Titled("region", "Region of residence"), [labels.Find(1)!.Cell, 9.0]);

        Column loaded = ThroughJson(column);

        Assert.Equal("Region of residence", loaded.Title);
        Assert.Equal("North", loaded.Code(0)?.Label);
        Assert.Equal("South", loaded.Code(0)?.Set.Find(2)?.Label);
        Assert.Null(loaded.Code(1));
    }

    private static Column ThroughJson(Column column)
    {
        JsonSerializerOptions options = FitJson.Options([], new RunContext());
        return JsonSerializer.Deserialize<Column>(JsonSerializer.Serialize(column, options), options)!;
    }
}
