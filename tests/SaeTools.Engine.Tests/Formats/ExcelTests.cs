using System.Globalization;
using System.Text;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class ExcelTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Raised = """<rPr><vertAlign val="superscript"/><sz val="8"/></rPr>""";

    private static readonly string Data = Rows("k|y", "A|1.5", "B|2.5");

    [Theory, InlineData("districts.xlsx"), InlineData("districts.xls")]
    public void The_sample_gives_the_same_estimates(string name) => HoldsTheSample(Fixture(name));

    [Fact]
    public void An_xls_is_read_as_Excel_shows_it()
    {
        Table table = Import(Fixture("shown.xls"));
        Assert.Equal(["01001", "01002", "01003"], table.Cells("Area"));
        Assert.Equal(["North", "North", "South"], table.Cells("region"));
        Assert.Equal([1.5, 12.5, 0.25], table.Cells("y"));
        Assert.Equal("2024-01-01", table.Cells("day")[0]);
    }

    [Theory]
    [InlineData($"""<c t="inlineStr"><is><r><t>12.5</t></r><r>{Raised}<t>1</t></r></is></c>""", 12.5)]
    [InlineData($"""<c t="inlineStr"><is><r>{Raised}<t>2)</t></r><r><t>12.5</t></r></is></c>""", 12.5)]
    [InlineData("""<c t="inlineStr"><is><t>12.5¹⁾</t></is></c>""", 12.5)]
    [InlineData($"""<c t="inlineStr"><is><r><t>2×10</t></r><r>{Raised}<t>3</t></r></is></c>""", "2×10^3")]
    [InlineData($"""<c t="inlineStr"><is><r><t>km</t></r><r>{Raised}<t>2</t></r></is></c>""", "km2")]
    [InlineData("""<c t="e"><f>1/0</f><v>#DIV/0!</v></c>""", "#DIV/0!")]
    [InlineData("""<c><f>B2*2</f><v>3</v></c>""", 3.0)]
    [InlineData("""<c s="1"><v>43830</v></c>""", "2024-01-01")]
    public void A_cell_is_read_as_Excel_shows_it(string cell, object expected) =>
        Assert.Equal(expected, Import(Xlsx(("S", WithThirdRow(cell)))).Cells("y")[2]);

    [Theory]
    [InlineData("<c><f>B2*2</f></c>", true)]
    [InlineData("""<c t="n"><f t="shared" si="0"/><v/></c>""", true)]
    [InlineData("""<c t="str"><f>""</f><v></v></c>""", false)]
    public void A_formula_without_a_value_is_missing_and_reported(string cell, bool isReported)
    {
        var context = new RunContext();
        Assert.Null(Import(Xlsx(("S", WithThirdRow(cell))), context: context).Cells("y")[2]);
        Assert.Equal(
            isReported,
            context.Warnings().Contains("formula without a stored value ('B4')", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("1", "0", null)]
    [InlineData("1", "3", 0.0)]
    [InlineData("0", "0", 0.0)]
    public void Zeros_that_only_stand_in_for_a_calculation_are_missing(string onLoad, string other, double? expected)
    {
        string sheet = WithThirdRow($"<c><f>B2*2</f><v>0</v></c><c><f>B3</f><v>{other}</v></c>");
        byte[] book = Xlsx(
            xml => xml.Replace("</sheets>", $"</sheets><calcPr fullCalcOnLoad='{onLoad}'/>", StringComparison.Ordinal),
            ("S", sheet)
        );
        Assert.Equal(expected, Import(book).Cells("y")[2]);
    }

    [Fact]
    public void A_long_table_with_the_name_of_front_matter_is_not_passed_in_silence()
    {
        var context = new RunContext();
        string index = Rows(["k|y", .. Enumerable.Range(1, 12).Select(i => $"A{i}|{i}.5")]);
        byte[] book = Xlsx(("Index", index), ("T", Data));
        Assert.Equal(2, Import(book, context: context).RowCount);
        Assert.Contains("numbers in 'Index' too", context.Warnings());
        Assert.Equal(12, Import(book, new() { Worksheet = "Index" }).RowCount);
    }

    [Fact]
    public void Merged_cells_fill_rows_of_data_but_not_of_the_header()
    {
        string rows = Rows("k|region|Rate|", "||2019|2020", "A|North|1.5|2", "B||2.5|3", "C|South|3.5|4");
        string merges = string.Concat(
            "A1:A2 B1:B2 C1:D1 B3:B4".Split(' ').Select(range => $"<mergeCell ref=\"{range}\"/>")
        );
        Table table = Import(Xlsx(("S", $"{rows}<mergeCells>{merges}</mergeCells>")));
        Assert.Equal(["Area", "k", "region", "Rate 2019", "Rate 2020"], table.Columns.Select(column => column.Name));
        Assert.Equal(["North", "North", "South"], table.Cells("region"));
    }

    [Theory]
    [InlineData("S", "Note|Text", "1|Rounded", "2|Revised")]
    [InlineData("S", "Table|Page", "Income|1", "Rent|2")]
    [InlineData("S", "Year|2024", "Sample|5000", "Version|1.2")]
    [InlineData("Contents", "Table|Page", "Income|3", "Rent|8")]
    public void Front_matter_is_passed_in_silence(string name, params string[] rows)
    {
        var context = new RunContext();
        Assert.Equal([1.5, 2.5], Import(Xlsx((name, Rows(rows)), ("T", Data)), context: context).Cells("y"));
        Assert.Empty(context.Warnings());
    }

    [Fact]
    public void Other_sheets_of_data_are_named_and_can_be_chosen()
    {
        var context = new RunContext();
        byte[] book = Xlsx(("2024", Data), ("1", Rows("k|y", "A|7", "B|9")));
        Assert.Equal([1.5, 2.5], Import(book, context: context).Cells("y"));
        Assert.Contains("'2024' was read, but there are tables of numbers in '1' too", context.Warnings());
        Assert.Equal([7.0, 9.0], Import(book, new() { Worksheet = "1" }).Cells("y"));
        Assert.Equal([7.0, 9.0], Import(book, new() { Worksheet = "2" }).Cells("y"));
        Refuses(ErrorId.InvalidArgument, "one of '2024', '1'", () => Import(book, new() { Worksheet = "3" }));
    }

    [Fact]
    public void Strict_namespaces_and_columns_without_widths_are_read()
    {
        const string Strict = "http://purl.oclc.org/ooxml";
        static string Respell(string xml) =>
            xml.Replace(Main, $"{Strict}/spreadsheetml/main", StringComparison.Ordinal)
                .Replace(Relationships, $"{Strict}/officeDocument/relationships", StringComparison.Ordinal);
        byte[] book = Xlsx(Respell, ("S", """<cols><col min="1" max="2" style="0"/></cols>""" + Data));
        Assert.Equal([1.5, 2.5], Import(book).Cells("y"));
    }

    [Fact]
    public void False_claims_are_refused_before_memory_is_taken()
    {
        RefusesEarly(
            ErrorId.InputTooLarge,
            "rows",
            Xlsx(("S", """<sheetData><row r="2000000000"><c><v>1</v></c></row></sheetData>"""))
        );
        RefusesEarly(ErrorId.InvalidFile, "workbook is damaged", Xlsx(("S", "<sheetData><row>")));
        byte[] old = Fixture("districts.xls");
        RefusesEarly(ErrorId.InvalidFile, "ends early", old[..^2000]);
        RefusesEarly(ErrorId.InvalidFile, "more sectors", [.. old[..44], 0, 0, 0, 0x10, .. old[48..]]);
    }

    [Fact]
    public void Fuzz() => Fuzzer.Survives(Fixture("shown.xls"));

    /// <summary>
    /// Damage to the archive would not get past its checksum, so the sheet is damaged before it is packed.
    /// </summary>
    [Fact]
    public void Fuzz_sheets()
    {
        string cells = $"""<c t="inlineStr"><is><r>{Raised}<t>1</t></r></is></c><c r="C4" s="1"><f>B2</f><v/></c>""";
        byte[] sheet = Bytes(WithThirdRow(cells) + """<mergeCells><mergeCell ref="A2:B3"/></mergeCells>""");
        Fuzzer.Survives([sheet], xml => Fuzzer.ReadBothWays(Xlsx(("S", Encoding.UTF8.GetString(xml)), ("T", Data))));
    }

    private static string WithThirdRow(string cell) =>
        Data.Replace("</sheetData>", $"<row>{Cell("C")}{cell}</row></sheetData>", StringComparison.Ordinal);

    /// <summary>Cells without references, which the format allows.</summary>
    private static string Rows(params string[] rows) => $"<sheetData>{string.Concat(rows.Select(Row))}</sheetData>";

    private static string Row(string cells) => $"<row>{string.Concat(cells.Split('|').Select(Cell))}</row>";

    private static string Cell(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? $"<c><v>{text}</v></c>"
            : $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    private static byte[] Xlsx(params (string Name, string Xml)[] sheets) => Xlsx(xml => xml, sheets);

    private static byte[] Xlsx(Func<string, string> edit, params (string Name, string Xml)[] sheets) =>
        Zipped([.. Parts(sheets).Select(part => (part.Name, Bytes(edit(part.Xml))))]);

    /// <summary>In the 1904 system. Style 1 is a date.</summary>
    private static IEnumerable<(string Name, string Xml)> Parts(params (string Name, string Xml)[] sheets)
    {
        string tabs = string.Concat(
            sheets.Select((sheet, i) => $"""<sheet name="{sheet.Name}" sheetId="{i}" r:id="r{i}"/>""")
        );
        string links = string.Concat(
            sheets.Select((_, i) => $"""<Relationship Id="r{i}" Target="worksheets/s{i}.xml"/>""")
        );
        yield return (
            "xl/workbook.xml",
            $"""
            <workbook xmlns="{Main}" xmlns:r="{Relationships}">
            <workbookPr date1904="true"/><sheets>{tabs}</sheets></workbook>
            """
        );
        yield return (
            "xl/_rels/workbook.xml.rels",
            $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>
            """
        );
        yield return (
            "xl/styles.xml",
            $"""
            <styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>
            """
        );
        for (int i = 0; i < sheets.Length; i++)
            yield return ($"xl/worksheets/s{i}.xml", $"""<worksheet xmlns="{Main}">{sheets[i].Xml}</worksheet>""");
    }
}
