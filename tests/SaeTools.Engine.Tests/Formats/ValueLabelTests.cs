using SaeTools.Engine.Survey;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class ValueLabelTests
{
    private readonly RunContext _context = new();

    [Fact]
    public void A_join_matches_by_label()
    {
        (Table left, Table right) = (Import(Fixture("regions.dta")), Import(Fixture("regions.sav")));
        (AreaTable piped, AreaTable other) = new JoinKeys(null, null, null).Open(left, right, "other", _context);
        Table joined = TableJoin.Join(piped, other, JoinType.Full, _context);
        Assert.Equal(["1", "2", "3", "4", "Isles"], joined.Cells("Area"));
        Assert.Equal([20.0, 10.0, 30.0, null, 40.0], joined.Cells("height_2"));
        Assert.Contains("1 'North' in one, 1 'South' in another", _context.Warnings());
    }

    [Fact]
    public void Several_files_of_one_survey_are_matched_by_label()
    {
        var estimator = new DirectEstimator(["height"], new("region"));
        estimator.Add(Open(Fixture("regions.dta")), _context);
        estimator.Add(Open(Fixture("regions.sav")), _context);
        Table means = estimator.Finish(_context);
        Assert.Equal(["1", "2", "3", "4", "Isles"], means.Cells("Area"));
        Assert.Equal([85.0, 85.0, 100.0, 9998.0, 40.0], means.Cells("height"));
        Assert.Equal("North", means.Columns[0].Code(0)?.Label);
        Assert.Contains("9998 'Flagged'", _context.Warnings());
    }

    [Theory]
    [InlineData("1=Urban 2=Rural", "1=Rural 2=Urban", "2 1", "by label")]
    [InlineData("0=No 1=Yes", "1=Yes 2=No", "1 0", "by label")]
    [InlineData("1=Urban 2=Rural", "1=Camp 2=Urban", "Camp 1", "by label")]
    [InlineData("0=No 1=Yes", "0=Non 1=Oui", "0 1", "by code")]
    [InlineData("1=Urban 2=Rural", "1=URBAN 2=rural 3=Camp", "1 2 3", "")]
    [InlineData("11=Clay 12=Lee", "21=Clay 22=Polk", "21 22", "")]
    public void A_later_file_takes_the_codes_of_the_first(string first, string later, string codes, string warning)
    {
        Column agreed = LabelAgreement.With(Coded(first)).Apply(Coded(later), null, _context).Columns[0];
        Assert.Equal(codes, string.Join(' ', Enumerable.Range(0, agreed.Count).Select(agreed.Text)));
        string warnings = _context.Warnings();
        Assert.Equal(warning == "", warnings == "");
        Assert.Contains(warning, warnings);
    }

    [Fact]
    public void Files_that_each_number_their_own_areas_keep_them_apart()
    {
        var stack = LabelAgreement.OfStack();
        stack.Apply(Coded("1=North 2=South"), "x", _context);
        Assert.Equal(["East", "West"], stack.Apply(Coded("1=East 2=West"), "x", _context).Cells("x"));
        Assert.Equal(["West", 1.0], stack.Apply(Coded("1=West 2=North"), "x", _context).Cells("x"));
    }

    [Theory]
    [InlineData("-120 -80 9998=Flagged", true)]
    [InlineData("18 40 95 98=Inconnu", true)]
    [InlineData("0 3 -1=Absent", true)]
    [InlineData("0=No 1=Yes 9=Unbekannt", true)]
    [InlineData("0=No 1=Yes 2=Refused", true)]
    [InlineData("1=Worst 2 3 4 5=Best", false)]
    [InlineData("0=None 500 900", false)]
    [InlineData("20 40 95=95+", false)]
    public void Stand_ins_among_measurements_are_pointed_out(string cells, bool isDoubted)
    {
        AreaTable.OfUnits(Coded(cells), "x").Numbers("x", _context);
        Assert.Equal(isDoubted, _context.Warnings().Contains("-MissingValue", StringComparison.Ordinal));
    }

    [Fact]
    public void An_import_points_out_a_stand_in_until_it_is_named()
    {
        Import(Fixture("regions.dta"), context: _context);
        Assert.Contains("-MissingValue 9998", _context.Warnings());
        Import(Fixture("regions.dta"), new() { MissingValues = ["9998"] }, _context);
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void A_column_keeps_its_title()
    {
        Assert.Equal("Height in centimetres", Import(Fixture("regions.dta")).Require("height").Title);
        Assert.StartsWith("A label that", Import(Fixture("kinds.xpt")).Require("rate").Title);
        Table census = Read("GEO_ID,B1_001E\nGeography,Estimate!!Total\n0500000US01001,5\n0500000US01003,7");
        Assert.Equal([null, "Geography", "Estimate!!Total"], census.Columns.Select(column => column.Title));
    }

    /// <summary>A column x of cells such as 7 or 1=Urban.</summary>
    private static Table Coded(string cells)
    {
        (double Code, string Label)[] parsed =
        [
            .. cells
                .Split(' ')
                .Select(cell => (cell + "=").Split('='))
                .Select(parts => (Column.NumberOf(parts[0])!.Value, parts[1])),
        ];
        var labels = new ValueLabels(parsed.ToDictionary(cell => (object)cell.Code, cell => cell.Label));
        return new Table(
            [Column.Of("x", parsed.Select(cell => labels.Find(cell.Code)?.Cell ?? cell.Code))],
            parsed.Length
        );
    }
}
