namespace SaeTools.Engine.Tables;

internal enum CellKind : byte
{
    Empty,
    Text,
    Number,

    /// <summary>A sign for "no value", such as NA or ':'.</summary>
    Marker,

    /// <summary>The Census Bureau's sign for a margin of 0.</summary>
    Controlled,

    /// <summary>A bound in place of a value, such as 250,000+.</summary>
    Censored,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a cell says under each decimal mark; NaN where it is not a number under that mark.</summary>
internal readonly record struct CellReading(
    CellKind Kind,
    double WithPoint = double.NaN,
    double WithComma = double.NaN,
    bool LooksLikeCode = false
)
{
    public const int FirstYear = 1900;
    public const int LastYear = 2100;

    /// <summary>For text, a hash of it: enough to count a column's distinct words without keeping them.</summary>
    public int Word { get; init; }

    /// <summary>The value with a decimal point if it has one so, else with a comma.</summary>
    public double AnyValue => double.IsNaN(WithPoint) ? WithComma : WithPoint;

    public bool IsYear =>
        WithPoint == WithComma && WithPoint is >= FirstYear and <= LastYear && WithPoint % 1 == 0 && !LooksLikeCode;

    /// <summary>Columns are named by words and by years, but by no other number.</summary>
    public bool CouldBeName => Kind != CellKind.Number || IsYear;

    public static CellReading OfText(ReadOnlySpan<char> text) => new(CellKind.Text) { Word = string.GetHashCode(text) };

    public double With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    /// <summary>
    /// The value in a column of numbers: NaN for none, and null for a cell that does not belong there.
    /// </summary>
    public double? Value(DecimalMark mark, bool isMargin) =>
        Kind switch
        {
            CellKind.Text => null,
            CellKind.Number => double.IsNaN(With(mark)) ? null : With(mark),
            CellKind.Controlled when isMargin => 0,
            _ => double.NaN,
        };
}
