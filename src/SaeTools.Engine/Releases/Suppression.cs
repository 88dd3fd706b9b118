using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

/// <summary>The rules by which one indicator's figures are withheld.</summary>
internal sealed class Suppression
{
    private readonly List<(Func<SetCell, bool> Applies, Phrase Reason, Phrase Rule)> _rules = [];

    public Suppression(string indicator, ReleaseOptions options, RunContext context)
    {
        // The rules of disclosure come first, so that a small sample's note says nothing of its cases or its error.
        var counts = new SampleCounts(options.SampleSize.Of(indicator), context);
        if (options.MinimumSample.Of(indicator) is { } records)
            Add(row => counts.Records(row) < records, "smallSample", ("minimum", records));
        if (options.MinimumCount.Of(indicator) is { } cases)
            Add(row => counts.Cases(row) < cases, "fewCases", ("minimum", cases));
        SuppressedQuality? quality = options.Suppress.Of(indicator);
        if (quality == SuppressedQuality.Unreliable)
            Add(row => row.Set.Reliability(row.Cell) is not ("Reliable" or "Caution"), "unreliable");
        if (quality == SuppressedQuality.Caution)
            Add(row => row.Set.Reliability(row.Cell) is not "Reliable", "notReliable");
        if (options.Withheld.Any(row => ColumnNames.Same(row.Indicator, indicator)))
            Add(options.Withheld.Contains, "withheld");
    }

    /// <summary>For the note on quality.</summary>
    public IEnumerable<Phrase> Rules => _rules.Select(rule => rule.Rule);

    /// <summary>Null for a row that may be published, or that has nothing to withhold.</summary>
    public Phrase? ReasonFor(SetCell row) =>
        double.IsFinite(row.Estimate) ? _rules.Find(rule => rule.Applies(row)).Reason : null;

    private void Add(Func<SetCell, bool> applies, string key, params (string, object)[] blanks) =>
        _rules.Add((applies, new Phrase($"note.{key}", blanks), new Phrase($"rule.{key}", blanks)));
}
