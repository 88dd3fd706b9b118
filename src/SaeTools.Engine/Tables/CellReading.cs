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
    public double With(DecimalMark mark) => mark == DecimalMark.Point ? WithPoint : WithComma;

    /// <summary>The value in a column of numbers: NaN for none, and null for a cell that does not belong there.</summary>
    public double? Value(DecimalMark mark, bool isMargin) =>
        Kind switch
        {
            CellKind.Text => null,
            CellKind.Number => double.IsNaN(With(mark)) ? null : With(mark),
            CellKind.Controlled when isMargin => 0,
            _ => double.NaN,
        };
}
