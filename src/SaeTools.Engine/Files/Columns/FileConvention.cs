using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Decides a file's decimal mark from all its numbers.</summary>
internal static class FileConvention
{
    private const string Mend = "Give -DecimalSeparator '.' or ','";

    public static DecimalMark Decide(
        IReadOnlyList<(SourceColumn Column, ColumnProfile Profile)> columns,
        char? separator,
        RunContext context
    )
    {
        string? Example(Func<ColumnProfile, int> row) =>
            columns
                .Where(pair => row(pair.Profile) >= 0)
                .Select(pair => pair.Column.Cite(row(pair.Profile)))
                .FirstOrDefault();

        string? point = Example(profile => profile.PointRow);
        string? comma = Example(profile => profile.CommaRow);
        if (point is not null && comma is not null)
            throw new SaeException(
                ErrorId.AmbiguousFormat,
                $"The file has both a decimal point, in {point}, and a decimal comma, in {comma}. "
                    + $"{Mend}, or correct the cell."
            );
        if (point is not null || comma is not null)
            return point is not null ? DecimalMark.Point : DecimalMark.Comma;

        if (Example(profile => profile.AmbiguousCommaRow) is { } withComma)
        {
            if (separator != ',')
                throw Undecided(withComma);
            context.Warn(
                $"The comma in {withComma} was read as a thousands separator. "
                    + "If it is a decimal mark, give -DecimalSeparator ','."
            );
        }
        else if (Example(profile => profile.AmbiguousPointRow) is { } withPoint && separator != ',')
        {
            // Semicolons are the sign of a country whose points separate thousands.
            if (separator == ';')
                throw Undecided(withPoint);
            context.Warn(
                $"The point in {withPoint} was read as a decimal mark. "
                    + "If it separates thousands, give -DecimalSeparator ','."
            );
        }
        return DecimalMark.Point;
    }

    private static SaeException Undecided(string cell) =>
        new(
            ErrorId.AmbiguousFormat,
            $"{cell} could hold a decimal mark or a thousands separator, and no other cell settles it. {Mend}."
        );
}
