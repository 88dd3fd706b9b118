using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using MiniExcelLibs;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

public partial class FileTests
{
    private static readonly string Sample = File.ReadAllText(DataPath("districts.csv"))
        .Replace("Alder", "Åldér", StringComparison.Ordinal);

    private static readonly Dictionary<string, Func<byte[]>> Forms = new()
    {
        ["UTF-8 mark"] = () => [.. Encoding.UTF8.Preamble, .. Utf8(Sample)],
        ["UTF-16 tabs"] = () =>
            [
                .. Encoding.Unicode.Preamble,
                .. Encoding.Unicode.GetBytes(Sample.Replace(',', '\t').ReplaceLineEndings("\r\n")),
            ],
        ["UTF-16 unmarked"] = () => Encoding.BigEndianUnicode.GetBytes(Sample),
        ["Windows-1252 German"] = () => Encoding.Latin1.GetBytes(Sample.Replace(',', ';').Replace('.', ',')),
        ["bars and CR"] = () => Utf8(Sample.Replace(',', '|').ReplaceLineEndings("\r")),
        ["sep line"] = () => Utf8("sep=;\n" + Sample.Replace(',', ';')),
        ["#TYPE line"] = () => Utf8("#TYPE System.Object\n" + Sample),
        ["aligned"] = () =>
            Utf8(
                string.Join(
                    '\n',
                    Rows().Select(cells => string.Concat(cells.Select(cell => (cell == "" ? "NA" : cell).PadRight(15))))
                )
            ),
        ["titles and notes"] = () =>
            Utf8(
                $"Table 3: Income, by district\nSurvey of 2024\n\n{Sample.Replace("\nFern", "\n\nFern", StringComparison.Ordinal)}\nSource: the office, 2025.\n* provisional\n"
            ),
        ["empty last column"] = () => Utf8(Sample.Replace("\n", ",\n", StringComparison.Ordinal)),
        ["gzip"] = () => Gzip(Utf8(Sample)),
        ["workbook"] = () => Xlsx(Rows().Prepend([]).Prepend(["Income by district"])),
        ["workbook that claims every column"] = () =>
            Edited(Xlsx(Rows()), xml => Dimension().Replace(xml, "dimension ref=\"A1:XFD1048576\"")),
        ["workbook that understates its size"] = () =>
            Edited(Xlsx(Rows()), xml => Dimension().Replace(xml, "dimension ref=\"A1\"")),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory, MemberData(nameof(FormNames))]
    public void The_sample_gives_the_same_estimates_in_every_form(string form)
    {
        const string Model = "income ~ education + region";
        EstimateSet expected = Fit(Read(Sample), Model),
            actual = Fit(FromBytes(Forms[form]()), Model);
        Assert.Equal(expected.Input.Areas, actual.Input.Areas);
        Assert.Equal(expected.Estimate, actual.Estimate);
    }

