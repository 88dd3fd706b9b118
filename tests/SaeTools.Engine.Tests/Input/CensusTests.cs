using System.Text;
using SaeTools.Engine.Files;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Tests;

/// <summary>What a unit-level model makes of untidy surveys and censuses.</summary>
public sealed class CensusTests : IDisposable
{
    private const string Survey = """
        zone,y,x,kind
        1,10,1,flat
        1,14,2,house
        1,11,3,flat
        2,20,2,house
        2,17,1,flat
        2,23,4,house
        3,8,1,house
        3,9,3,flat
        3,13,2,house
        """;

    private const string Census = """
        zone,x,kind,region
        1,1,flat,north
        2,2,house,south
        3,3,flat,south
        4,1,house,north
        1,2,house,north
        2,4,flat,south
        3,2,house,south
        4,3,flat,north
        1,3,house,north
        2,1,flat,south
        3,1,flat,south
        """;

    private readonly string _path = Path.Join(Path.GetTempPath(), $"{Guid.NewGuid()}.csv");
    private readonly RunContext _context = new();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Columns_that_describe_areas_are_carried_along()
    {
        EstimateSet set = Estimate(Survey, Census);

        Assert.Equal(["zone", "region", "PopulationSize"], set.Input.Table.Columns.Select(column => column.Name));
        Assert.Equal([3, 3, 3, 2], set.Input.Table.Numbers("PopulationSize"));
        Assert.Equal(EstimateSource.Synthetic, set.Source[3]);
    }

    [Fact]
    public void Keys_and_levels_match_without_case_or_zeros()
    {
        string untidy = Census.Replace("\n", "\n0", StringComparison.Ordinal).ToUpperInvariant();
        EstimateSet set = Estimate(Survey, untidy);

        Assert.Equal(Estimate(Survey, Census).Estimate, set.Estimate);
        Assert.Equal("01", set.Area(0));
    }

    [Fact]
    public void A_key_may_have_several_columns()
    {
        static string WithState(string text) => "state," + text.Replace("\n", "\n17,", StringComparison.Ordinal);
        var options = new NestedErrorOptions { Area = new KeyColumns(["state", "zone"]) };
        EstimateSet set = Estimate(WithState(Survey + "\n5,9,1,flat"), WithState(Census), options);

        Assert.Equal(["171", "172", "173", "174", "175"], set.Input.Areas);
        Close(Estimate(Survey + "\n5,9,1,flat", Census).Estimate, set.Estimate, 1e-12);
    }

    [Fact]
    public void Many_batches_give_what_one_does()
    {
        string records = Census[Census.IndexOf('\n', StringComparison.Ordinal)..];
        string repeated = new StringBuilder(Census).Insert(Census.Length, records, 2_000).ToString();
        EstimateSet set = Estimate(Survey, repeated + "\n5,1,flat,north\n5,1,flat,south");

        Close(Estimate(Survey, Census).Estimate, set.Estimate[..4], 1e-10);
        Assert.Null(set.Input.Table.Find("region"));
    }

    [Fact]
    public void Nothing_is_dropped_in_silence()
    {
        string survey = Survey + "\n9,12,2,flat\n9,,2,flat\n1,12,,flat";
        EstimateSet set = Estimate(survey, Census + "\n1,,flat,north\n5,2,NA,south");

        string warnings = _context.Warnings();
        Assert.Contains("2 survey records without 'y' or a covariate, the first in row 11", warnings);
        Assert.Contains("2 census units without 'kind', 'x', in 2 areas ('1', '5')", warnings);
        Assert.Contains("1 area in the sample but not in column 'zone' of -Census ('9')", warnings);
        Assert.Equal([EstimateSource.None, EstimateSource.None], set.Source[4..]);
        Assert.Equal(12, set.Direct[5]);
        Assert.Equal([double.NaN, double.NaN], Bootstrapped(set, 20, 0).Mse[4..]);
    }

    [Fact]
    public void A_covariate_in_other_units_is_pointed_out()
    {
        Estimate(Survey, Census.Replace(",flat", "00,flat", StringComparison.Ordinal));

        Assert.Contains("'x' has a mean of 2.111 in the survey", _context.Warnings());
    }

