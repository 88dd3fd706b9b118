using System.Text;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Reports.Maps;

namespace SaeTools.Engine.Tests;

/// <summary>Seeded mutation: every input ends in a result or in one of our errors. SAETOOLS_FUZZ_RUNS lengthens the run.</summary>
public class FuzzTests
{
    private static readonly int Runs = int.TryParse(
        Environment.GetEnvironmentVariable("SAETOOLS_FUZZ_RUNS"),
        out int runs
    )
        ? runs
        : 10_000;

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\"",
        " ",
        "   ",
        ".",
        "-",
        "+",
        "*",
        ":",
        "^",
        "/",
        "(",
        ")",
        "`",
        "~",
        "[",
        "]",
        "{",
        "}",
        "\\",
        "\0",
        "\uFEFF",
        "é",
        "1e999",
        "1e-320",
        "0",
        "1",
        "99999999999",
        "NA",
        "null",
        "%",
        "sep=",
        "#",
        "2020",
        "x",
        "z",
        "s(",
        "mono(",
        "I(",
        "log(",
        "factor(",
        "\\ud800",
        "=\"",
    ];

    [Fact]
    public void Formulas()
    {
        Table table = Problem.Draw(new Draws(1), 25).Table;
        Survive(
            Runs,
            [
                "y ~ x + z",
                "y ~ I((x + 1) / -z^2) * log(x) - 1",
                "`y` ~ s(x, 5) + sqrt(z)",
                "y ~ mono(x, increasing) + factor(z):x",
            ],
            text =>
            {
                Formula formula = Formula.Parse(text);
                Assert.Null(Record.Exception(() => Assert.Equal($"{formula}", $"{Formula.Parse($"{formula}")}")));
                Assert.All(Fit(table, text).Estimate, estimate => Assert.False(double.IsInfinity(estimate)));
            }
        );
    }

    [Fact]
    public void Tables() =>
        Survive(
            Runs,
            [
                "Area,y,y_var\nA,1.5,0.2\nB,2.5,0.1\n\"C, D\",4,1\n",
                "Title\n\nk;2019;;2020;\n;n;%;n;%\nA;1,5;2;3;4\nB;1.234,5;-;x;7\n\nSource: none",
                "k   y  y_var\n01  1.5   3\n02  NA    4\n03  7 2\n",
                "a,geo\\time\t2020 \nY,DE\t1.5 b\nY,FR\t: \n",
                "sep=|\nGEO_ID|B1_1E|B1_1M\nGeography|Estimate!!A|Margin!!A\n1|250,000+|*****\n2|5|3",
            ],
            text =>
                Fit(
                    TableFile.Read(
                        text.Length % 7 == 0 ? Encoding.Latin1.GetBytes(text) : Encoding.UTF8.GetBytes(text),
                        new() { Skip = text.Length % 5 == 0 ? 1 : null },
                        new RunContext()
                    ),
                    "y ~ 1"
                )
        );

    [Fact]
    public void Workbooks()
    {
        byte[] workbook = FileTests.Xlsx([
            ["Area", "y"],
            ["A", "1.5"],
            ["B", "", "3"],
        ]);
        string sheet = "";
        FileTests.Edited(workbook, xml => sheet = xml);
        Survive(Runs / 10, [sheet], text =>
            TableFile.Read(FileTests.Edited(workbook, _ => text), new(), new RunContext())
        );
    }

    [Fact]
    public void Maps() =>
        Survive(
            Runs,
            [
                """{"type":"FeatureCollection","features":[{"id":1,"properties":{"k":"A"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}},{"geometry":null}]}""",
                """{"type":"Feature","id":"A","geometry":{"type":"GeometryCollection","geometries":[{"type":"MultiPolygon","coordinates":[[[[179,0],[-179,0],[1,1.5]]]]}]}}""",
            ],
            text => Assert.NotEmpty(new AreaMap(Tests.Maps.Layers(text), null, ["A"], new RunContext()).Outlines.Paths)
        );

    [Fact]
    public void Models() => Repeat(Runs / 10, 3, (draws, run) => Ends($"problem {run}", () =>
            {
                // Tiny, tied, constant and wildly scaled tables.
                int areas = 3 + draws.Below(25);
                double[] Wild(bool isPositive)
                {
                    (double scale, double spread, int digits, double gaps) = (
                        Math.Pow(10, draws.Chance(0.7) ? 0 : draws.Uniform(-12, 12)),
                        draws.Chance(0.8) ? 1 : 8 * draws.Below(2),
                        draws.Chance(0.3) ? 0 : 9,
                        draws.Chance(0.3) ? 0.3 : 0
                    );
                    return draws
                        .Uniforms(areas)
                        .Map(_ =>
                            draws.Chance(gaps)
                                ? double.NaN
                                : scale
                                    * Math.Round(
                                        isPositive ? Math.Exp(spread * draws.Normal()) : spread * draws.Normal(),
                                        digits
                                    )
                        );
                }
                Table table = TableOf(
                    ("y", Wild(run % 3 == 0)),
                    ("y_var", Wild(true)),
                    ("b", Wild(run % 3 == 0)),
                    ("b_var", Wild(true)),
                    ("x", Wild(false)),
                    ("z", Wild(false))
                );
                var options = new ModelOptions
                {
                    Method = (FitMethod)draws.Below(run % 7 == 0 ? 4 : 2),
                    ZeroVarianceIsExact = draws.Chance(0.5),
                    Transform = run % 6 == 0 ? TransformKind.Log : TransformKind.None,
                };
                EstimateSet fit = (run % 7) switch
                {
                    0 => Fit(table, "y ~ x + z", options),
                    1 => Fit(table, "y ~ s(x) + s(z)", options),
                    2 => Fit(table, "y ~ mono(x) + mono(z)", options),
                    3 or 4 => FitPair(table, "y ~ x", "b ~ 1", options),
                    _ => UnivariateEstimator.LocalPolynomial(
                        table,
                        Formula.Parse(run % 7 == 5 ? "y ~ x" : "y ~ x + z"),
                        options,
                        new LocalOptions(draws.Below(3)),
                        new RunContext()
                    ),
                };
                foreach (EstimateSet set in (EstimateSet[])[fit, Bootstrapped(fit, 10, run)])
                    Assert.All(set.Cells.Where(cell => set.Source[cell] != EstimateSource.None), cell =>
                        Assert.True(
                            double.IsFinite(set.Estimate[cell]) && set.Mse[cell] >= 0,
                            $"{set.Estimate[cell]}, {set.Mse[cell]}"
                        )
                    );
                if (run % 11 == 0)
                    new HtmlReport(
                        [new(fit, [.. fit.Cells], ModelChecker.Run(fit, Replicates(10, run), new RunContext()))],
                        ""
                    ).Write(Stream.Null, new RunContext());
            }));

    private static void Survive(int runs, string[] seeds, Action<string> read)
    {
        bool[] accepted = Repeat(runs, 1, (draws, _) =>
        {
            string text = seeds[draws.Below(seeds.Length)];
            for (int edits = 1 + draws.Below(4); edits > 0; edits--)
            {
                int from = draws.Below(text.Length + 1),
                    to = Math.Min(text.Length, from + draws.Below(draws.Chance(0.1) ? 60 : 4));
                string insert =
                    draws.Chance(0.2) ? ""
                    : draws.Chance(0.2) ? string.Concat(Enumerable.Repeat(text[from..to], draws.Chance(0.1) ? 100 : 2))
                    : Pieces[draws.Below(Pieces.Length)];
                text = text[..from] + insert + text[to..];
            }
            return Ends(text, () => read(text));
        });
        // A run that reaches only the errors, or none of them, tests little.
        Assert.Equal(2, accepted.Distinct().Count());
    }

    private static bool Ends(string input, Action action)
    {
        Exception? error = Record.Exception(action);
        Assert.True(error is null or SaeException, $"{System.Text.Json.JsonSerializer.Serialize(input)} gave {error}");
        return error is null;
    }
}
