using System.Text;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Tables;

namespace SaeTools;

/// <summary>
/// Runs the main job on a tiny table while PowerShell is still importing the module. Much of a scheduled script's time
/// goes to loading and compiling code on its first use, and another core can do that ahead. Nothing is kept.
/// </summary>
internal static class Rehearsal
{
    private const int Replicates = 2;

    private const string Areas = """
        Area,y,y_var,x
        A,1.5,0.11,0.1
        B,4.2,0.32,0.2
        C,2.3,0.23,0.3
        D,6.4,0.14,0.4
        E,3.1,0.25,0.5
        F,7.6,0.36,0.6
        G,4.7,0.17,0.7
        H,9.8,0.28,0.8
        """;

    /// <summary>Nobody waits for the task, so a failure only loses the head start.</summary>
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            _ = Task.Run(Run);
    }

    /// <returns>The bootstrap's MSEs, for a test to see that it gets that far.</returns>
    private static double[] Run()
    {
        var context = new RunContext();
        Table table = TableFile.Read(Encoding.UTF8.GetBytes(Areas), new ImportOptions(), context);
        EstimateSet fit = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ x"), new ModelOptions(), context);
        return Bootstrap.Run(fit, null, new ReplicateOptions(Replicates), context).Mse;
    }
}