    [Fact]
    public void Random_tables_in_random_dialects_read_back() => ForAll(500, draws =>
        {
            T Any<T>(params T[] items) => items[draws.Below(items.Length)];
            (char separator, (string mark, string group), bool quoteAll) = (
                Any(',', ';', '\t', '|'),
                Any((".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", " ")),
                draws.Chance(0.3)
            );
            var format = new System.Globalization.NumberFormatInfo
            {
                NumberDecimalSeparator = mark,
                NumberGroupSeparator = group,
                NegativeSign = Any("-", "−"),
            };
            string Line(IEnumerable<string> cells) =>
                string.Join(
                    separator,
                    cells.Select(cell =>
                        quoteAll || cell.AsSpan().ContainsAny(separator, '"', '\n')
                            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                            : cell
                    )
                );

            string[] keys =
            [
                .. Enumerable
                    .Range(0, 3 + draws.Below(20))
                    .Select(row => Any($"0{row}1", $"Zürich {row}", $"A; B, \"C\" {row}", $"{row}E5", $"Ka|ta {row}")),
            ];
            double[][] columns =
            [
                .. Enumerable
                    .Range(0, 1 + draws.Below(5))
                    .Select(_ =>
                        keys.Select(
                                (_, row) =>
                                    row > 1 && draws.Chance(0.15)
                                        ? double.NaN
                                        : Math.Round(draws.Normal() * Any(1, 100, 1e6), 2)
                            )
                            .ToArray()
                    ),
            ];
            string[] lines =
            [
                .. Any<string[]>([], ["A table of things"], ["Title", ""]),
                Line(["code", .. columns.Select((_, c) => $"value {c}")]),
                .. keys.Select(
                    (key, row) =>
                        Line([
                            key,
                            .. columns.Select(column =>
                                double.IsNaN(column[row])
                                    ? Any("", "NA", "..", ":", "-", "(X)")
                                    : column[row].ToString("N2", format)
                            ),
                        ])
                ),
                .. Any<string[]>([], [""], ["", "Source: an office"]),
            ];
            Encoding encoding = Any(
                new UTF8Encoding(false),
                Encoding.UTF8,
                Encoding.Unicode,
                Encoding.BigEndianUnicode
            );
            Table table = FromBytes([
                .. encoding.Preamble,
                .. encoding.GetBytes(string.Join(Any("\n", "\r\n", "\r"), lines)),
            ]);
            Assert.Equal(keys, table.Cells("Area"));
            Assert.All(columns.Index(), column =>
                Assert.Equal(
                    column.Item.Select(value => double.IsNaN(value) ? null : (object)value),
                    table.Cells($"value {column.Index}")
                )
            );
        });

    [Theory]
    [
        InlineData("1 234.5", 1234.5),
        InlineData("1'234", 1234.0),
        InlineData("−1e-3", -0.001),
        InlineData("12.5%", 12.5),
        InlineData("$1,200", 1200.0),
        InlineData("±310", 310.0),
        InlineData("－１．５", -1.5),
        InlineData("<NA>", null),
        InlineData("9.4 b", 9.4)
    ]
    [
        InlineData(": u", null),
        InlineData("-", null),
        InlineData("#N/A", null),
        InlineData("-666666666", null),
        InlineData("250,000+", null),
        InlineData("*****", null)
    ]
    public void A_cell_among_numbers(string cell, double? value) =>
        Assert.Equal(value, Read($"k\ty\nA\t1.25\nB\t{cell}\nC\t2.5").Cells("y")[1]);

    [Fact]
    public void Codes_and_words_stay_text_and_a_controlled_margin_is_0()
    {
        Table table = Read("name,fips,country,B01_001M,area\nA,01001,NA,*****,1.5\nB,20001,DE,12,2.5");
        Assert.Equal(["A", "A", "01001", "NA", 0.0, 1.5], table.Columns.Select(column => column[0]));
        Assert.Equal("area_2", table.Columns[^1].Name);
    }

    [Theory]
    [InlineData("k,,y,y\nA,1,2,3\nB,4,5,6", "Area|k|Column2|y|y_2")]
    [InlineData("k,y,z\n,-,-\nA,1,2\nB,4,5", "Area|k|y|z")]
    [
        InlineData("| k | y | z |\n|---|--:|--:|\n| A | 1 | 2 |\n| B | 4 | 5 |", "Area|k|y|z"),
        InlineData("key  pay  tax\n---  ---  ---\nA    1    2\nB    4    5", "Area|key|pay|tax")
    ]
    [InlineData("GEO_ID,NAME,B1_001E\nGeography,Name,Estimate!!Total\n05,A,12\n06,B,13", "Area|GEO_ID|NAME|B1_001E")]
    [InlineData(
        "place,2013,,2014,\n,number,conf %,number,conf %\nA,1.5,2,3,4\nB,5,6,7,8",
        "Area|place|2013 number|2013 conf %|2014 number|2014 conf %"
    )]
    [InlineData("age,geo\\time\t2020 \t2021 \nY15,DE\t1.5 \t: \nY15,FR\t2.5 b\t3.5 ", "Area|age|geo|2020|2021")]
    public void Headers(string text, string names) =>
        Assert.Equal(
            (names, 2),
            (string.Join('|', Read(text).Columns.Select(column => column.Name)), Read(text).RowCount)
        );

