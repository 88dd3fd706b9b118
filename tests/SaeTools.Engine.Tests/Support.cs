using System.Text;
using CsCheck;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

internal static class Support
{
    public static string DataPath(string name) => Path.Join(AppContext.BaseDirectory, "data", name);

    public static Table Load(string name) => TableFile.Read(DataPath(name), new ImportOptions(), new RunContext());

    public static Table Read(string text, ImportOptions? options = null, RunContext? context = null) =>
        TableFile.Read(Encoding.UTF8.GetBytes(text), options ?? new ImportOptions(), context ?? new RunContext());

    public static double[] Numbers(this Table table, string name) =>
        AreaTable.OfUnits(table, null).Numbers(name, new RunContext());

    public static object?[] Cells(this Table table, string name) =>
        [.. Enumerable.Range(0, table.RowCount).Select(row => table.Require(name)[row])];

    public static string Warnings(this RunContext context) =>
        string.Join('\n', context.TakeNotices().Where(notice => notice.IsWarning).Select(notice => notice.Text));

    public static double[] Parameters(this EstimateSet set) =>
        [.. set.Origin.Summary.Parameters.Select(parameter => parameter.Estimate)];

    public static double[] Map(this double[] values, Func<double, double> map) => [.. values.Select(map)];

    /// <summary>
    /// A property over seeded data. The seed is fixed so that CI repeats; CsCheck prints the one that fails.
    /// </summary>
    public static void ForAll(int cases, Action<Draws> property)
    {
        var seeds = new PCG(1, 1);
        for (int i = 0; i < cases; i++)
        {
            string caseSeed = new PCG(1, seeds.Next64()).ToString();
            Gen.Int.Sample(seed => property(new Draws(seed)), seed: caseSeed, iter: 1, threads: 1);
        }
    }

    /// <summary>
    /// Equal to a relative tolerance; values near 0 are judged against the typical size. NaN must meet NaN.
    /// </summary>
    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        const double NearZero = 1e-3;
        double[] want = [.. expected];
        double[] got = [.. actual];
        Assert.Equal(want.Length, got.Length);
        double typical = want.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Average();
        for (int i = 0; i < want.Length; i++)
        {
            double allowed = tolerance * Math.Max(NearZero * typical, Math.Abs(want[i]));
            bool agrees = double.IsNaN(want[i]) ? double.IsNaN(got[i]) : Math.Abs(want[i] - got[i]) <= allowed;
            Assert.True(agrees, $"At {i}: expected {want[i]}, got {got[i]}.");
        }
    }

    public static void Refuses(ErrorId id, string naming, Func<object> action)
    {
        SaeException error = Assert.Throws<SaeException>(action);
        Assert.True(
            error.Id == id && error.Message.Contains(naming, StringComparison.Ordinal),
            $"Expected {id} naming {naming}, got {error.Id}: {error.Message}"
        );
    }
}
