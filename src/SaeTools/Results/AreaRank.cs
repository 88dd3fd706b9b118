using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One estimate's place in a league table, and the places that its true value could hold.</summary>
public class AreaRank
{
    // Not a SetCell: a field of an engine struct would load the engine before EngineLoader has run.
    private readonly EstimateSet _set;
    private readonly int _cell;
    private readonly RankInterval? _ranks;

    internal AreaRank(SetCell row, RankInterval? ranks)
    {
        (_set, _cell) = row;
        _ranks = ranks;
    }

    /// <summary>For <see cref="WiderRow{TRow}"/>.</summary>
    internal AreaRank(AreaRank row)
        : this(row.Row, row._ranks) { }

    public string Area => _set.Area(_cell);

    public string Indicator => _set.Indicator(_cell);

    public double? Estimate => Known(_set.Estimate[_cell]);

    public int? Rank => _ranks?.Rank;

    public int? BestRank => _ranks?.Best;

    public int? WorstRank => _ranks?.Worst;

    internal SetCell Row => new(_set, _cell);

    public override string ToString() => $"{Area}: {Indicator} rank {Rank} ({BestRank} to {WorstRank})";
}