    [Theory]
    [
        InlineData("", ErrorId.InvalidFile, "empty"),
        InlineData("a,b\n\0\u0001\u0002,3", ErrorId.InvalidFile, "Line 2 holds the binary"),
        InlineData("\0\u0001\u0002,3", ErrorId.InvalidFile, "is binary"),
        InlineData("<!DOCTYPE html>\n<p>a, b", ErrorId.InvalidFile, "HTML")
    ]
    [
        InlineData("k,x,y\nA,1,2\nB,3\nC,5,6\nD,7,8", ErrorId.InvalidFile, "Line 3"),
        InlineData("k,x,y\nA,1,2\nB,3,4,5\nC,5,6\nD,7,8", ErrorId.InvalidFile, "Line 3")
    ]
    [
        InlineData("k;y\nA;1,234\nB;2,345", ErrorId.AmbiguousFormat, "-DecimalSeparator"),
        InlineData("A,1.5\nB,2.5", ErrorId.AmbiguousFormat, "-Header")
    ]
    [InlineData("k,y\nA,1\nB,2\n\nname,rate\nC,3\nD,4", ErrorId.AmbiguousFormat, "line 5")]
    public void A_file_that_cannot_be_trusted_is_refused(string text, ErrorId id, string naming) =>
        Refuses(id, naming, () => Read(text));

    [Theory]
    [InlineData("windows-1251", "Тула Омск", "Òóëà")]
    [InlineData("windows-1257", "Panevėžys Telšiai", "Panevëþys")]
    public void A_code_page_that_looks_wrong_is_shown_and_can_be_named(string page, string names, string garbled)
    {
        var context = new RunContext();
        Encoding encoding = TextDecoder.Named(page);
        byte[] bytes = encoding.GetBytes($"k,y\n{names.Replace(" ", ",1\n", StringComparison.Ordinal)},2");

        TableFile.Read(bytes, new(), context);
        Assert.Matches($"'{garbled}'.*-Encoding", context.Warnings());
        Assert.Equal(names.Split(' '), TableFile.Read(bytes, new() { Encoding = encoding }, context).Cells("k"));
    }

