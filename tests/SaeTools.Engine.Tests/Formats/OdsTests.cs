using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class OdsTests
{
    /// <summary>A hidden sheet, then one with each way of repeating, merging, annotating and typing a cell.</summary>
    private const string Content = """
        <o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
          xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"
          xmlns:s="urn:oasis:names:tc:opendocument:xmlns:style:1.0"
          xmlns="urn:oasis:names:tc:opendocument:xmlns:text:1.0">
        <s:style s:name="gone"><s:table-properties t:display="false"/></s:style>
        <s:style s:name="up"><s:text-properties s:text-position="super 58%"/></s:style>
        <t:table t:name="Old" t:style-name="gone">
          <t:table-row><t:table-cell><p>k</p></t:table-cell><t:table-cell><p>y</p></t:table-cell></t:table-row>
          <t:table-row t:number-rows-repeated="2"><t:table-cell><p>A</p></t:table-cell>
            <t:table-cell o:value-type="float" o:value="9"/></t:table-row>
        </t:table>
        <t:table t:name="New">
          <t:table-row t:number-rows-repeated="3"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
          <t:table-header-rows><t:table-row>
            <t:table-cell><p>k</p></t:table-cell><t:table-cell><p>region</p></t:table-cell>
            <t:table-cell><p>y</p></t:table-cell><t:table-cell><p>z</p></t:table-cell>
            <t:table-cell><p>day</p></t:table-cell>
          </t:table-row></t:table-header-rows>
          <t:table-row><t:table-cell o:value-type="float" o:value="1001"><p>01001</p></t:table-cell>
            <t:table-cell t:number-rows-spanned="2">
            <o:annotation><p>Ask</p></o:annotation><p>Far<s/>North</p></t:table-cell>
            <t:table-cell o:value-type="percentage" o:value="0.25" t:number-columns-repeated="2">
            <p>25%</p></t:table-cell>
            <t:table-cell o:value-type="date" o:date-value="2024-02-29"><p>29.02.24</p></t:table-cell>
          </t:table-row>
          <t:table-row><t:table-cell o:value-type="float" o:value="1003"><p>01003</p></t:table-cell>
            <t:covered-table-cell><p>Hidden</p></t:covered-table-cell>
            <t:table-cell><p>12.5<span xmlns:x="urn:oasis:names:tc:opendocument:xmlns:text:1.0"
              x:style-name="up">1</span></p></t:table-cell>
            <t:table-cell t:formula="of:=1+1"/>
          </t:table-row>
          <t:table-row t:number-rows-repeated="1048570"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
        </t:table>
        </o:document-content>
        """;

    [Fact]
    public void The_sample_gives_the_same_estimates() => HoldsTheSample(Fixture("districts.ods"));

    [Fact]
    public void Cells_are_read_as_they_are_shown()
    {
        var context = new RunContext();
        Table table = Import(Ods(Bytes(Content)), context: context);
        Assert.Equal(["01001", "01003"], table.Cells("Area"));
        Assert.Equal(["Far North", "Far North"], table.Cells("region"));
        Assert.Equal([0.25, 12.5], table.Cells("y"));
        Assert.Equal([0.25, null], table.Cells("z"));
        Assert.Equal(["2024-02-29", null], table.Cells("day"));
        Assert.Contains("1 formula without a stored value ('D6')", context.Warnings());
        Assert.Equal([9.0, 9.0], Import(Ods(Bytes(Content)), new() { Worksheet = "old" }).Cells("y"));
    }

    [Theory]
    [InlineData("rows-repeated=\"2\"", "rows-repeated=\"2000000000\"", "rows")]
    [InlineData("columns-repeated=\"2\"", "columns-repeated=\"2000000000\"", "columns")]
    [InlineData(
        "<s/>",
        "<s xmlns:x=\"urn:oasis:names:tc:opendocument:xmlns:text:1.0\" x:c=\"2000000000\"/>",
        "characters"
    )]
    public void False_claims_are_refused_before_memory_is_taken(string usual, string claim, string unit) =>
        RefusesEarly(ErrorId.InputTooLarge, unit, Ods(Bytes(Content.Replace(usual, claim, StringComparison.Ordinal))));

    [Fact]
    public void Fuzz() => Fuzzer.Survives([Bytes(Content)], content => Fuzzer.ReadBothWays(Ods(content)));

    private static byte[] Ods(byte[] content) => Zipped(("mimetype", []), ("content.xml", content));
}
