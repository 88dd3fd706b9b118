using SaeTools.Engine.Releases;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>The places of a release: its areas, their groups and the whole.</summary>
internal sealed class Gazetteer
{
    private readonly Dictionary<(string? Level, string Area), int> _indexes = [];

    public Gazetteer(IReadOnlyList<ReleasedFigure> figures)
    {
        Places = [.. figures.Where(figure => _indexes.TryAdd((figure.Level, figure.Area), _indexes.Count))];
        Levels =
        [
            .. Places
                .GroupBy(place => place.Level)
                .OrderBy(level => level.Key is not null)
                .ThenBy(level => level.Key == ReleasedFigure.WholeLevel)
                .ThenByDescending(level => level.Count())
                .Select(level => level.Key),
        ];
        Groups = GroupsOfAreas(figures);
    }

    /// <summary>The first figure of each place.</summary>
    public ReleasedFigure[] Places { get; }

    /// <summary>From the finest, which is mapped and ranked, to the whole.</summary>
    public string?[] Levels { get; }

    /// <summary>For each area's index, those of the groups that it lies in.</summary>
    public ILookup<int, int> Groups { get; }

    /// <summary>The indexes of the finest level's places.</summary>
    public int[] Finest => [.. Enumerable.Range(0, Places.Length).Where(place => Places[place].Level == Levels[0])];

    public int IndexOf(ReleasedFigure figure) => _indexes[(figure.Level, figure.Area)];

    /// <summary>What a map's feature would call the place.</summary>
    public string MapKey(int place) => Places[place].Group?.Label ?? Places[place].Area;

    /// <summary>An area lies in a group only if it is in no other of that level. Groups by age overlap.</summary>
    private ILookup<int, int> GroupsOfAreas(IReadOnlyList<ReleasedFigure> figures)
    {
        IEnumerable<(int Area, int Group)> memberships =
            from figure in figures
            where figure.Group is { Column: not null }
            from member in figure.Group!.Members
            where _indexes.ContainsKey((null, member))
            select (_indexes[(null, member)], IndexOf(figure));
        return memberships
            .Distinct()
            .GroupBy(own => (own.Area, Level: Array.IndexOf(Levels, Places[own.Group].Level)))
            .Where(groups => groups.Count() == 1)
            .OrderBy(groups => groups.Key.Level)
            .ToLookup(groups => groups.Key.Area, groups => groups.Single().Group);
    }
}
