using System.Text;
using System.Text.Json.Nodes;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Saving;

namespace SaeTools.Engine.Tests;

/// <summary>A damaged saved fit ends in one of our errors, or in rows that later steps can take.</summary>
public class SavedFitFuzzTests
{
    private const int RunsPerReport = 4;

    private static readonly string[] Values =
    [
        .. "null 0 -1 1 2 0.5 119 100000 2147483647 1e300 -1e300 true \"NaN\" \"Infinity\" \"\" \"x\"".Split(' '),
        .. "\"ML\" \"Log\" \"SAR\" \"sums\" \"region\" \"arrays/1.f64\" [] [0] [null] [[]] {}".Split(' '),
    ];

    private static readonly byte[][] Files =
    [
        .. Directory.GetFiles(DataPath(""), "*.saefit").Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
    ];

    [Fact]
    public void Archives() => Fuzzer.Survives(Files, file => Load(file));

    /// <summary>Checksums stop nearly all damage to the archive, so this is done to its members.</summary>
    [Fact]
    public void Members()
    {
        bool[] accepted = Repeat(TextFuzzer.Runs / 20, 1, (draws, run) =>
        {
            Dictionary<string, byte[]> members = FitArchive.Unpack(Files[run % Files.Length], new RunContext());
            string change = draws.Chance(0.8) ? ChangeJson(members, draws) : ChangeArray(members, draws);
            byte[] file = FitArchive.Pack(members, new RunContext());
            return TextFuzzer.Ends($"run {run}: {change}", () => GoOn(Load(file), draws, run));
        });
        Assert.Equal(2, accepted.Distinct().Count());
    }

    /// <summary>As a later version, which goes on even where the stored estimates are not its own.</summary>
    private static SavedRows Load(byte[] file) => new FitReader(new Version(99, 0), new RunContext()).Read(file);

    private static void GoOn(SavedRows saved, Draws draws, int run)
    {
        foreach (EstimateSet set in saved.Rows.Select(row => row.Set).Distinct())
        {
            _ = set.Cells.Select(cell => (set.Bound(cell, 1), set.Reliability(cell))).ToArray();
            if (set.Origin is not ModelRun)
                continue;
            _ = Bootstrapped(set, 2, run);
            if (draws.Below(RunsPerReport) == 0)
                new HtmlReport([new(set, [.. set.Cells], [])], "").Write(Stream.Null, new RunContext());
        }
    }

    /// <summary>Descends at random, so that an option is as likely to be hit as a long column.</summary>
    private static string ChangeJson(Dictionary<string, byte[]> members, Draws draws)
    {
        JsonNode root = JsonNode.Parse(members["fit.json"])!;
        JsonNode node = draws.Chance(0.9) ? root["steps"]! : root;
        while (Children(node) is { Length: > 0 } children && (node == root || draws.Chance(0.93)))
            node = children[draws.Below(children.Length)];

        string path = node.GetPath();
        string value = Values[draws.Below(Values.Length)];
        if (node.Parent is JsonObject parent && draws.Chance(0.2))
        {
            parent.Remove(node.GetPropertyName());
            value = "nothing";
        }
        else
        {
            node.ReplaceWith(JsonNode.Parse(value));
        }
        members["fit.json"] = Encoding.UTF8.GetBytes(root.ToJsonString());
        return $"{path} is {value}";
    }

    private static JsonNode[] Children(JsonNode node) =>
        node switch
        {
            JsonObject named => [.. named.Select(entry => entry.Value).OfType<JsonNode>()],
            JsonArray list => [.. list.OfType<JsonNode>()],
            _ => [],
        };

    private static string ChangeArray(Dictionary<string, byte[]> members, Draws draws)
    {
        string[] names = [.. members.Keys.Where(name => name.StartsWith("arrays/", StringComparison.Ordinal))];
        string name = names[draws.Below(names.Length)];
        int at = draws.Below(members[name].Length);
        if (draws.Chance(0.2))
            members[name] = members[name][..at];
        else
            members[name][at] = (byte)draws.Below(256);
        return $"{name} at {at}";
    }
}
