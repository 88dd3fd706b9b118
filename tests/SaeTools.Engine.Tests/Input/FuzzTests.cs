using System.Text;
using SaeTools.Engine.Files;
using SaeTools.Engine.Reports.Maps;
using static SaeTools.Engine.Tests.TextFuzzer;

namespace SaeTools.Engine.Tests;

/// <summary>The parsers of text. The readers of binary files are fuzzed beside their other tests.</summary>
public class FuzzTests
{
    private static readonly string[] FormulaSeeds =
    [
        "y ~ x + z",
        "y ~ I((x + 1) / -z^2) * log(x) - 1",
        "`y` ~ s(x, 5) + sqrt(z)",
        "y ~ mono(x, increasing) + factor(z):x",
    ];

    private static readonly string[] TableSeeds =
    [
        "Area,y,y_var\nA,1.5,0.2\nB,2.5,0.1\n\"C, D\",4,1\n",
        "Title\n\nk;2019;;2020;\n;n;%;n;%\nA;1,5;2;3;4\nB;1.234,5;-;x;7\n\nSource: none",
        "k   y  y_var\n01  1.5   3\n02  NA    4\n03  7 2\n",
        "a,geo\\time\t2020 \nY,DE\t1.5 b\nY,FR\t: \n",
        "sep=|\nGEO_ID|B1_1E|B1_1M\nGeography|Estimate!!A|Margin!!A\n1|250,000+|*****\n2|5|3",
        "k,y\nMen,\nA,1\nB,2\nWomen,\nA,3\nB,4\n",
        "Men\nk,y\nA,1\nB,2\nWomen\nA,3\nB,4\n",
        "k,y,,k,z\nA,1,,B,3\nB,2,,A,4\n\nTwo\nk,y,z\nA,5,6\nB,7,8\n",
        "\"k\" \"y\"\n\"1\" \"A\" 1.5\n\"2\" \"B\" 2.5\n",
    ];

    private static readonly string[] MapSeeds =
    [
        """
            {"type":"FeatureCollection","features":[{"id":1,"properties":{"k":"A"},
            "geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}},{"geometry":null}]}
            """,
        """
            {"type":"Feature","id":"A","geometry":{"type":"GeometryCollection",
            "geometries":[{"type":"MultiPolygon","coordinates":[[[[179,0],[-179,0],[1,1.5]]]]}]}}
            """,
    ];

    [Fact]
    public void Formulas()
    {
        Table table = Problem.Draw(new Draws(1), 25).Table;
        Survives(Runs, FormulaSeeds, text =>
        {
            string written = Formula.Parse(text).ToString();

            // Here an error of ours would be a failure too.
            Assert.Null(Record.Exception(() => Assert.Equal(written, Formula.Parse(written).ToString())));
            Assert.All(Fit(table, text).Estimate, estimate => Assert.False(double.IsInfinity(estimate)));
        });
    }

    [Fact]
    public void Tables() => Survives(Runs, TableSeeds, ImportAndFit);

    [Fact]
    public void Workbooks()
    {
        byte[] workbook = SmallWorkbook.Of([
            ["Area", "y"],
            ["A", "1.5"],
            ["B", "", "3"],
        ]);
        string sheet = "";
        SmallWorkbook.Edited(workbook, xml => sheet = xml);
        Survives(Runs / 10, [sheet], text => FormatSupport.Import(SmallWorkbook.Edited(workbook, _ => text)));
    }

    [Fact]
    public void Maps() => Survives(Runs, MapSeeds, Draw);

    /// <summary>
    /// The text's length picks the encoding and the options, so that a failure repeats from the text.
    /// </summary>
    private static void ImportAndFit(string text)
    {
        Encoding encoding = text.Length % 7 == 0 ? Encoding.Latin1 : Encoding.UTF8;
        var options = new ImportOptions
        {
            Skip = text.Length % 5 == 0 ? 1 : null,
            Table = text.Length % 3 == 0 ? 1 + text.Length % 2 : null,
        };
        Fit(FormatSupport.Import(encoding.GetBytes(text), options), "y ~ 1");
    }

    private static void Draw(string text)
    {
        var map = new AreaMap(Tests.Maps.Layers(text), null, ["A"], new RunContext());
        Assert.NotEmpty(map.Outlines.Paths);
    }
}
