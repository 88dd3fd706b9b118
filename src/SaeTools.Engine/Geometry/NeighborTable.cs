using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads a table of two keys and an optional weight.</summary>
internal static class NeighborTable
{
    /// <summary>ArcGIS's Polygon Neighbors puts these before the key's name.</summary>
    private const string Source = "src_";
    private const string Target = "nbr_";

    // The GEOIDs are those of the Census Bureau's adjacency files since 2023.
    private static readonly string[] AreaNames = ["County GEOID", ColumnNames.Area];
    private static readonly string[] NeighborNames = ["Neighbor GEOID", "Neighbor", "Neighbour"];
    private static readonly string[] WeightNames = ["Weight"];

    public static bool HasKnownHeader(IEnumerable<string> names) =>
        names.Intersect(NeighborNames.Concat(AreaNames), StringComparer.OrdinalIgnoreCase).Any();

    public static NeighborList Read(Table table, RunContext context)
    {
        if (table.RowCount == 0)
            throw new SaeException(ErrorId.InvalidArgument, "The neighbour list is empty. Give one row for each pair.");
        (Column areas, Column neighbors, Column? weights) = Columns(table);
        context.Note(
            $"Neighbours: columns {Wording.Quote(areas.Name)} and {Wording.Quote(neighbors.Name)}, "
                + (weights is null ? "without weights." : $"weighted by {Wording.Quote(weights.Name)}.")
        );

        bool IsCounter(Column keys) =>
            RowNumbers.IsCounterName(
                keys.Name.StartsWith(Source, StringComparison.OrdinalIgnoreCase)
                    ? keys.Name[Source.Length..]
                    : keys.Name
            );
        var list = new NeighborList { MayBeRecordNumbers = IsCounter(areas) };
        for (int row = 0; row < table.RowCount; row++)
        {
            string area = areas.Text(row)
                ?? throw new SaeException(
                    ErrorId.MissingArea,
                    $"Row {row + 1} of the neighbour list has no area in column {Wording.Quote(areas.Name)}. "
                        + "Fill it in."
                );
            string? neighbor = NeighborIn(neighbors, row);
            list.Add(area, neighbor, weights is null || neighbor is null ? 1 : WeightIn(weights, row));
        }
        return list;
    }

    /// <summary>By their names if those are known, else by their order.</summary>
    private static (Column Areas, Column Neighbors, Column? Weights) Columns(Table table)
    {
        table = WithoutRowNumbers(table);
        Column? Prefixed(string prefix) =>
            table.Columns.FirstOrDefault(column => column.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
        if (Prefixed(Source) is { } source && Prefixed(Target) is { } target)
            return (source, target, WeightNames.Select(table.Find).FirstOrDefault());

        Column? Named(string[] names) => names.Select(table.Find).FirstOrDefault(column => column is not null);

        // Import-AreaData gives the key twice: as Area, and under its own name.
        Column? areas = Named(AreaNames);
        Column? neighbors = Named(NeighborNames);
        Column? weights = Named(WeightNames);
        bool IsAreas(Column column) => areas is not null && column.HasTextsOf(areas);
        List<Column> others =
        [
            .. table.Columns.Where(column => column != neighbors && column != weights && !IsAreas(column)),
        ];
        if (areas is not null && neighbors is not null)
        {
            bool hasThird = others is [var third] && Column.NumberOf(third[0]) is not null;
            return (areas, neighbors, weights ?? (hasThird ? others[0] : null));
        }

        var unnamed = new Queue<Column>(table.IsOrdered ? others : []);
        Column? Next() => unnamed.TryDequeue(out Column? column) ? column : null;
        areas ??= Next();
        neighbors ??= Next();
        weights ??= Next();
        if (areas is null || neighbors is null || unnamed.Count > 0)
        {
            throw new SaeException(
                ErrorId.ColumnNotFound,
                "A neighbour list has two keys and an optional weight, but this one has the columns "
                    + $"{Wording.FirstFew([.. table.Columns.Select(column => column.Name)])}. "
                    + "Give one row for each pair, in columns named Area, Neighbor and Weight."
            );
        }
        return (areas, neighbors, weights);
    }

    /// <summary>
    /// In OBJECTID, src, nbr the first column numbers the pairs. An import may have made it the Area too.
    /// </summary>
    private static Table WithoutRowNumbers(Table table)
    {
        bool IsCounterName(string name) =>
            RowNumbers.IsCounterName(name) || name.ToUpperInvariant() is "ID" or "INDEX" or "ROW" or "ROWID";
        bool NumbersRows(Column column) =>
            RowNumbers.AreIn(column.Name, () => column) || (IsCounterName(column.Name) && RowNumbers.Count(column));
        Column[] counters = [.. table.Columns.Take(2).Where(NumbersRows)];
        Column[] rest = [.. table.Columns.Where(column => !counters.Any(column.HasTextsOf))];

        // A list of nearest neighbours has one row for each area, and its last column may be a weight.
        bool areKeys =
            rest is [_, Column second, ..]
            && !new KeyFinder([""], _ => second).HoldsMeasurements(0)
            && !WeightNames.Contains(second.Name, StringComparer.OrdinalIgnoreCase);
        return counters.Length > 0 && areKeys ? new Table(rest, table.RowCount) { IsOrdered = table.IsOrdered } : table;
    }

    private static string? NeighborIn(Column neighbors, int row) =>
        neighbors[row] is System.Collections.ICollection
            ? throw new SaeException(
                ErrorId.InvalidArgument,
                $"Row {row + 1} of the neighbour list holds several neighbours. Give one row for each pair."
            )
            : neighbors.Text(row);

    private static double WeightIn(Column weights, int row)
    {
        CellReading cell = weights.Read(row);
        double weight = cell.AnyValue;
        return cell.Kind == CellKind.Number && weight is >= 0 and <= Limits.Magnitude
            ? weight
            : throw new SaeException(
                ErrorId.InvalidNumber,
                $"Row {row + 1} of the neighbour list has {Wording.Quote(weights.Text(row))} in column "
                    + $"{Wording.Quote(weights.Name)}. Give each pair a weight of 0 or more, or leave the column out."
            );
    }
}
