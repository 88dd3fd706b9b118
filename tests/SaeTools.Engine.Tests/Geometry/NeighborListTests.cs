using System.Text;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

public sealed class NeighborListTests
{
    private static readonly string[] Counties = ["01001", "01003", "01005", "01007"];

    [Theory]
    [InlineData("Area,Neighbor\n01001,01003\n01003,01005\n01007,\n")]
    [InlineData("Area,Neighbor\n01003,01001\n1003,01005\n01007,\n")]
    [InlineData("1001 1003\n1005 1003\n1007 9999\n")]
    [InlineData("Neighbor;Note;Area\n1001;a;1003\n1003;b;1005\n1007;c;1007\n")]
    [InlineData("\"\",\"from\",\"to\"\n\"1\",1001,1003\n\"2\",1003,1005\n\"3\",1007,1007\n")]
    [InlineData("from to\n1 1001 1003\n2 1003 1005\n3 1007 1007\n")]
    [InlineData("from,to,w\n1001,1003,1\n1003,1005,1\n1005,1007,0\n")]
    [InlineData("4\n1001 1\n1003\n1007 0\n\n1003 2\n1001 1005\n1005 1\n1003\n")]
    [InlineData("0 4 counties FIPS\r\n1007 0\r\n1001 1\r\n1003\r\n1003 2\r\n1001 1005\r\n1005 1\r\n1003")]
    [InlineData("4\n1001 1 1003\n1003 2 1001 1005\n1005 1 1003\n1007 0\n")]
    [InlineData("0 4 counties FIPS\n1001 1003 2.5\n1003 1005 1e3\n1007 1007 0\n")]
    [InlineData("OBJECTID,src,nbr\n1,1001,1003\n2,1003,1005\n3,1007,1007\n")]
    [InlineData("OID_,src_FIPS,nbr_FIPS,LENGTH,NODE_COUNT\n1,1001,1003,5,0\n2,1003,1005,0,1\n3,1007,1007,1,0\n")]
    [InlineData("\"B\"\t01003\t\"A\"\t01001\n\t\t\"B\"\t01003\n\t\t\"C\"\t01005\n\t01007\t\"D\"\t01007\n")]
    [InlineData(
        "County Name|County GEOID|Neighbor Name|Neighbor GEOID|Length\n"
            + "B, AL|01003|A, AL|01001|0\nB, AL|01003|C, AL|01005|250\nD, AL|01007|||\n"
    )]
    public void Every_form_gives_the_same_chain_and_island(string text)
    {
        var context = new RunContext();
        NeighborGraph graph = Graph(text, Counties, context);
        Assert.Equal(
            [
                [1],
                [0, 2],
                [1],
                [],
            ],
            graph.Lists()
        );
        Assert.Equal("", context.Warnings());
    }

    [Fact]
    public void A_first_line_of_names_is_a_pair_where_they_come_again() =>
        Assert.Equal(
            [
                [1],
                [0, 2],
                [1],
            ],
            Graph("NA,ZA\nZA,LS\n", ["NA", "ZA", "LS"], new RunContext()).Lists()
        );

    [Fact]
    public void Weights_keep_their_direction_and_a_pair_given_one_way_is_reported()
    {
        var context = new RunContext();
        NeighborGraph graph = Graph("a;b;w\n1001;1003;0,5\n1003;1001;2\n1003;1005;3\n", Counties, context);
        Assert.Equal([0.5], graph.Weights(0).ToArray());
        Assert.Equal([2, 3], graph.Weights(1).ToArray());
        Assert.Equal([3], graph.Weights(2).ToArray());
        Assert.Matches(@"(?s)1 area not in the neighbour list \('01007'\).*1 pair one way only", context.Warnings());
    }

    [Fact]
    public void Imported_records_may_hold_the_key_twice_and_the_neighbour_as_a_number()
    {
        Table records = new(
            [Column.Of("Area", ["01001"]), Column.Of("from", ["01001"]), new Column("to", [1005])],
            rowCount: 1
        );
        Assert.Equal(
            [
                [2],
                [],
                [0],
                [],
            ],
            NeighborSource.OfRecords(records).Over(Counties, new RunContext()).Lists()
        );
    }

