namespace SaeTools.Engine.Tables;

/// <summary>
/// Decides the decimal mark of text that came through the pipeline. Joined records may mix sources, so a column's own
/// cells speak first, then the other columns. It remembers its decisions, so that a stream cannot change its mind.
/// </summary>
internal sealed class PipelineConvention
{
    private const string Mend = "Read the file with Import-AreaData -DecimalSeparator '.' or ',', or correct the cell";

    private readonly Dictionary<string, DecimalMark> _decided = new(StringComparer.OrdinalIgnoreCase);

    public DecimalMark Decide(AreaTable table, Column column, ColumnProfile own)
    {
        if (!_decided.TryGetValue(column.Name, out DecimalMark mark))
        {
            if (own is { PointRow: < 0, CommaRow: < 0, AmbiguousPointRow: < 0, AmbiguousCommaRow: < 0 })
                return DecimalMark.Point;
            mark = own is { PointRow: < 0, CommaRow: < 0 } ? FromOtherColumns(table, column, own) : FirstShown(own);
            _decided[column.Name] = mark;
        }
        int contrary = mark == DecimalMark.Point ? own.CommaRow : own.PointRow;
        if (contrary < 0)
            return mark;
        string name = mark == DecimalMark.Point ? "point" : "comma";
        throw table.Invalid(
            column.Name,
            contrary,
            $"does not fit the decimal {name} of earlier rows. {Mend}",
            ErrorId.AmbiguousFormat
        );
    }

    private static DecimalMark FirstShown(ColumnProfile own)
    {
        bool isPointFirst = own.CommaRow < 0 || (own.PointRow >= 0 && own.PointRow < own.CommaRow);
        return isPointFirst ? DecimalMark.Point : DecimalMark.Comma;
    }

    private static DecimalMark FromOtherColumns(AreaTable table, Column column, ColumnProfile own)
    {
        ColumnProfile[] others =
        [
            .. table
                .Table.Columns.Where(other => other != column && !table.KeyParts.Contains(other))
                .Select(other => other.Profile())
                .Where(other => other.IsNumeric),
        ];
        bool point = others.Any(other => other.PointRow >= 0);
        bool comma = others.Any(other => other.CommaRow >= 0);
        if (point != comma)
            return point ? DecimalMark.Point : DecimalMark.Comma;
        if (!comma && own.AmbiguousCommaRow < 0)
            return DecimalMark.Point;
        int row = Math.Max(own.AmbiguousCommaRow, own.AmbiguousPointRow);
        throw table.Invalid(
            column.Name,
            row,
            $"could hold a decimal mark or a thousands separator, and no other cell settles it. {Mend}",
            ErrorId.AmbiguousFormat
        );
    }
}
