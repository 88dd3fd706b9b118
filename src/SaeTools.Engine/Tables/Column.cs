using System.Globalization;
using System.Numerics;

namespace SaeTools.Engine.Tables;

/// <summary>A named column. Doubles are stored unboxed; any other cell is kept as it came.</summary>
public sealed class Column
{
    /// <summary>A whole number below this fits a long, which is written without an exponent.</summary>
    private const double LongLimit = 1e18;

    private readonly double[] _numbers;
    private readonly object?[]? _others;

    /// <param name="numbers">NaN where the cell is empty or is no double.</param>
    /// <param name="others">The cells that are no doubles, and those of labelled codes.</param>
    public Column(string name, double[] numbers, object?[]? others = null)
    {
        Name = name;
        _numbers = numbers;
        _others = others;
    }

    public string Name { get; }

    /// <summary>What the column's file calls it in words, such as a Stata variable's label; null if nothing.</summary>
    public string? Title => ColumnTitles.Of(Name);

    public int Count => _numbers.Length;

    internal bool HasLabels => _others is not null && Array.Exists(_others, cell => LabelledCode.Of(cell) is not null);

    public object? this[int row] => _others?[row] ?? (double.IsNaN(_numbers[row]) ? null : _numbers[row]);

    public static Column Of(string name, IEnumerable<object?> cells)
    {
        var builder = new ColumnBuilder(name);
        int count = 0;
        foreach (object? cell in cells)
            builder.Set(count++, cell);
        return builder.Build(count);
    }

    /// <summary>
    /// A lone value as a number; null if it is none, or is like 1,234, which no neighbour can settle.
    /// </summary>
    public static double? NumberOf(object? value)
    {
        CellReading cell = Of("", [value]).Read(0);
        bool isAmbiguous = Math.Abs(cell.WithPoint) > Math.Abs(cell.WithComma);
        if (cell.Kind != CellKind.Number || isAmbiguous || !double.IsFinite(cell.AnyValue))
            return null;
        return cell.AnyValue;
    }

    public Column Renamed(string name) => new(name, _numbers, _others);

    /// <summary>The cell as trimmed text, the same in every culture; null if it is empty.</summary>
    public string? Text(int row) =>
        this[row] switch
        {
            null => null,
            string text => text.Trim() is { Length: > 0 } trimmed ? trimmed : null,
            double when Code(row) is { } code => code.Text,
            double whole when whole == Math.Floor(whole) && Math.Abs(whole) < LongLimit => ((long)whole).ToString(
                CultureInfo.InvariantCulture
            ),
            object other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };

    /// <summary>Null unless the cell is a code that its file labels.</summary>
    internal LabelledCode? Code(int row) => LabelledCode.Of(_others?[row]);

    internal bool HasTextsOf(Column other) => Enumerable.Range(0, Count).All(row => Text(row) == other.Text(row));

    /// <summary>A copy of the cells, if each is empty or a double that stands for itself; otherwise null.</summary>
    internal double[]? PlainNumbers()
    {
        if (_others is not null && !Array.TrueForAll(_others, cell => cell is null or double))
            return null;
        foreach (double number in _numbers)
        {
            // Only a negative number can be a stand-in.
            if (number < 0 && NumberText.Read(number).Kind != CellKind.Number)
                return null;
        }
        return [.. _numbers];
    }

    internal CellReading Read(int row) =>
        _others?[row] switch
        {
            null or double => double.IsNaN(_numbers[row])
                ? new CellReading(CellKind.Empty)
                : NumberText.Read(_numbers[row]),
            string text => NumberText.Read(text),
            IConvertible number and (int or long or decimal or short or byte or sbyte or ushort or uint or ulong) =>
                NumberText.Read(number.ToDouble(CultureInfo.InvariantCulture)),
            BigInteger number => NumberText.Read((double)number),
            // Through text, so that the float 0.1 is 0.1 and not 0.10000000149.
            float or Half or Int128 or UInt128 => NumberText.Read(
                double.Parse(Text(row)!, CultureInfo.InvariantCulture)
            ),
            _ => CellReading.OfText(Text(row)),
        };

    internal ColumnProfile Profile()
    {
        var profile = new ColumnProfile();
        for (int row = 0; row < Count; row++)
            profile.Add(row, Read(row));
        return profile;
    }
}
