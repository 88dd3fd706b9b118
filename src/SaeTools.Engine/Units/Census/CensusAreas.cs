using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>Applies the nested error model to each unit of a census.</summary>
/// <param name="sampledOf">An area's number in the sample, from its number and name in the census.</param>
internal sealed class CensusAreas(NestedErrorModel model, WelfareScale scale, Func<int, string, int> sampledOf)
    : ICensusSink
{
    private readonly double[] _basisRow = new double[model.Units.Basis.Count];

    public List<CensusArea> Areas { get; } = [];

    public void AddRow(string area) => Areas.Add(new CensusArea(sampledOf(Areas.Count, area), model.Parameters, scale));

    public void Add(int row, in CensusUnit unit)
    {
        model.Units.Basis.Express(unit.Design, _basisRow);
        Areas[row].Add(_basisRow, unit.Weight, unit.SquaredWeight);
    }

    public CensusSummary Summary(CensusOutline outline) =>
        new(outline, RaggedRows.From(Areas.Select(area => area.BinSums)), RaggedRows.From(Areas.Select(a => a.Sums)));
}
