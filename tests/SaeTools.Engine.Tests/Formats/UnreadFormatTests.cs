using System.Text;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class UnreadFormatTests
{
    [Theory]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081\u0060\u00B3\u0014\u0011\u00CF", "haven::read_sas")]
    [InlineData("X\n\0\0\0\u0003", "readRDS")]
    [InlineData("RDX3\nX\n", ".RData")]
    [InlineData("**COMPRESSED** **COMPRESSED**", "PROC CIMPORT")]
    [InlineData("%PDF-1.7", "PDF")]
    [InlineData("\n  <html><table>", "HTML")]
    [InlineData("ARROW1\0\0", "Feather")]
    public void A_format_is_named_with_a_way_out(string start, string naming)
    {
        byte[] bytes = Encoding.Latin1.GetBytes(start);
        Refuses(ErrorId.InvalidFile, naming, () => Import(bytes));
        Refuses(ErrorId.InvalidFile, naming, () => Open(Gzipped(bytes)));
    }

    [Theory, InlineData("xl/workbook.bin", ".xlsb"), InlineData("word/document.xml", "without worksheets")]
    public void So_is_another_office_document(string part, string naming) =>
        Refuses(ErrorId.InvalidFile, naming, () => Import(Zipped(("[Content_Types].xml", []), (part, []))));

    [Theory, InlineData("PAR1"), InlineData("PARENT"), InlineData("X"), InlineData("<5"), InlineData("PK")]
    public void A_first_column_may_look_like_a_signature(string name) =>
        Assert.Equal([1.0, 2.0], Read($"{name},y\nA,1\nB,2\n").Cells("y"));
}