    [Theory]
    [InlineData("a,b\nX,Y\n", ErrorId.InvalidArgument, "No key of the neighbour list ('X', 'Y')")]
    [InlineData("Area,Neighbor\n", ErrorId.InvalidArgument, "empty")]
    [InlineData("a,b,c,d\n0,1,0,1\n1,0,1,0\n", ErrorId.ColumnNotFound, "two keys and an optional weight")]
    [InlineData("a,b,w\n1001,1003,-1\n", ErrorId.InvalidNumber, "Row 1")]
    [InlineData("a,b,w\n1001,1003,1\n1003,1005,\n", ErrorId.InvalidNumber, "Row 2")]
    [InlineData("a,b,w\n1001,1003,1\n1001,1003,2\n", ErrorId.DuplicateArea, "two different weights")]
    [InlineData("a,b\n1001,1003\n,1005\n", ErrorId.MissingArea, "Row 2")]
    [InlineData("2\n1001 2\n1003\n1003 1\n1001\n", ErrorId.InvalidFile, "Line 2 promises 2 neighbours")]
    [InlineData("3\n1001 1\n1003\n1003 1\n1001\n", ErrorId.InvalidFile, "promises 3 areas")]
    [InlineData("3\n1 2 2 3\n2 2 1\n3 1 1\n2 1 1 1\n1 2 2 3\n", ErrorId.InvalidFile, "Line 3 promises 2")]
    [InlineData("0 2 map id\n1 2 0.5\n2 1 far\n", ErrorId.InvalidFile, "Line 3 is not two areas")]
    [InlineData("99999999999\n1 1\n2\n2 1\n1\n", ErrorId.InvalidFile, "promises 99999999999 areas")]
    public void A_bad_list_is_refused(string text, ErrorId id, string naming) =>
        Refuses(id, naming, () => Graph(text, Counties, new RunContext()));

    [Theory]
    [InlineData("2\n0 1\n1\n1 1\n0\n", "1 2")]
    [InlineData("2\n1 1\n2\n2 1\n1\n", "A B")]
    public void Record_numbers_that_cannot_be_the_keys_are_refused(string text, string areas) =>
        Refuses(ErrorId.InvalidArgument, "like a map's row numbers", () => Guarded(text, areas.Split(' ')));

    [Theory, InlineData("2", true), InlineData("0 2 map NA", true), InlineData("0 2 map CODE", false)]
    public void Numbers_from_1_get_a_warning_unless_the_file_names_its_key(string header, bool warns) =>
        Assert.Equal(warns, Guarded(header + "\n1 1\n2\n2 1\n1\n", ["2", "1"]).Contains("row numbers"));

    [Fact]
    public void Fuzz()
    {
        string[] seeds =
        [
            "4\n1001 1\n1003\n1007 0\n\n1003 2\n1001 1005\n1005 1\n1003\n",
            "4\n1001 1 1003\n1003 2 1001 1005\n1005 1 1003\n1007 0\n",
            "0 4 counties FIPS\n1001 1003 2.5\n1003 1005 1e3\n",
            "OBJECTID,src,nbr\n1,1001,1003\n2,1003,1005\n",
        ];
        Fuzzer.Survives([.. seeds.Select(Encoding.UTF8.GetBytes)], file =>
            NeighborFile.Read(file, new RunContext()).Over(Counties, new RunContext())
        );
    }

    private static string Guarded(string text, string[] areas)
    {
        var context = new RunContext();
        RecordNumbers.Guard(NeighborFile.Read(Encoding.UTF8.GetBytes(text), context), areas, isFile: true, context);
        return context.Warnings();
    }

    private static NeighborGraph Graph(string text, string[] areas, RunContext context) =>
        NeighborFile.Read(Encoding.UTF8.GetBytes(text), context).Over(areas, context);
}