    [Theory]
    [InlineData("windows-1251", "Тула Омск Москва Пермь Воронеж Ярославль Челябинск Краснодарский")]
    [InlineData("gbk", "北京市 天津市 河北省 山西省 辽宁省 吉林省")]
    [InlineData("euc-kr", "서울특별시 부산광역시 대구광역시 인천광역시 경기도 강원도 충청북도")]
    [InlineData(
        "shift_jis",
        "北海道 青森県 岩手県 宮城県 秋田県 山形県 福島県 茨城県 栃木県 群馬県 さいたま市 千葉県 東京都 つくば市 いわき市 ひたちなか市"
    )]
    [InlineData("windows-1250", "Středočeský Plzeňský Vysočina Děčín Přerov Břeclav Kroměříž Třebíč")]
    [InlineData("windows-1250", "Łódzkie Małopolskie Śląskie Białystok Poznań Gdańsk Częstochowa")]
    [InlineData("windows-1252", "Ardèche Ariège Corrèze Drôme Finistère Hérault Isère Lozère Nièvre Rhône Vendée")]
    [InlineData("windows-1252", "Tromsø Bodø Ålesund Bærum Gjøvik Tønsberg Møre Østfold Trøndelag Førde")]
    public void A_code_page_is_detected_from_enough_names(string page, string names)
    {
        string text = "k,y\n" + string.Join('\n', names.Split(' ').Select(name => $"{name},1.5"));
        Assert.Equal(names.Split(' '), FromBytes(TextDecoder.Named(page).GetBytes(text)).Cells("k"));
    }

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        Assert.Equal(
            [1.234, 2.345],
            Read("k;y\nA;1,234\nB;2,345", new() { DecimalMark = DecimalMark.Comma }).Cells("y")
        );
        Assert.Equal(
            [1.5, null],
            Read("A,1.5\nB,-99", new() { Header = ["k", "y"], MissingValues = ["-99"] }).Cells("y")
        );
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        byte[] member = Gzip(new byte[64 << 20]);
        Refuses(ErrorId.InputTooLarge, "MiB", () =>
            FromBytes([.. Enumerable.Repeat(member, 48).SelectMany(bytes => bytes)])
        );
        Refuses(ErrorId.InputTooLarge, "columns", () =>
            Read(string.Concat(Enumerable.Repeat(string.Join(',', Enumerable.Range(0, Limits.Columns + 1)) + "\n", 3)))
        );
        Refuses(ErrorId.InputTooLarge, "characters", () =>
            Read($"k,y\nA,1\n{new string('x', Limits.CellLength + 1)},2")
        );
        Refuses(ErrorId.InvalidFile, "gzip", () => FromBytes(Gzip(Utf8(Sample))[..^200]));
    }

    [
        Theory,
        InlineData(JoinType.Full, "01|b|é|left|right"),
        InlineData(JoinType.Left, "01|b|é|left"),
        InlineData(JoinType.Inner, "01|b|é")
    ]
    public void A_join_matches_loosely_keeps_order_and_reports_the_rest(JoinType type, string areas)
    {
        var context = new RunContext();
        AreaTable Areas(string text) => AreaTable.OfAreas(Read(text), null);
        Table joined = TableJoin.Join(
            Areas("Area,same,y\n01,1,5\nb,2,6\né,3,7\nleft,4,8"),
            Areas("Area,same,y\nright,9,1\ne\u0301,3,2\nB,2,3\n1,1,4"),
            type,
            context
        );
        Assert.Equal(areas, string.Join('|', joined.Cells("Area")));
        Assert.Equal(["Area", "same", "y", "y_2"], joined.Columns.Select(column => column.Name));
        Assert.Equal([4.0, 3.0, 2.0], joined.Cells("y_2")[..3]);
        Assert.Matches("(?s)'left'.*'right'", context.Warnings());
    }

    internal static byte[] Xlsx(IEnumerable<string[]> rows)
    {
        using var stream = new MemoryStream();
        static object? Typed(string? cell) =>
            string.IsNullOrEmpty(cell) ? null
            : double.TryParse(cell, System.Globalization.CultureInfo.InvariantCulture, out double number) ? number
            : cell;
        stream.SaveAs(
            rows.Select(cells =>
                    Enumerable.Range(0, 13).ToDictionary(c => $"{c}", c => Typed(cells.ElementAtOrDefault(c)))
                )
                .ToList(),
            printHeader: false,
            configuration: new MiniExcelLibs.OpenXml.OpenXmlConfiguration
            {
                EnableWriteNullValueCell = false,
                FastMode = true,
            }
        );
        return stream.ToArray();
    }

    /// <summary>The workbook with its first sheet's XML changed.</summary>
    internal static byte[] Edited(byte[] workbook, Func<string, string> edit)
    {
        using var stream = new MemoryStream();
        stream.Write(workbook);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream sheet = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open();
            byte[] edited = Utf8(edit(new StreamReader(sheet).ReadToEnd()));
            sheet.SetLength(0);
            sheet.Write(edited);
        }
        return stream.ToArray();
    }

    private static IEnumerable<string[]> Rows() => Sample.TrimEnd().Split('\n').Select(line => line.Split(','));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static Table FromBytes(byte[] bytes) => TableFile.Read(bytes, new(), new RunContext());

    private static byte[] Gzip(byte[] bytes)
    {
        using var stream = new MemoryStream();
        using (var gzip = new GZipStream(stream, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return stream.ToArray();
    }

    [GeneratedRegex("dimension ref=\"[^\"]*\"")]
    private static partial Regex Dimension();
}
