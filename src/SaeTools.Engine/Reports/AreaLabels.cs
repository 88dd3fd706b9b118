using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>The names that a report shows beside the areas' keys.</summary>
public sealed class AreaLabels
{
    public static readonly AreaLabels None = new([]);

    private const int ColumnsNamed = 15;

    private readonly Dictionary<SetCell, string> _labels;

    private AreaLabels(Dictionary<SetCell, string> labels) => _labels = labels;

    /// <summary>Null if the row has none beside its key.</summary>
    public string? Of(SetCell row) => _labels.GetValueOrDefault(row) is { } label && label != row.Area ? label : null;

    /// <summary>The key stays, since names repeat.</summary>
    public string Name(SetCell row) => Of(row) is { } label ? $"{label} ({row.Area})" : row.Area;

    /// <summary>From a column that the rows carry, or that their fit's input has, or else from the map.</summary>
    /// <param name="column">Null for the labels of the areas' codes, or else the map's own names.</param>
    /// <param name="carried">Each row's own value in that column.</param>
    public static AreaLabels Find(SetCell[] rows, string? column, Column carried, AreaMap? map)
    {
        AreaLabels? found = column is null ? OfCodes(rows) : InTables(rows, column, carried);
        found ??= map is null ? null : OnMap(AreaMap.RowsToMap(rows), column, map);
        if (found is not null || column is null)
            return found ?? None;
        string[] names = [.. rows[0].Table.Table.Columns.Select(own => own.Name)];
        throw new SaeException(
            ErrorId.ColumnNotFound,
            $"-Label names {Wording.Quote(column)}, which is neither a column of the fit's input nor a property of "
                + $"a map. The input has {Wording.FirstFew(names, ColumnsNamed)}."
        );
    }

    private static AreaLabels? OfCodes(SetCell[] rows)
    {
        SetCell[] labelled = [.. rows.Distinct().Where(row => LabelledCode.Of(row.Area) is not null)];
        return labelled.Length == 0
            ? null
            : new(labelled.ToDictionary(row => row, row => LabelledCode.Of(row.Area)!.Label));
    }

    private static string? Shown(Column? column, int row) => column?.Code(row)?.Label ?? column?.Text(row);

    private static AreaLabels? InTables(SetCell[] rows, string column, Column carried)
    {
        Dictionary<SetCell, string> labels = [];
        bool isInInput = false;
        for (int i = 0; i < rows.Length; i++)
        {
            Column? input = rows[i].Table.Table.Find(column);
            isInInput |= input is not null;
            if ((Shown(carried, i) ?? Shown(input, rows[i].Row)) is { } label)
                labels[rows[i]] = label;
        }
        return isInInput || labels.Count > 0 ? new AreaLabels(labels) : null;
    }

    private static AreaLabels? OnMap(SetCell[] rows, string? property, AreaMap map)
    {
        if (map.Labels(property, [.. rows.Select(row => row.Area).Distinct()]) is not { } names)
            return null;
        IEnumerable<SetCell> named = rows.Distinct().Where(row => names.ContainsKey(row.Area));
        return new AreaLabels(named.ToDictionary(row => row, row => names[row.Area]));
    }
}
