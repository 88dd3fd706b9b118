using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// Tests a fit against data drawn from it. Textbook p-values do not hold for shrunken estimates; these do.
/// </summary>
public static class ModelChecker
{
    public const int DefaultReplicates = 1000;

    /// <summary>With fewer, no two-sided p-value can fall below 0.05.</summary>
    public const int FewestReplicates = 40;

    /// <param name="neighbors">Over <see cref="AreasOf"/>. With it, Moran's I is tested too.</param>
    public static IReadOnlyList<CheckResult> Run(
        EstimateSet set,
        ReplicateOptions options,
        RunContext context,
        NeighborGraph? neighbors = null
    )
    {
        ModelRun run = set.RequireModel("Checking");
        if (run is UnitRun units)
            return UnitChecks.Run(set, units, options, neighbors, context);
        IndicatorChecks[] indicators =
        [
            .. run.Indicators.Select((_, index) => new IndicatorChecks(set, run, index, neighbors, options.Replicates)),
        ];
        Replicator.Run(options, 0, "Checking the model", () => new Replicate(run, indicators), context);
        var validation = new CrossValidation(set, run, options, context);
        IEnumerable<CheckResult> Results(IndicatorChecks checks, int index) =>
            Finding.Prioritise(checks.Results(context)).Append(validation.Result(index));
        return [.. indicators.SelectMany(Results)];
    }

    /// <summary>The distinct areas of a fit, in order of first appearance.</summary>
    public static string[] AreasOf(EstimateSet set) => set.Input.DistinctAreas;

    private sealed class Replicate(ModelRun run, IndicatorChecks[] indicators) : IReplicate
    {
        private readonly ISimulator _simulator = run.Fit.CreateSimulator();
        private readonly Prediction _refit = new(run.Layout);
        private readonly double[] _truth = new double[run.Layout.Cells];
        private readonly double[] _direct = new double[run.Layout.Cells];
        private readonly Residuals[] _residuals = [.. indicators.Select((_, index) => new Residuals(run, index))];

        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            _simulator.Draw(ref stream, _truth, _direct);
            if (!_simulator.TryRefit(_direct, _refit))
                return false;
            for (int index = 0; index < indicators.Length; index++)
            {
                _residuals[index].Load(_direct, _refit);
                indicators[index].Record(replicate, _residuals[index]);
            }
            return true;
        }
    }
}