    [Fact]
    public void A_code_among_the_covariates_is_pointed_out()
    {
        Estimate(Survey, Census + "\n3,7,flat,south");
        Assert.DoesNotContain("range", _context.Warnings());

        Estimate(Survey, Census + "\n3,99,flat,south");
        Assert.Contains("survey's range ('3'). Their estimates are extrapolated: 'x' reaches 99", _context.Warnings());

        var byMeans = new NestedErrorOptions { Population = Read("zone,x\n1,2\n2,2\n3,2\n4,99") };
        NestedErrorEstimator.Estimate(Read(Survey), Formula.Parse("y ~ x"), byMeans, _context);
        Assert.Contains("in -Population that lies far outside the survey's range ('4')", _context.Warnings());
    }

    [Fact]
    public void AShiftThatOnlyAdmitsZerosKeepsIntervalsAbove0()
    {
        var options = new NestedErrorOptions { Transform = TransformKind.Log, Shift = 1 };
        EstimateSet set = Estimate(Survey + "\n3,0,2,flat", Census, options);

        Assert.All(set.Cells, cell => Assert.InRange(set.Bound(cell, -1), 0, set.Estimate[cell]));
    }

    [Theory]
    [InlineData(
        "4,1,house",
        "4,1,tent",
        ErrorId.InvalidArgument,
        "row 4 (area '4'): 'tent' is a level that the survey"
    )]
    [InlineData("kind", "type", ErrorId.ColumnNotFound, "-Census: There is no column 'kind'")]
    [InlineData("zone", "place", ErrorId.ColumnNotFound, "-Census: There is no column 'zone'")]
    [InlineData("4,1,house", "4,one,house", ErrorId.InvalidNumber, "'one'")]
    public void A_census_that_does_not_match_is_refused(string text, string replacement, ErrorId id, string naming) =>
        Refuses(id, naming, () => Estimate(Survey, Census.Replace(text, replacement, StringComparison.Ordinal)));

    [Fact]
    public void A_census_may_lack_a_level_of_the_survey()
    {
        string houses = Census.Replace("flat", "house", StringComparison.Ordinal);

        Assert.Equal(Estimate(Survey, houses + "\n5,1,flat,south").Estimate[..4], Estimate(Survey, houses).Estimate);
    }

    [Fact]
    public void Tables_of_areas_are_refused()
    {
        const string Areas = "zone,y,x,kind\n1,3,1,flat\n2,4,2,house\n3,6,2,flat\n4,5,1,house";

        Refuses(ErrorId.TooFewAreas, "one record per area", () => Estimate(Areas, Census));
        Refuses(ErrorId.InvalidArgument, "Give areas' means to -Population", () => Estimate(Survey, Areas));
        string merged = "zone,y,x,kind\n1,3,1,flat\n1,3,2,house\n1,3,5,flat\n2,6,2,flat\n2,6,1,house\n3,4,1,flat";
        Refuses(ErrorId.NotConverged, "no variance of their own", () => Estimate(merged, Census));
    }

    [Fact]
    public void A_value_without_a_logarithm_points_to_shift()
    {
        string survey = Survey + "\n1,-4,2,flat";
        var options = new NestedErrorOptions { Transform = TransformKind.Log };

        Refuses(ErrorId.InvalidNumber, "Give a -Shift above 4", () => Estimate(survey, Census, options));
        // The larger the shift, the straighter the logarithm.
        Close(Estimate(survey, Census).Estimate, Estimate(survey, Census, options with { Shift = 1e6 }).Estimate, 1e-4);
    }

    private EstimateSet Estimate(string survey, string census, NestedErrorOptions? options = null)
    {
        File.WriteAllText(_path, census);
        options ??= new NestedErrorOptions();
        options = options with
        {
            Area = options.Area ?? "zone",
            Census = RecordSource.Open(_path, new ImportOptions(), _context),
        };
        return NestedErrorEstimator.Estimate(Read(survey), Formula.Parse("y ~ x + kind"), options, _context);
    }
}
