using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Diagnostics;

/// <summary>The tests of one indicator, with their statistics in each replicate.</summary>
internal sealed class IndicatorChecks
{
    private readonly EstimateSet _set;
    private readonly ModelRun _run;
    private readonly int _index;
    private readonly Residuals _residuals;
    private readonly List<Entry> _entries = [];
    private readonly bool[] _isRecorded;

    public IndicatorChecks(EstimateSet set, ModelRun run, int index, NeighborGraph? neighbors, int replicates)
    {
        _set = set;
        _run = run;
        _index = index;
        _residuals = new Residuals(run, index);
        _isRecorded = new bool[replicates];
        void Add(IResidualTest test, string? obstacle = null) =>
            _entries.Add(new Entry(test, obstacle, new double[replicates * test.Count]));

        double[] shifts = HeavyTails.Shifts(_residuals);
        var curvature = new CurvatureTest(run.Indicators[index], run.Summary, _residuals);
        // These two weigh by the sampling variances, and a family's working variances depend on the data.
        bool variancesFollowData =
            run.Problem!.Spec is { HasWorkingData: true } and not { Family: Family.Normal, HasBounds: false };
        string? Unless(string instead) =>
            variancesFollowData ? $"It needs normal direct estimates. Read {instead} in its place." : null;
        Add(new BiasTest(), Unless("CrossValidation"));
        Add(new WaldTest(), Unless("SmallAreaSpread"));
        bool isAutomatic = run.Problem.Spec.Automatic;
        Add(new NormalityTest(shifts), isAutomatic ? "The model allows for heavier tails than a normal's." : null);
        Add(new OutlierTest(set.Input, shifts));
        string noTerms = isAutomatic
            ? "The model fits its own curves."
            : "The model has no straight-line term to test.";
        Add(curvature, curvature.HasTerms ? null : noTerms);
        if (neighbors is null)
            return;
        var moran = new MoranIndex(neighbors, set.Input, _residuals.Rows);
        Add(new MoranTest(moran), moran.HasPairs ? null : MoranTest.NoPairs);
    }

    /// <summary>Safe on many threads, each with replicates of its own.</summary>
    public void Record(int replicate, Residuals refit)
    {
        foreach (Entry entry in _entries)
        {
            if (entry.Obstacle is null)
                entry.Test.Measure(refit, entry.Statistics(replicate));
        }
        _isRecorded[replicate] = true;
    }

    public CheckResult[] Results(RunContext context)
    {
        var remedies = new Remedies(_set, _run, _index, context);
        IEnumerable<CheckResult> tests = _entries.Select(entry => Result(entry, remedies));
        return
        [
            .. tests,
            .. PlainFigures.Of(_set, _run.Indicators[_index], _index),
            .. MisfitChecks.Of(_set, _run, _index),
        ];
    }

    private CheckResult Result(Entry entry, Remedies remedies)
    {
        string indicator = _run.Names[_index];
        IResidualTest test = entry.Test;
        if (entry.Obstacle is not null)
            return new CheckResult(indicator, test.Name, double.NaN, double.NaN, CheckStatus.Info, entry.Obstacle);

        double[] seen = new double[test.Count];
        test.Measure(_residuals, seen);
        int[] replicates = [.. Enumerable.Range(0, _isRecorded.Length).Where(replicate => _isRecorded[replicate])];
        Ranks RanksOf(double value, int statistic) =>
            new(value, [.. replicates.Select(replicate => entry.Statistics(replicate)[statistic])]);
        Finding finding = test.Judge(_residuals, [.. seen.Select(RanksOf)], remedies);
        return finding.AsResult(indicator, test.Name);
    }

    /// <param name="Obstacle">Why the test does not apply; null if it does.</param>
    private sealed record Entry(IResidualTest Test, string? Obstacle, double[] Drawn)
    {
        public Span<double> Statistics(int replicate) => Drawn.AsSpan(replicate * Test.Count, Test.Count);
    }
}
