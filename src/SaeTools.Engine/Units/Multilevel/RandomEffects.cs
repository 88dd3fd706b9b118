using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.Multilevel;

namespace SaeTools.Engine.Units;

/// <summary>
/// The matrix Z of a multilevel model: which unknowns each record has, and each row's units. The areas' own effects
/// come first, then the groups', those of each cell in an area, and the spatial ones.
/// </summary>
internal sealed class RandomEffects
{
    private readonly UnitDomains _domains;
    private readonly List<VarianceComponent> _components = [];

    /// <summary>By component, then by used record: its unknown.</summary>
    private readonly List<int[]> _ofRecords = [];

    /// <summary>For each component that is constant in a row, by row.</summary>
    private readonly List<int[]> _ofRows = [];

    /// <summary>Each group's first unknown.</summary>
    private readonly int[] _groupStarts;

    private int _unknowns;

    /// <param name="coefficients">The number of unknowns before the effects.</param>
    /// <param name="areaOf">Each used record's area.</param>
    public RandomEffects(
        int coefficients,
        int[] areaOf,
        UnitDomains domains,
        UnitGroups groups,
        NeighborGraph? graph,
        RunContext context
    )
    {
        _unknowns = coefficients;
        _domains = domains;
        int[] areaOfRow = domains.Table.AreaOf;
        Add(Independent("(Variance)", domains.Areas.Length), areaOf, areaOfRow);

        _groupStarts = new int[groups.Count];
        for (int group = 0; group < groups.Count; group++)
        {
            _groupStarts[group] = _unknowns;
            string term = $"(Variance {groups.Numberings[group].Name})";
            Add(Independent(term, domains.Outline.Levels.Counts[group]), groups.LevelOfRecord[group], null);
        }

        // Cells that coincide with their areas in the survey could not be told from them.
        if (groups.CellOfRecord is { } cells && areaOf.Zip(cells).Distinct().Count() > areaOf.Distinct().Count())
        {
            int[] sites = UnitDesign.Renumbered(areaOfRow.Zip(domains.Outline.Cells).Concat(areaOf.Zip(cells)));
            string term = $"(Variance {domains.Table.Key.Name}:{groups.Cells.Name})";
            Add(Independent(term, sites.Max() + 1), sites[areaOfRow.Length..], sites[..areaOfRow.Length]);
        }
        if (graph is not null)
            Add(VarianceComponent.Spatial(graph, _unknowns, context), areaOf, areaOfRow);
    }

    public IReadOnlyList<VarianceComponent> Components => _components;

    /// <summary>Each used record's unknown in each component.</summary>
    public IReadOnlyList<int[]> OfRecords => _ofRecords;

    public IEnumerable<int[]> OfRows => Enumerable.Range(0, _domains.Outline.Weights.Length).Select(OfRow);

    /// <param name="columns">X.</param>
    public ModelRows Records(double[][] columns)
    {
        int count = _ofRecords[0].Length;
        int[] effects = [.. Enumerable.Range(0, count).SelectMany(record => _ofRecords.Select(all => all[record]))];
        int[] starts = [.. Enumerable.Range(0, count + 1).Select(record => record * _components.Count)];
        return new ModelRows(columns, starts, effects, Array.ConvertAll(effects, _ => 1.0));
    }

    public int UnknownOf(int group, int level) => _groupStarts[group] + level;

    /// <summary>
    /// The unknowns of a row of the outline: its groups' levels, and then those that all its units have.
    /// </summary>
    public int[] OfRow(int row)
    {
        LevelShares levels = _domains.Outline.Levels;
        IEnumerable<int> ofGroups = levels
            .Shares.Places(row)
            .Select(i => UnknownOf(levels.Groups[i], levels.Levels[i]));
        return [.. ofGroups, .. _ofRows.Select(unknowns => unknowns[row])];
    }

    private VarianceComponent Independent(string term, int count) =>
        VarianceComponent.Independent(term, [.. Enumerable.Range(_unknowns, count)]);

    /// <param name="levelOfRow">Null where a row's units may differ.</param>
    private void Add(VarianceComponent component, int[] levelOfRecord, int[]? levelOfRow)
    {
        _components.Add(component);
        _ofRecords.Add(Array.ConvertAll(levelOfRecord, level => component.Unknowns[level]));
        if (levelOfRow is not null)
            _ofRows.Add(Array.ConvertAll(levelOfRow, level => component.Unknowns[level]));
        _unknowns += component.Unknowns.Length;
    }
}
